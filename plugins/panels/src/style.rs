//! The look of the panels: quiet, and in the type of the map.

use std::sync::Arc;

use bevy_egui::egui::{
    self, Color32, FontData, FontDefinitions, FontFamily, Margin, Shadow, Stroke, TextStyle, Theme,
};
use orograph_draw::{Rgb, Typesetter};
use orograph_scene::Highlight;

/// The gap between panels and at the rim of the window, and the height of a row in a list, in points.
pub const MARGIN: f32 = 10.0;
pub const ROW_HEIGHT: f32 = 18.0;

pub fn color(Rgb([red, green, blue]): Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

/// The colour of the selection.
pub fn accent() -> Color32 {
    color(Highlight::ACCENT)
}

/// How much to enlarge everything in a window this many of the system's points high. A 4K screen
/// that the system does not scale would have tiny type.
pub fn zoom_for(height: f32) -> f32 {
    ((height / 500.0).floor() / 2.0).max(1.0)
}

pub fn install(context: &egui::Context) {
    let mut fonts = FontDefinitions::default();
    fonts.font_data.insert("map".into(), Arc::new(FontData::from_static(Typesetter::FONTS[0])));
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
        style.spacing.tooltip_width = 280.0;
        style.spacing.scroll = egui::style::ScrollStyle {
            dormant_handle_opacity: 0.5,
            foreground_color: true,
            ..egui::style::ScrollStyle::thin()
        };
        style.spacing.scroll.fade.strength = 0.0;
        style.animation_time = 0.0;
        style.interaction.selectable_labels = false;
        // The window sleeps, so nothing would wake it when a delay or a blink is due.
        style.interaction.tooltip_delay = 0.0;
        style.interaction.show_tooltips_only_when_still = false;
        style.visuals.text_cursor.blink = false;

        let visuals = &mut style.visuals;
        visuals.slider_trailing_fill = true;
        visuals.weak_text_color = Some(Color32::from_gray(if visuals.dark_mode { 150 } else { 105 }));
        visuals.text_edit_bg_color = Some(if visuals.dark_mode {
            Color32::from_rgb(34, 43, 59)
        } else {
            Color32::from_rgb(237, 234, 225)
        });
        visuals.window_shadow = SHADOW;
        visuals.popup_shadow = SHADOW;
        visuals.indent_has_left_vline = false;
        visuals.window_fill =
            if visuals.dark_mode { Color32::from_rgb(16, 23, 36) } else { Color32::from_rgb(251, 249, 242) };
        visuals.widgets.noninteractive.fg_stroke.color =
            Color32::from_gray(if visuals.dark_mode { 205 } else { 45 });
    });
}

const SHADOW: Shadow = Shadow { offset: [0, 1], blur: 8, spread: 0, color: Color32::from_black_alpha(40) };

/// The frame of every panel.
pub fn card(context: &egui::Context) -> egui::Frame {
    egui::Frame::window(&context.global_style())
        .corner_radius(6)
        .inner_margin(Margin::same(10))
        .stroke(Stroke::NONE)
}
