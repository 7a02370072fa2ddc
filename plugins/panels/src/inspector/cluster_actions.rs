//! What a user can do to one cluster: rename, recolour, pin, and take it alone.

use bevy_egui::egui::containers::menu::{MenuButton, MenuConfig};
use bevy_egui::egui::{Button, PopupCloseBehavior, TextStyle, Ui, WidgetInfo, WidgetType};
use orograph_draw::Rgb;
use orograph_query::Thing;

use crate::panel_context::PanelContext;
use crate::{controls, theme, widgets};

fn swatch(color: Rgb) -> Button<'static> {
    Button::new("").fill(theme::color(color)).min_size([18.0; 2].into())
}

pub fn name_and_color(ui: &mut Ui, panel: &mut PanelContext, cluster: u32) {
    let palette = panel.settings.nodes.palette.categories();
    let (cluster_names, edits) = (panel.network().cluster_names, &mut panel.settings.hierarchy);
    let color = panel.scene.content.nodes.cluster_colors[cluster as usize];
    let menu = MenuButton::from_button(swatch(color))
        .config(MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside));
    let (button, _) = menu.ui(ui, |ui| {
        let picked =
            ui.horizontal(|ui| palette.into_iter().filter(|&own| ui.add(swatch(own)).clicked()).last()).inner;
        ui.horizontal(|ui| {
            let (typed, field) = controls::typed(ui, ui.id().with("hex"), color.to_string(), |field| {
                field.desired_width(70.0)
            });
            field.widget_info(|| WidgetInfo::labeled(WidgetType::TextEdit, true, "Colour as #rrggbb"));
            let chosen = picked
                .or(typed.and_then(|text| Rgb::parse(&format!("#{}", text.trim().trim_start_matches('#')))));
            if widgets::clicked(ui, "Reset", "Back to the colour that it had") || chosen.is_some() {
                cluster_names.assign(
                    &mut edits.colors,
                    cluster,
                    chosen.map(|color| color.to_string()).as_deref(),
                );
                ui.close();
            }
        });
    });
    button.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, "Colour of the cluster"));
    button.on_hover_text("The colour of this cluster and all inside it");

    let (id, name) = (ui.id().with(("name", cluster)), panel.scene.network().name(Thing::Cluster(cluster)));
    let (entered, field) = controls::typed(ui, id, name.into(), |field| {
        field.font(TextStyle::Heading).desired_width(f32::INFINITY)
    });
    field.widget_info(|| WidgetInfo::labeled(WidgetType::TextEdit, true, "Name of the cluster"));
    field.on_hover_text("Type to rename it; an empty name brings the first one back");
    if let Some(name) = entered {
        cluster_names.assign(&mut edits.names, cluster, Some(name.trim()).filter(|name| !name.is_empty()));
    }
}

pub fn pin_of(panel: &PanelContext, cluster: u32) -> Option<bool> {
    panel.network().cluster_names.pin_of(&panel.settings.hierarchy, cluster)
}

/// The buttons that the view has for a cluster, in the direction of `ui`.
pub fn buttons(ui: &mut Ui, panel: &mut PanelContext, cluster: u32) {
    let cluster_names = panel.network().cluster_names;
    for button in panel.scene.content.view.cluster_buttons() {
        let is_on = (button.is_on)(panel.settings, cluster_names, cluster);
        if ui.add(Button::new(button.name).selected(is_on)).on_hover_text(button.help).clicked() {
            (button.set)(panel.settings, cluster_names, cluster, !is_on);
        }
    }
}

pub fn show(ui: &mut Ui, panel: &mut PanelContext, cluster: u32) {
    ui.horizontal(|ui| buttons(ui, panel, cluster));
}
