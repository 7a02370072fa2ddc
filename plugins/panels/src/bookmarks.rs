//! Named views.

use bevy_egui::egui::{self, Key, TextEdit, Ui};
use orograph_draw::{Bookmark, Pose};
use orograph_scene::Destination;
use orograph_world::Travel;

use crate::panel_context::PanelContext;
use crate::widgets;
use crate::widgets::one_line;

#[derive(Default)]
pub struct Bookmarks {
    /// The name that is being typed.
    draft: String,
    /// The pose to fly to once the landscape that it belongs to is on show.
    awaited: Option<Pose>,
}

impl Bookmarks {
    pub fn follow(&mut self, panel: &mut PanelContext) {
        if let Some(pose) =
            self.awaited.take_if(|_| panel.scene.settings.hierarchy.alone == panel.settings.hierarchy.alone)
        {
            panel.travel(Travel::To(Destination::Pose(pose)));
        }
    }

    /// The contents of the menu.
    pub fn menu(&mut self, ui: &mut Ui, panel: &mut PanelContext) {
        let (Self { draft, awaited }, on_show) = (self, panel.network().cluster_names.part_key());
        ui.set_width(220.0);
        let camera = panel.settings.camera.clone();
        let marks = camera.bookmarked().unwrap_or_default();
        widgets::scrolling(ui, "bookmarks", 360.0, |ui| {
            for (place, &Bookmark { name, pose, alone, .. }) in marks.iter().enumerate() {
                let entry = |ui: &mut Ui| {
                    if ui.button(one_line(name)).clicked() {
                        if alone != on_show {
                            alone.clone_into(&mut panel.settings.hierarchy.alone);
                        }
                        *awaited = Some(pose);
                        ui.close();
                    }
                };
                if widgets::closable(ui, &format!("Delete {name}"), "", entry) {
                    panel.settings.camera.bookmarks.remove(place);
                }
            }
        });

        let here = panel
            .network()
            .cluster_names
            .all()
            .get(panel.state.camera_state.cluster as usize)
            .filter(|name| !name.is_empty());
        let is_free = |name: &String| marks.iter().all(|mark| mark.name != name);
        let offered = here
            .cloned()
            .into_iter()
            .chain((1..).map(|number| format!("View {number}")))
            .find(is_free)
            .unwrap_or_default();
        ui.horizontal(|ui| {
            let field = ui.add(TextEdit::singleline(draft).hint_text(&offered).desired_width(120.0));
            field.widget_info(|| {
                egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, "Name of the bookmark")
            });
            let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if ui.memory(|memory| memory.focused().is_none()) && !is_entered {
                field.request_focus();
            }
            let is_added = widgets::clicked(ui, "Add this view", "A bookmark of the same name is replaced")
                || is_entered;
            if let Some(pose) = panel.state.camera_state.pose.filter(|_| is_added) {
                let name = if draft.trim().is_empty() { offered } else { draft.trim().into() };
                let bookmarks = &mut panel.settings.camera.bookmarks;
                bookmarks.retain(|entry| entry.rsplit_once('=').is_none_or(|(own, _)| own != name));
                bookmarks.push(format!("{name}={pose} {on_show}").trim_end().into());
                draft.clear();
                ui.close();
            }
        });
    }
}
