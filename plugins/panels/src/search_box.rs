//! A search field with its list of hits.

use bevy_egui::egui::{self, Area, Key, Modifiers, Order, TextEdit, Ui};
use orograph_atlas::Survey;
use orograph_graph::Hierarchy;
use orograph_query::{ClusterNames, FilterMask, Hit, Thing};
use orograph_stage::{Same, counted, same};

use crate::deferred::Deferred;
use crate::panel_context::PanelContext;
use crate::theme;

const MOST_HITS: usize = 10;

#[derive(Default)]
pub struct SearchBox {
    query: String,
    hits: Deferred<(String, Same<ClusterNames>, Same<Option<FilterMask>>), Vec<Hit>>,
    index: Deferred<(), ()>,
    chosen: usize,
    is_open: bool,
    /// Enter was pressed, and counts once the hits are there.
    is_entered: bool,
    pub wants_focus: bool,
}

/// How a box looks, and what it searches.
pub struct Purpose<'a> {
    pub name: &'a str,
    /// What the field says while it is empty.
    pub hint: &'a str,
    /// What goes before the query.
    pub prefix: &'a str,
    pub width: f32,
}

impl SearchBox {
    /// Returns the hit that the user picked.
    pub fn show(&mut self, ui: &mut Ui, panel: &PanelContext, purpose: Purpose) -> Option<Hit> {
        let id = egui::Id::new(("search", purpose.name));
        if std::mem::take(&mut self.wants_focus) {
            self.query.clear();
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        let pressed =
            |key: Key| self.is_open && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let step = isize::from(pressed(Key::ArrowDown)) - isize::from(pressed(Key::ArrowUp));
        let had_focus = ui.memory(|memory| memory.has_focus(id));
        let field = ui.add(
            TextEdit::singleline(&mut self.query)
                .id(id)
                .hint_text(purpose.hint)
                .desired_width(purpose.width)
                .margin(egui::Margin::symmetric(6, 4)),
        );
        field.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, purpose.name));
        if field.has_focus() {
            self.index.ask((), panel.state.spawner, || {
                let loaded = panel.scene.map.loaded.clone();
                move || loaded.index.prepare(&loaded.document.graph)
            });
        }
        if field.changed() || field.gained_focus() {
            (self.is_open, self.chosen) = (true, 0);
        }
        self.is_entered |= had_focus && ui.input(|input| input.key_pressed(Key::Enter));
        if self.query.trim().is_empty() || !self.is_open {
            (self.is_open, self.is_entered) = (field.has_focus(), false);
            return None;
        }

        let query = format!("{}{}", purpose.prefix, self.query);
        let question = (query.clone(), same(&panel.scene.cluster_names), same(&panel.scene.mask));
        let search = || {
            let survey = Survey::clone(panel.scene);
            move || survey.network().search(&query, MOST_HITS, (*survey.mask).as_ref())
        };
        let is_fresh = self.hits.ask(question, panel.state.spawner, search).is_some();
        let hits = self.hits.latest()?;
        self.chosen = self.chosen.saturating_add_signed(step).min(hits.len().saturating_sub(1));
        let mut picked = hits.get(self.chosen).copied().filter(|_| is_fresh && self.is_entered);
        if is_fresh && std::mem::take(&mut self.is_entered) && picked.is_none() {
            field.request_focus();
        }

        let area = Area::new(id.with("hits"))
            .order(Order::Foreground)
            .fixed_pos(field.rect.left_bottom() + egui::vec2(0.0, 5.0));
        let list = area.fade_in(false).show(ui.ctx(), |ui| {
            theme::card(ui.ctx()).inner_margin(5).show(ui, |ui| {
                ui.set_width(purpose.width + 110.0);
                ui.spacing_mut().item_spacing.y = 1.0;
                if hits.is_empty() {
                    ui.weak(if panel.scene.mask.is_some() {
                        "Nothing that passes the filter is like that."
                    } else if panel.scene.top != Hierarchy::ROOT {
                        "Nothing in this cluster is like that."
                    } else {
                        "Nothing is like that."
                    });
                }
                for (place, hit) in hits.iter().enumerate() {
                    let row = panel.row(
                        ui,
                        hit.thing,
                        &panel.network().text_of(hit),
                        &remark(hit, panel),
                        place == self.chosen,
                    );
                    picked = picked.or(row.clicked().then_some(*hit));
                }
            })
        });
        let is_left = field.clicked_elsewhere() && list.response.clicked_elsewhere();
        if picked.is_some() || is_left || ui.input(|input| input.key_pressed(Key::Escape)) {
            (self.query, self.is_open, self.hits) = Default::default();
        }
        picked
    }
}

fn remark(hit: &Hit, panel: &PanelContext) -> String {
    let network = panel.network();
    match (hit.thing, hit.column.map(|column| &network.graph.node_columns[column].name)) {
        (_, Some(column)) if hit.count > 1 => format!("{column} of {}", counted(hit.count as usize, "node")),
        (thing, Some(column)) => format!("{column} of {}", network.name(thing)),
        (Thing::Node(node), _) => counted(network.adjacency.degree(node), "neighbour"),
        (Thing::Cluster(cluster), _) => {
            format!("cluster of {}", counted(network.hierarchy.cluster(cluster).size(), "node"))
        }
    }
}
