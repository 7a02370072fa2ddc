//! The look of the panels: quiet, and in the type of the map.

use std::sync::Arc;

use bevy::color::Color;
use bevy_egui::egui::{
    self, Color32, FontData, FontDefinitions, FontFamily, Margin, Shadow, Stroke, TextStyle, Theme,
};
use orograph_scenery::Typesetter;

/// The window before there is a landscape.
pub const LOADING_BACKDROP: Color = Color::srgb(0.22, 0.47, 0.66);

pub fn install(context: &egui::Context) {
    let mut fonts = FontDefinitions::default();
    fonts.font_data.insert("map".into(), Arc::new(FontData::from_static(Typesetter::FONT)));
    fonts.families.entry(FontFamily::Proportional).or_default().insert(0, "map".into());
    context.set_fonts(fonts);

    context.set_theme(Theme::Light);
    context.all_styles_mut(|style| {
        for (kind, size) in [
            (TextStyle::Body, 12.0),
            (TextStyle::Button, 12.0),
            (TextStyle::Small, 10.5),
            (TextStyle::Heading, 14.0),
        ] {
            style.text_styles.insert(kind, egui::FontId::proportional(size));
        }
        style.spacing.item_spacing = egui::vec2(6.0, 5.0);
        style.spacing.slider_width = 76.0;
        style.spacing.combo_width = 124.0;
        style.interaction.selectable_labels = false;
        // The window sleeps, so nothing would wake it when a delay or a blink is due.
        style.interaction.tooltip_delay = 0.0;
        style.interaction.show_tooltips_only_when_still = false;
        style.visuals.text_cursor.blink = false;

        let visuals = &mut style.visuals;
        visuals.slider_trailing_fill = true;
        visuals.indent_has_left_vline = false;
        visuals.window_fill =
            if visuals.dark_mode { Color32::from_rgb(16, 23, 36) } else { Color32::from_rgb(251, 249, 242) };
        visuals.widgets.noninteractive.fg_stroke.color =
            Color32::from_gray(if visuals.dark_mode { 205 } else { 45 });
    });
}

/// The frame of every panel.
pub fn card(context: &egui::Context) -> egui::Frame {
    let shadow = Shadow { offset: [0, 1], blur: 8, spread: 0, color: Color32::from_black_alpha(40) };
    egui::Frame::window(&context.global_style())
        .corner_radius(6)
        .inner_margin(Margin::same(10))
        .stroke(Stroke::NONE)
        .shadow(shadow)
}
