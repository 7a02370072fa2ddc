//! The look of the panels: their colours by day and by night, one scale of type, and icons.

use std::sync::Arc;

use bevy_egui::egui::{
    self, Color32, FontData, FontDefinitions, FontFamily, FontId, Margin, RichText, Shadow, Stroke, TextStyle,
};
use orograph_draw::{Rgb, Typesetter};
use orograph_scene::Highlight;

/// The gap between panels and at the rim of the window, and the heights of a row in a list and of a control, in points.
pub const MARGIN: f32 = 10.0;
pub const ROW_HEIGHT: f32 = 20.0;
pub const CONTROL_HEIGHT: f32 = 22.0;

/// The only sizes of type.
pub const SMALL: f32 = 11.0;
pub const BODY: f32 = 13.0;
pub const HEADING: f32 = 15.0;
pub const TITLE: f32 = 22.0;

const SHADOW: Shadow = Shadow { offset: [0, 2], blur: 10, spread: 0, color: Color32::from_black_alpha(45) };

/// The colours of the panels. Each text has a contrast of 4.5 on each surface, as WCAG's level AA asks.
pub struct Colors {
    pub panel: Color32,
    /// Fields, buttons and every other row of a table.
    pub field: Color32,
    pub hovered: Color32,
    /// What is chosen, or asks for attention.
    pub chosen: Color32,
    pub text: Color32,
    pub weak_text: Color32,
    /// The main button, links and the keyboard's focus.
    pub primary: Color32,
    pub on_primary: Color32,
    pub error: Color32,
    pub warning: Color32,
    /// The outline of a control.
    pub outline: Color32,
    /// A line between two parts.
    pub divider: Color32,
}

const fn hex(digits: u32) -> Color32 {
    let [_, red, green, blue] = digits.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

const DAY: Colors = Colors {
    panel: hex(0xfcfbf7),
    field: hex(0xf1efe8),
    hovered: hex(0xe5e2d8),
    chosen: hex(0xdbe7f8),
    text: hex(0x1d2127),
    weak_text: hex(0x585d66),
    primary: hex(0x1a5ab5),
    on_primary: hex(0xffffff),
    error: hex(0xb0241c),
    warning: hex(0x834f00),
    outline: hex(0x8b8d91),
    divider: hex(0xdcd9cf),
};

const NIGHT: Colors = Colors {
    panel: hex(0x121926),
    field: hex(0x1e2737),
    hovered: hex(0x2c374b),
    chosen: hex(0x21395e),
    text: hex(0xe6e9ee),
    weak_text: hex(0xa9b2bf),
    primary: hex(0x8fbcff),
    on_primary: hex(0x0b1220),
    error: hex(0xff948a),
    warning: hex(0xf2c063),
    outline: hex(0x667288),
    divider: hex(0x2b3547),
};

pub fn colors(context: &egui::Context) -> &'static Colors {
    if context.theme() == egui::Theme::Dark { &NIGHT } else { &DAY }
}

pub fn color(Rgb([red, green, blue]): Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

/// The colour of the selection.
pub fn accent() -> Color32 {
    color(Highlight::ACCENT)
}

/// The families that a user's text may be set in.
pub fn text_families() -> [FontFamily; 2] {
    [FontFamily::Proportional, FontFamily::Name("strong".into())]
}

pub fn strong_font(size: f32) -> FontId {
    let [_, strong] = text_families();
    FontId::new(size, strong)
}

pub fn strong(text: impl Into<String>) -> RichText {
    RichText::new(text).font(strong_font(BODY))
}

/// Icons have a family of their own, since the font of the text has other glyphs at their code points.
pub fn icon_font() -> FontId {
    FontId::new(16.0, FontFamily::Name("icons".into()))
}

pub fn icon(symbol: &str) -> RichText {
    RichText::new(symbol).font(icon_font())
}

/// How much to enlarge everything in a window this many of the system's points high. A 4K screen
/// that the system does not scale would have tiny type.
pub fn zoom_for(height: f32) -> f32 {
    ((height / 500.0).floor() / 2.0).max(1.0)
}

/// The fonts are there from the next pass on.
pub fn install(context: &egui::Context) {
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families[&FontFamily::Proportional].clone();
    let faces = Typesetter::FONTS
        .map(FontData::from_static)
        .into_iter()
        .chain([egui_phosphor::Variant::Regular.font_data()]);
    for (family, face) in text_families().into_iter().chain([icon_font().family]).zip(faces) {
        let name = format!("own {family}");
        fonts.font_data.insert(name.clone(), Arc::new(face));
        fonts.families.insert(family, [name].into_iter().chain(fallbacks.clone()).collect());
    }
    context.set_fonts(fonts);
    context.options_mut(|options| {
        // Clicks are timed by frames, which may be slow.
        (options.input_options.max_click_duration, options.input_options.max_double_click_delay) = (3.0, 0.5);
    });

    context.all_styles_mut(|style| {
        style.text_styles.extend([
            (TextStyle::Body, FontId::proportional(BODY)),
            (TextStyle::Button, FontId::proportional(BODY)),
            (TextStyle::Small, FontId::proportional(SMALL)),
            (TextStyle::Heading, strong_font(HEADING)),
        ]);
        let spacing = &mut style.spacing;
        (spacing.item_spacing, spacing.button_padding) = (egui::vec2(6.0, 4.0), egui::vec2(7.0, 2.0));
        (spacing.interact_size.y, spacing.tooltip_width, spacing.slider_rail_height) =
            (CONTROL_HEIGHT, 280.0, 4.0);
        spacing.scroll = egui::style::ScrollStyle {
            dormant_handle_opacity: 0.3,
            active_handle_opacity: 0.35,
            interact_handle_opacity: 0.55,
            foreground_color: true,
            floating_allocated_width: 8.0,
            bar_width: 7.0,
            floating_width: 4.0,
            ..egui::style::ScrollStyle::thin()
        };
        spacing.scroll.fade.strength = 0.0;
        style.animation_time = 0.0;
        style.scroll_animation = egui::style::ScrollAnimation::none();
        style.interaction.selectable_labels = false;
        // The window sleeps, so nothing would wake it when a delay or a blink is due.
        style.interaction.tooltip_delay = 0.0;
        style.interaction.show_tooltips_only_when_still = false;
        style.visuals.text_cursor.blink = false;
        let colors = if style.visuals.dark_mode { &NIGHT } else { &DAY };
        paint(&mut style.visuals, colors);
    });
}

fn paint(visuals: &mut egui::Visuals, colors: &Colors) {
    (visuals.window_fill, visuals.panel_fill) = (colors.panel, colors.panel);
    (visuals.faint_bg_color, visuals.extreme_bg_color) = (colors.field, colors.field);
    (visuals.weak_text_color, visuals.hyperlink_color) = (Some(colors.weak_text), colors.primary);
    (visuals.error_fg_color, visuals.warn_fg_color) = (colors.error, colors.warning);
    (visuals.window_shadow, visuals.popup_shadow) = (SHADOW, SHADOW);
    (visuals.window_stroke, visuals.text_cursor.stroke.color) =
        (Stroke::new(1.0, colors.divider), colors.text);
    visuals.selection =
        egui::style::Selection { bg_fill: colors.chosen, stroke: Stroke::new(1.0, colors.primary) };
    visuals.indent_has_left_vline = false;
    visuals.handle_shape = egui::style::HandleShape::Rect { aspect_ratio: 0.5 };
    let egui::style::Widgets { noninteractive, inactive, hovered, active, open } = &mut visuals.widgets;
    for (widget, fill, outline) in [
        (noninteractive, colors.panel, colors.divider),
        (inactive, colors.field, colors.divider),
        (hovered, colors.hovered, colors.outline),
        (active, colors.hovered, colors.primary),
        (open, colors.hovered, colors.outline),
    ] {
        (widget.bg_fill, widget.weak_bg_fill, widget.bg_stroke) = (fill, fill, Stroke::new(1.0, outline));
        (widget.fg_stroke.color, widget.corner_radius, widget.expansion) = (colors.text, 4.into(), 0.0);
    }
}

/// The frame of all that floats over the map.
pub fn card(context: &egui::Context) -> egui::Frame {
    egui::Frame::window(&context.global_style()).corner_radius(8).inner_margin(Margin::same(10))
}

/// Rings the widget that has the keyboard. A text field shows that itself.
pub fn ring_focus(context: &egui::Context) {
    let focused = context.memory(|memory| memory.focused()).filter(|_| !context.text_edit_focused());
    if let Some(response) = focused.and_then(|id| context.read_response(id)) {
        let (stroke, area) = ((2.0, colors(context).primary), response.interact_rect);
        context.layer_painter(response.layer_id).rect_stroke(area, 4, stroke, egui::StrokeKind::Middle);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// WCAG 2's contrast ratio.
    fn contrast(a: Color32, b: Color32) -> f32 {
        let [a, b] =
            [a, b].map(|own| Rgb([own.r(), own.g(), own.b()]).linear().dot([0.2126, 0.7152, 0.0722].into()));
        (a.max(b) + 0.05) / (a.min(b) + 0.05)
    }

    #[test]
    fn both_themes_meet_wcag_aa() {
        assert!((contrast(hex(0x767676), Color32::WHITE) - 4.54).abs() < 0.01);
        for own in [DAY, NIGHT] {
            for surface in [own.panel, own.field, own.hovered, own.chosen] {
                for text in [own.text, own.weak_text, own.primary, own.error, own.warning] {
                    assert!(contrast(text, surface) >= 4.5, "{text:?} on {surface:?}");
                }
            }
            assert!(contrast(own.on_primary, own.primary) >= 4.5 && contrast(own.outline, own.panel) >= 3.0);
        }
    }
}
