//! A histogram with two handles, and a field for each end.

use bevy_egui::egui::{self, DragValue, Rect, Sense, Ui, pos2, vec2};
use orograph_query::{Bin, Span};
use orograph_stage::brief;

const HEIGHT: f32 = 40.0;

/// Lets the user change a span over at least one bin. An end at the rim of the data is left open.
pub fn show(ui: &mut Ui, name: &str, bins: &[Bin], span: &mut Span) {
    let (outer, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::click_and_drag());
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::WidgetType::Other, true, format!("Histogram of {name}"))
    });
    let (rect, count) = (outer.shrink2(vec2(5.0, 0.0)), bins.len());
    let x_of = |boundary: usize| rect.left() + rect.width() * boundary as f32 / count as f32;
    let boundaries = |span: &Span| {
        [
            bins.partition_point(|bin| bin.span.high < span.low),
            bins.partition_point(|bin| bin.span.low <= span.high),
        ]
    };

    if let Some(at) = response.interact_pointer_pos() {
        let [first, end] = boundaries(span);
        // The handle that was nearer at the press stays the one that moves.
        let is_low_nearer = at.x < x_of(first).midpoint(x_of(end));
        let is_new = ui.input(|input| input.pointer.any_pressed());
        let moves_low = ui.data_mut(|data| {
            let kept = data.get_temp_mut_or(response.id, is_low_nearer);
            *kept = if is_new { is_low_nearer } else { *kept };
            *kept
        });
        let boundary = (((at.x - rect.left()) / rect.width() * count as f32).round() as usize).min(count);
        match if moves_low { boundary.min(end.max(1) - 1) } else { boundary.max(first + 1).min(count) } {
            0 if moves_low => span.low = Span::ALL.low,
            first if moves_low => span.low = bins[first].span.low.min(span.high),
            end if end == count => span.high = Span::ALL.high,
            end => span.high = bins[end - 1].span.high.max(span.low),
        }
    }

    let ([first, end], visuals) = (boundaries(span), ui.visuals());
    let (kept, tallest) = (visuals.hyperlink_color, bins.iter().map(|bin| bin.count).fold(1, usize::max));
    for (index, bin) in bins.iter().enumerate().filter(|(_, bin)| bin.count > 0) {
        // By square root, or the tail of a degree distribution would not show.
        let height = 1.0 + (HEIGHT - 6.0) * (bin.count as f32 / tallest as f32).sqrt();
        let bar = Rect::from_min_max(
            pos2(x_of(index) + 0.5, rect.bottom() - 4.0 - height),
            pos2(x_of(index + 1) - 0.5, rect.bottom() - 4.0),
        );
        ui.painter().rect_filled(
            bar,
            0,
            if (first..end).contains(&index) { kept } else { visuals.weak_text_color().gamma_multiply(0.35) },
        );
    }
    for x in [first, end].map(x_of) {
        ui.painter().vline(x, rect.top()..=rect.bottom() - 4.0, (1.0, visuals.text_color()));
        ui.painter().circle(
            pos2(x, rect.bottom() - 4.0),
            4.0,
            visuals.window_fill,
            (1.2, visuals.text_color()),
        );
    }
    response.on_hover_cursor(egui::CursorIcon::ResizeHorizontal);

    let data = Span { low: bins[0].span.low, high: bins[count - 1].span.high };
    let field = |ui: &mut Ui, end: &str, mut value: f64| {
        let speed = if [data.low, data.high].map(f64::fract) == [0.0; 2] {
            0.2
        } else {
            (data.high - data.low) / 400.0
        };
        let field = DragValue::new(&mut value)
            .speed(speed)
            .custom_formatter(|value, _| brief(value))
            .update_while_editing(false);
        let response = ui.add(field).on_hover_text(format!("The {end} {name} to keep; click to type it"));
        (response.changed() && value.is_finite()).then_some(value)
    };
    let (low, high) = (
        if span.low.is_finite() { span.low } else { data.low },
        if span.high.is_finite() { span.high } else { data.high },
    );
    let (low, high) =
        egui::Sides::new().show(ui, |ui| field(ui, "least", low), |ui| field(ui, "greatest", high));
    span.low = low.map_or(span.low, |low| low.min(span.high));
    span.high = high.map_or(span.high, |high| high.max(span.low));
}
