//! The two ends of a path, how its length is counted, and the nodes along it.

use bevy_egui::egui::Ui;
use orograph_query::{PathLength, PathSettings, Thing};
use orograph_scene::Destination;
use orograph_stage::{brief, counted};
use orograph_world::Travel;

use crate::panel_context::PanelContext;
use crate::search_box::{Purpose, SearchBox};
use crate::widgets::one_line;
use crate::{controls, theme, widgets};

#[derive(Default)]
pub struct PathTab {
    boxes: [SearchBox; 2],
    /// An end was just chosen, so the tab should show.
    is_called: bool,
    /// The camera should go to the path as soon as it is found.
    is_awaited: bool,
}

impl PathTab {
    /// Makes a node the start (0) or the end (1).
    pub fn set_end(&mut self, end: usize, node: u32, panel: &mut PanelContext) {
        let (id, PathSettings { from, to, .. }) =
            (panel.network().graph.ids.get(node as usize), &mut panel.settings.path);
        id.clone_into([&mut *from, &mut *to][end]);
        (self.is_called, self.is_awaited) = (true, true);
        self.boxes[1 - end].wants_focus = from.is_empty() || to.is_empty();
    }

    /// Joins two selected nodes, or starts a new path at a single one.
    pub fn join_selection(&mut self, panel: &mut PanelContext) {
        match panel.scene.selection.things[..] {
            [Thing::Node(from), Thing::Node(to)] => {
                self.set_end(0, from, panel);
                self.set_end(1, to, panel);
            }
            [Thing::Node(from)] if panel.settings.path.from.is_empty() => self.set_end(0, from, panel),
            _ => {}
        }
        self.is_called = true;
        self.boxes[0].wants_focus = panel.settings.path.from.is_empty();
        self.boxes[1].wants_focus = !panel.settings.path.from.is_empty() && panel.settings.path.to.is_empty();
    }

    /// Flies to a path that was just found. Returns whether the tab should come to the front.
    pub fn follow(&mut self, panel: &mut PanelContext) -> bool {
        if panel.scene.settings.path == panel.settings.path && std::mem::take(&mut self.is_awaited) {
            fly_along(panel);
        }
        std::mem::take(&mut self.is_called)
    }

    pub fn show(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        let network = panel.network();
        for (end, name) in ["From", "To"].into_iter().enumerate() {
            ui.horizontal(|ui| {
                ui.allocate_ui([34.0, theme::ROW_HEIGHT].into(), |ui| {
                    ui.set_min_width(34.0);
                    ui.weak(name)
                });
                let known = panel.scene.path_ends[end].map(|node| one_line(network.name(Thing::Node(node))));
                // The field is for the next query, so the node that it has stands in it as its hint.
                if known.is_some() {
                    ui.visuals_mut().weak_text_color = Some(ui.visuals().text_color());
                }
                let hint = known.as_deref().unwrap_or("Search for a node");
                let purpose = Purpose {
                    name: &format!("Path {}", name.to_lowercase()),
                    hint,
                    prefix: "node:",
                    width: 236.0,
                };
                if let Some(Thing::Node(node)) = self.boxes[end].show(ui, panel, purpose).map(|hit| hit.thing)
                {
                    self.set_end(end, node, panel);
                }
            });
        }
        let before = panel.settings.path.clone();
        let rows = [("Length", "path.length"), ("Directed", "path.directed")];
        controls::rows(ui, panel, &rows[..if network.graph.directed.is_empty() { 1 } else { 2 }]);

        self.is_awaited |= before != panel.settings.path;
        ui.small(match before.length {
            PathLength::Weight => "Weights are distances: the least sum wins.",
            PathLength::Inverse => "Weights are strengths: strong ties win.",
            _ => "The fewest steps win. For strong ties, choose Inverse.",
        });

        let Some(route) = &*panel.scene.route else { return };
        ui.horizontal(|ui| {
            if widgets::clicked(ui, "Show", "Fly to the whole path") {
                fly_along(panel);
            }
            let PathSettings { from, to, .. } = &mut panel.settings.path;
            if widgets::clicked(ui, "Reverse", "Exchange the two ends") {
                std::mem::swap(from, to);
            }
            if widgets::clicked(ui, "Clear", "Remove the path") {
                (*from, *to) = Default::default();
            }
        });
        ui.separator();
        let Some(last) = route.hops.last() else {
            let within = if panel.scene.mask.is_some() { " through what passes the filter" } else { "" };
            ui.label(format!("No path leads from the one to the other{within}."));
            if panel.scene.settings.path.directed && !network.graph.directed.is_empty() {
                ui.weak("Turn off Directed to go against the arrows too.");
            }
            return;
        };
        let steps = counted(route.hops.len() - 1, "step");
        ui.label(if panel.scene.settings.path.length == PathLength::Steps {
            steps
        } else {
            format!("{steps}, length {}", brief(last.travelled))
        });
        widgets::long_list(ui, route.hops.len(), |ui, row| {
            panel.link(ui, Thing::Node(route.hops[row].node), &brief(route.hops[row].travelled))
        });
    }
}

fn fly_along(panel: &mut PanelContext) {
    if let Some(route) = &*panel.scene.route {
        let nodes = route.hops.iter().map(|hop| hop.node).chain(route.ends);
        panel.travel(Travel::To(Destination::Nodes(nodes.collect())));
    }
}
