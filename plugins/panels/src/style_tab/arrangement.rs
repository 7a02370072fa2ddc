//! How nodes are grouped and placed, and the offer of a world map.

use std::cell::OnceCell;

use bevy_egui::egui::Ui;
use egui_phosphor::regular as icons;
use orograph_atlas::sections::Clustering;
use orograph_formats::{InputSettings, look_like_paths};
use orograph_layout::{Coordinates, LayoutMethod, LayoutSettings};
use orograph_stage::Choice;

use crate::column_picker::Offer;
use crate::panel_context::PanelContext;
use crate::widgets::{self, one_line};
use crate::{controls, messages, theme};

/// What stands in the picker of groups for those that are no column. No column is called so.
const GIVEN: &str = "\0given";
const COMMUNITIES: &str = "\0communities";
const PLACES: &str = "\0places";
const SAMPLED_ROWS: usize = 500;

const LAYOUTS: [(LayoutMethod, &str); 7] = [
    (LayoutMethod::Auto, "Automatic"),
    (LayoutMethod::Regions, "Regions"),
    (LayoutMethod::Circles, "Nested circles"),
    (LayoutMethod::Spheres, "Nested spheres"),
    (LayoutMethod::Enclosure, "Nested boxes"),
    (LayoutMethod::Force, "Force-directed"),
    (LayoutMethod::LinLog, "LinLog"),
];

#[derive(Default)]
pub struct Arrangement {
    found: OnceCell<Option<Coordinates>>,
    is_offer_declined: bool,
}

/// Whether nodes are placed by the file's coordinates.
fn is_given(layout: &LayoutSettings) -> bool {
    layout.method == LayoutMethod::Given
        || (layout.method == LayoutMethod::Auto && layout.names_coordinates())
}

impl Arrangement {
    fn found(&self, panel: &PanelContext) -> Option<&Coordinates> {
        self.found.get_or_init(|| Coordinates::find(panel.network().graph)).as_ref()
    }

    /// Offers a world map if the nodes have a place on one, and are not on it.
    pub fn offer_map(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        self.is_offer_declined |= is_given(&panel.settings.layout);
        let Some(found) =
            self.found(panel).filter(|found| found.is_geographic && !self.is_offer_declined).cloned()
        else {
            return;
        };
        widgets::callout(ui, |ui| {
            self.is_offer_declined = widgets::closable(ui, "No world map", "", |ui| {
                ui.label(theme::icon(icons::GLOBE_HEMISPHERE_WEST));
                ui.label(theme::strong(if found.is_guess {
                    "These may be places"
                } else {
                    "These nodes are places"
                }));
            });
            ui.label(one_line(&found.to_string()));
            if widgets::primary(ui, "Make a world map", true).clicked() {
                found.apply(&mut panel.settings.layout);
                panel.settings.style_for_world_map(true);
            }
        });
    }

    pub fn show(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        groups(ui, panel);
        self.layouts(ui, panel);
        if let Some(note) = panel.settings.unused_coordinates() {
            ui.small(controls::title(&messages::reworded(&note)));
        }
        if !is_given(&panel.settings.layout) {
            return;
        }
        let Some(frame) = panel.scene.map.layout.frame.filter(|frame| frame.is_geographic()) else {
            return controls::rows(
                ui,
                panel,
                &[("X", "layout.x"), ("Y", "layout.y"), ("", "layout.geographic")],
            );
        };
        controls::rows(
            ui,
            panel,
            &[("Longitude", "layout.x"), ("Latitude", "layout.y"), ("", "layout.projection")],
        );
        let meridian = &mut panel.settings.layout.meridian;
        controls::labelled(ui, "Cut at", "The longitude at the two sides of the map", |ui| {
            let mut degrees = meridian.parse().unwrap_or(frame.cut_degrees().round());
            let field = bevy_egui::egui::DragValue::new(&mut degrees)
                .range(-180.0..=180.0)
                .max_decimals(1)
                .suffix("°");
            let response = ui.add(field.update_while_editing(false));
            if response.changed() {
                *meridian = degrees.to_string();
            }
            if ui
                .selectable_label(meridian.is_empty(), "Fewest edges")
                .on_hover_text("Cut where the fewest edges cross")
                .clicked()
            {
                meridian.clear();
            }
            response
        });
    }

    fn layouts(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        let mut numeric =
            panel.network().graph.node_columns.iter().filter(|column| column.numbers().is_some());
        let any_two = || {
            let columns = [numeric.next()?.name.clone(), numeric.next()?.name.clone()];
            Some(Coordinates { columns, is_geographic: false, is_guess: true })
        };
        let was_geographic = panel.settings.layout.geographic;
        let (given, layout) = (self.found(panel).cloned().or_else(any_two), &mut panel.settings.layout);
        let given_name = if given.as_ref().is_some_and(|own| own.is_geographic) {
            "World map"
        } else {
            "From two columns"
        };
        let current = LAYOUTS.into_iter().find(|(own, _)| *own == layout.method && !is_given(layout));
        controls::labelled(ui, "Layout", "How the nodes are placed", |ui| {
            let shown =
                widgets::drop_down(ui, "layout", current.map_or(given_name, |(_, name)| name), |ui| {
                    for (method, name) in LAYOUTS {
                        if ui
                            .selectable_label(current == Some((method, name)), name)
                            .on_hover_text(method.helps()[method as usize])
                            .clicked()
                        {
                            (layout.method, layout.x, layout.y, layout.geographic) =
                                (method, String::new(), String::new(), false);
                        }
                    }
                    given
                        .filter(|_| ui.selectable_label(current.is_none(), given_name).clicked())
                        .map(|given| given.apply(layout))
                });
            shown.1
        });
        if panel.settings.layout.geographic != was_geographic {
            panel.settings.style_for_world_map(!was_geographic);
        }
    }
}

fn groups(ui: &mut Ui, panel: &mut PanelContext) {
    let (graph, settings) = (panel.network().graph, &mut *panel.settings);
    let has_groups = panel.scene.whole.loaded.document.groups.is_some();
    let path_column =
        Some(settings.input.group_path.clone()).filter(|name| graph.node_column(name).is_some());
    let mut keywords = vec![(COMMUNITIES, "Communities")];
    keywords.extend((has_groups && path_column.is_none()).then_some((GIVEN, "The file's groups")));
    keywords.extend(is_given(&settings.layout).then_some((PLACES, "Nearness")));
    let columns = graph.node_columns.iter().filter(|column| column.may_be_categories()).collect();
    let cluster = &mut settings.cluster;
    let current = match cluster.method {
        Clustering::Spatial => PLACES.into(),
        Clustering::Auto if !cluster.files.is_empty() => "Cluster files".into(),
        Clustering::Auto | Clustering::Columns if !cluster.columns.is_empty() => cluster.columns.join(", "),
        Clustering::Auto if has_groups => path_column.clone().unwrap_or(GIVEN.into()),
        _ => COMMUNITIES.into(),
    };
    controls::labelled(ui, "Group by", "What the clusters are", |ui| {
        let (picked, response) =
            Offer { keywords, columns, measures: Vec::new() }.pick(ui, "groups", &current);
        let Some(picked) = picked else { return response };
        (cluster.method, cluster.columns, cluster.files) = (Clustering::Auto, Vec::new(), Vec::new());
        let holds_paths = || {
            let column = graph.node_column(picked)?;
            let texts = Vec::from_iter(
                (0..column.row_count())
                    .step_by(column.row_count() / SAMPLED_ROWS + 1)
                    .map(|row| column.text(row)),
            );
            // Paths are divided as a file is read, and a project is not read again.
            Some(!panel.state.files.is_project && look_like_paths(texts.iter().map(|text| &**text)))
        };
        match picked {
            COMMUNITIES if has_groups => cluster.method = Clustering::Leiden,
            PLACES => cluster.method = Clustering::Spatial,
            COMMUNITIES | GIVEN => {}
            name if path_column.as_deref() == Some(name) => {}
            name if holds_paths() == Some(true) => {
                let InputSettings { group_path, parent, skip_common_groups, .. } = &mut settings.input;
                (*group_path, *parent, *skip_common_groups) = (name.into(), String::new(), true);
            }
            name => cluster.columns.push(name.into()),
        }
        response
    });
}
