//! Makes the entries of the legend, which the frame draws, select or filter what they stand for.

use bevy_egui::egui::{self, Area, Sense};
use egui_phosphor::regular as icons;
use orograph_query::{Condition, FilterSettings, Selection, Thing};
use orograph_scene::{LegendEntry, LegendItem};
use orograph_stage::{Progress, brief};

use crate::panel_context::PanelContext;
use crate::theme;
use crate::widgets::{self, menu_item, one_line};

pub fn show(context: &egui::Context, panel: &mut PanelContext) {
    let in_points = |area: orograph_draw::Rect| {
        egui::Rect::from_min_max(area.min.to_array().into(), area.max.to_array().into())
            / context.pixels_per_point()
    };
    let (card, entries) = (in_points(panel.state.frame.legend_area), &panel.state.frame.legend_entries);
    // The frame may still be that of the scene before.
    let count = panel.network().hierarchy.clusters().len();
    if !card.is_positive()
        || entries
            .iter()
            .any(|own| matches!(own.item, LegendItem::Cluster(cluster) if cluster as usize >= count))
    {
        return;
    }
    let area =
        Area::new("legend".into()).fixed_pos(card.min).constrain(false).fade_in(false).sense(Sense::CLICK);
    area.show(context, |ui| {
        let whole = ui.allocate_response(card.size(), Sense::CLICK);
        whole
            .context_menu(|ui| panel.settings.look.legend &= !menu_item(ui, icons::X, "Hide the legend", ""));
        for (place, LegendEntry { area, item }) in entries.iter().enumerate() {
            let (name, of_edges) = (name_of(item, panel), is_of_edges(item));
            let response = widgets::named(
                ui.interact(in_points(*area), ui.id().with(place), Sense::click()),
                &format!("Legend: {name}"),
            );
            if response.hovered() {
                ui.painter().rect_stroke(
                    response.rect,
                    3,
                    (1.0, theme::colors(context).primary),
                    egui::StrokeKind::Outside,
                );
            }
            let tip = format!(
                "{name}\nClick to {}; right-click for more",
                if of_edges { "show only these" } else { "select" }
            );
            let response = response.on_hover_text(tip).on_hover_cursor(egui::CursorIcon::PointingHand);
            match response.clicked() {
                true if of_edges => filter(item, false, panel),
                true => select(item, context.input(|input| input.modifiers.shift), panel),
                false => {}
            }
            response.context_menu(|ui| {
                if !of_edges && menu_item(ui, icons::CURSOR, "Select these", "") {
                    select(item, false, panel);
                }
                for (symbol, name, excludes) in
                    [(icons::EYE, "Show only these", false), (icons::EYE_SLASH, "Hide these", true)]
                {
                    if menu_item(ui, symbol, name, "") {
                        filter(item, excludes, panel);
                    }
                }
            });
        }
    });
}

fn is_of_edges(item: &LegendItem) -> bool {
    matches!(item, LegendItem::Category { of_edges: true, .. } | LegendItem::Range { of_edges: true, .. })
}

fn name_of(item: &LegendItem, panel: &PanelContext) -> String {
    one_line(&match item {
        LegendItem::Cluster(cluster) => panel.network().name(Thing::Cluster(*cluster)).into(),
        LegendItem::Category { column, value, .. } if value.is_empty() => format!("no {column}"),
        LegendItem::Category { value, .. } => value.clone(),
        LegendItem::Range { name, span, .. } => {
            match [span.low, span.high].map(|end| end.is_finite().then(|| brief(end))) {
                [Some(low), Some(high)] => format!("{name} from {low} to {high}"),
                [Some(low), None] => format!("{name} from {low}"),
                [None, high] => format!("{name} up to {}", high.unwrap_or_default()),
            }
        }
    })
}

/// Selects the nodes of an item that pass the filter.
fn select(item: &LegendItem, adds: bool, panel: &mut PanelContext) {
    let (scene, network) = (panel.scene, panel.network());
    let nodes_where = |test: &dyn Fn(usize) -> bool| {
        let nodes =
            (0..network.graph.node_count() as u32).filter(|&node| scene.passes(node) && test(node as usize));
        Vec::from_iter(nodes.map(Thing::Node))
    };
    let things = match item {
        LegendItem::Cluster(cluster) => Some(vec![Thing::Cluster(*cluster)]),
        LegendItem::Category { column, value, .. } => {
            network.graph.node_column(column).map(|column| nodes_where(&|node| column.text(node) == *value))
        }
        // The colours have needed these numbers, so they are known.
        LegendItem::Range { name, span, .. } => {
            let numbers = network.numbers(name, network.style_mask(scene.filter()), "", &Progress::default());
            numbers.ok().map(|numbers| nodes_where(&|node| span.holds(numbers[node])))
        }
    };
    panel.settings.selection.select(things.unwrap_or_default(), adds, &network);
}

/// Keeps only an item, or hides it. If the filter says so already, that is taken back.
fn filter(item: &LegendItem, excludes: bool, panel: &mut PanelContext) {
    let (network, filter) = (panel.network(), &mut panel.settings.filter);
    let (entries, name, value) = match item {
        LegendItem::Cluster(cluster) => {
            let change = if excludes { FilterSettings::hide } else { FilterSettings::keep_only };
            return change(
                filter,
                &Selection::of(vec![Thing::Cluster(*cluster)], network.hierarchy),
                &network,
            );
        }
        LegendItem::Category { of_edges, column, value } => (
            if *of_edges { &mut filter.edge_categories } else { &mut filter.categories },
            column,
            value.clone(),
        ),
        // The colour of an edge stands for the summed weight of its repeats, which only this filter tests.
        LegendItem::Range { of_edges: true, name, span } if name == "weight" && !excludes => {
            return filter.weights =
                Some(span.to_string()).filter(|new| *new != filter.weights).unwrap_or_default();
        }
        LegendItem::Range { of_edges, name, span } => {
            (if *of_edges { &mut filter.edge_ranges } else { &mut filter.ranges }, name, span.to_string())
        }
    };
    let entry = Condition { name, value: &value, excludes }.to_string();
    let was_there = entries.contains(&entry);
    entries.retain(|own| *own != entry && (excludes || !own.starts_with(&format!("{name}="))));
    entries.extend((!was_there).then_some(entry));
}
