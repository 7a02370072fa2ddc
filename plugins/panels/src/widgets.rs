//! The pieces that every panel is made of.

use bevy_egui::egui::{
    self, Align, Align2, Area, Atom, Button, Layout, Response, Sense, Ui, WidgetInfo, WidgetType,
};
use egui_phosphor::regular as icons;

use crate::theme::{self, ROW_HEIGHT, card};

/// Shows a card at an offset from a corner of an area, with a padding. Returns what it covers.
pub fn floating(
    context: &egui::Context,
    name: &str,
    (area, corner, offset): (egui::Rect, Align2, [f32; 2]),
    padding: i8,
    contents: impl FnOnce(&mut Ui),
) -> egui::Rect {
    let place = corner.pos_in_rect(&area) + egui::Vec2::from(offset);
    let area = Area::new(egui::Id::new(name)).pivot(corner).fixed_pos(place).fade_in(false);
    area.show(context, |ui| card(context).inner_margin(padding).show(ui, contents)).response.rect
}

/// Shows a panel that fills an area at the rim of the window.
pub fn docked(
    context: &egui::Context,
    name: &str,
    area: egui::Rect,
    padding: [f32; 2],
    contents: impl FnOnce(&mut Ui),
) {
    let (colors, inner) = (theme::colors(context), area.shrink2(padding.into()));
    let dock = Area::new(egui::Id::new(name)).fixed_pos(area.min).default_size(area.size()).constrain(false);
    dock.fade_in(false).sense(Sense::CLICK).show(context, |ui| {
        ui.set_min_size(area.size());
        ui.painter().rect(area, 0, colors.panel, (1.0, colors.divider), egui::StrokeKind::Outside);
        ui.set_clip_rect(area);
        if inner.size().min_elem() >= theme::CONTROL_HEIGHT {
            contents(&mut ui.new_child(egui::UiBuilder::new().max_rect(inner)));
        }
    });
}

/// A horizontal line that is dragged, or moved by the arrow keys. Returns by how much.
pub fn divider(ui: &mut Ui, name: &str, xs: egui::Rangef, y: f32) -> f32 {
    let response =
        ui.interact(egui::Rect::from_x_y_ranges(xs, y - 3.0..=y + 3.0), ui.id().with(name), Sense::drag());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::ResizeHandle, true, name));
    let colors = theme::colors(ui.ctx());
    ui.painter().hline(xs, y, (1.0, if response.hovered() { colors.primary } else { colors.outline }));
    let mut way = response.drag_delta().y;
    if response.has_focus() {
        let filter = egui::EventFilter { vertical_arrows: true, ..Default::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
        let presses = |key| ui.input(|input| input.num_presses(key)) as f32;
        way += ROW_HEIGHT * (presses(egui::Key::ArrowDown) - presses(egui::Key::ArrowUp));
    }
    response.on_hover_cursor(egui::CursorIcon::ResizeVertical);
    way
}

/// Gives a button the name that a screen reader says.
pub fn named(response: Response, name: &str) -> Response {
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, response.enabled(), name));
    response
}

/// A name with its keys, if it has any.
pub fn with_keys(name: &str, keys: &str) -> String {
    if keys.is_empty() { name.into() } else { format!("{name} ({keys})") }
}

/// A button that shows only a symbol, and is filled while it `is_on`.
pub fn icon_toggle(
    ui: &mut Ui,
    symbol: &str,
    name: &str,
    keys: &str,
    [is_enabled, is_on]: [bool; 2],
) -> Response {
    let button = Button::selectable(is_on, theme::icon(symbol))
        .min_size(egui::Vec2::splat(ui.spacing().interact_size.y));
    let padding = egui::vec2(((ui.spacing().interact_size.y - 16.0) / 2.0).max(1.0), 1.0);
    let usual = std::mem::replace(&mut ui.spacing_mut().button_padding, padding);
    let response = named(ui.add_enabled(is_enabled, button), name);
    ui.spacing_mut().button_padding = usual;
    response.on_hover_text(with_keys(name, keys)).on_disabled_hover_text(with_keys(name, keys))
}

/// A button that shows only a symbol.
pub fn icon(ui: &mut Ui, symbol: &str, name: &str, keys: &str, is_enabled: bool) -> Response {
    icon_toggle(ui, symbol, name, keys, [is_enabled, false])
}

/// A button with a symbol before its name.
pub fn labelled_icon(symbol: &str, name: &str) -> Button<'static> {
    Button::new((theme::icon(symbol), name.to_owned()))
}

/// An entry of a menu. Returns whether it was clicked.
pub fn menu_item(ui: &mut Ui, symbol: &str, name: &str, keys: &str) -> bool {
    named(ui.add(labelled_icon(symbol, name).shortcut_text(keys)), name).clicked()
}

/// Whether a button with a tooltip was clicked.
pub fn clicked(ui: &mut Ui, name: &str, tip: &str) -> bool {
    ui.button(name).on_hover_text(tip).clicked()
}

/// A check box, whose outline stands out from the panel.
pub fn checkbox(ui: &mut Ui, is_on: &mut bool, text: impl Into<egui::WidgetText>) -> Response {
    let outline = theme::colors(ui.ctx()).outline;
    let usual = std::mem::replace(&mut ui.visuals_mut().widgets.inactive.bg_stroke.color, outline);
    let response = ui.checkbox(is_on, text.into());
    ui.visuals_mut().widgets.inactive.bg_stroke.color = usual;
    response
}

/// Makes the rail of the next sliders stand out from the panel.
pub fn style_slider(ui: &mut Ui) {
    let (colors, visuals) = (theme::colors(ui.ctx()), ui.visuals_mut());
    (visuals.widgets.inactive.bg_fill, visuals.selection.bg_fill) = (colors.divider, colors.primary);
    visuals.slider_trailing_fill = true;
}

/// A drop-down list as wide as there is room, and what its contents gave.
pub fn drop_down<T>(
    ui: &mut Ui,
    id: impl std::hash::Hash,
    current: impl Into<egui::WidgetText>,
    contents: impl FnOnce(&mut Ui) -> Option<T>,
) -> (Option<T>, Response) {
    let caret = |ui: &Ui, area: egui::Rect, _: &egui::style::WidgetVisuals, _: bool| {
        let font = egui::FontId { size: theme::BODY, ..theme::icon_font() };
        ui.painter().text(
            area.center(),
            Align2::CENTER_CENTER,
            icons::CARET_DOWN,
            font,
            theme::colors(ui.ctx()).weak_text,
        );
    };
    let list =
        egui::ComboBox::from_id_salt(id).selected_text(current).width(ui.available_width()).icon(caret);
    let shown = list.height(0.6 * ui.ctx().content_rect().height()).truncate().show_ui(ui, |ui| {
        let mut picked = None;
        ui.spacing_mut().item_spacing.y = 1.0;
        following_focus(ui, |ui| picked = contents(ui));
        picked
    });
    (shown.inner.flatten(), shown.response)
}

/// Closes all menus and lists once the keyboard has pressed something in one, as a click does.
pub fn close_popups_by_keyboard(context: &egui::Context) {
    let is_pressed =
        context.input(|input| input.key_pressed(egui::Key::Enter) || input.key_pressed(egui::Key::Space));
    let focused =
        context.memory(|memory| memory.focused()).filter(|_| is_pressed && !context.text_edit_focused());
    if focused.and_then(|id| context.read_response(id)).is_some_and(|own| {
        own.layer_id.order == egui::Order::Foreground
            && Some(own.layer_id) != context.memory(|memory| memory.top_modal_layer())
    }) {
        egui::Popup::close_all(context);
    }
}

/// A popup with the look of a menu.
pub fn as_menu(popup: egui::Popup) -> egui::Popup {
    popup
        .kind(egui::PopupKind::Menu)
        .layout(Layout::top_down_justified(Align::Min))
        .style(egui::containers::menu::menu_style)
}

/// The one button that a sheet is there for.
pub fn primary(ui: &mut Ui, name: &str, is_enabled: bool) -> Response {
    let colors = theme::colors(ui.ctx());
    let button = Button::new((Atom::grow(), theme::strong(name).color(colors.on_primary), Atom::grow()));
    ui.add_enabled(
        is_enabled,
        button.fill(colors.primary).stroke(egui::Stroke::NONE).min_size([88.0, 28.0].into()),
    )
}

/// A button beside the primary one.
pub fn secondary(ui: &mut Ui, name: &str, is_enabled: bool) -> Response {
    ui.add_enabled(is_enabled, Button::new((Atom::grow(), name, Atom::grow())).min_size([88.0, 28.0].into()))
}

/// A sheet's [`primary`] button, which Enter presses too unless something else has the keyboard.
pub fn confirms(ui: &mut Ui, name: &str, is_enabled: bool) -> bool {
    // The Enter that opened the sheet, or left a field, must not confirm it as well.
    let (id, pass) = (ui.id().with("idle since"), ui.ctx().cumulative_frame_nr());
    let is_idle = ui.memory(|memory| memory.focused().is_none()) && !egui::Popup::is_any_open(ui.ctx());
    let was_idle = ui.data(|data| data.get_temp(id)) == Some(pass.wrapping_sub(1));
    if is_idle {
        ui.data_mut(|data| data.insert_temp(id, pass));
    }
    let is_entered = || ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Enter));
    (is_enabled && is_idle && was_idle && is_entered()) | primary(ui, name, is_enabled).clicked()
}

/// The heading of a part of a panel.
pub fn subheading(ui: &mut Ui, text: &str) {
    ui.add_space(4.0);
    ui.label(egui::RichText::new(text).font(theme::strong_font(theme::SMALL)).weak());
}

/// A part of a panel that folds. `is_open` is how it starts.
pub fn section(ui: &mut Ui, title: &str, is_open: bool, contents: impl FnOnce(&mut Ui)) {
    let id = ui.id().with(title);
    let mut is_open = ui.data(|data| data.get_temp(id)).unwrap_or(is_open);
    let caret = theme::icon(if is_open { icons::CARET_DOWN } else { icons::CARET_RIGHT }).size(theme::BODY);
    let header = Button::new((theme::strong(title), Atom::grow(), caret)).frame(false);
    if named(ui.add(header.min_size([ui.available_width(), 24.0].into())), title).clicked() {
        is_open ^= true;
        ui.data_mut(|data| data.insert_temp(id, is_open));
    }
    if is_open {
        ui.push_id(title, contents);
        ui.add_space(2.0);
    }
    ui.add(egui::Separator::default().spacing(2.0));
}

pub fn progress_bar(ui: &mut Ui, fraction: f32) {
    ui.add(egui::ProgressBar::new(fraction).desired_height(6.0).fill(theme::colors(ui.ctx()).primary));
}

/// A tinted box that offers something.
pub fn callout(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    egui::Frame::new()
        .fill(theme::colors(ui.ctx()).chosen)
        .corner_radius(6)
        .inner_margin(egui::Margin::symmetric(8, 5))
        .show(ui, |ui| {
            ui.set_width(ui.available_width());
            contents(ui)
        });
}

/// A title, with a button on its right that closes what it heads. Returns whether that was clicked.
pub fn closable(ui: &mut Ui, closing: &str, keys: &str, title: impl FnOnce(&mut Ui)) -> bool {
    egui::Sides::new()
        .shrink_left()
        .truncate()
        .show(ui, title, |ui| icon(ui, icons::X, closing, keys, true).clicked())
        .1
}

/// A list of rows of which only those in view are made. It is at most `most` rows high.
pub fn list(ui: &mut Ui, name: &str, count: usize, most: usize, mut row: impl FnMut(&mut Ui, usize)) {
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (0.0, ROW_HEIGHT);
        let height = ROW_HEIGHT * count.min(most) as f32;
        let area =
            egui::ScrollArea::vertical().id_salt(name).max_height(height + 0.5).min_scrolled_height(height);
        area.show_rows(ui, ROW_HEIGHT, count, |ui, rows| rows.for_each(|index| row(ui, index)));
    });
}

/// A long list without a scroll bar of its own, for use inside something that scrolls.
pub fn long_list(ui: &mut Ui, count: usize, mut row: impl FnMut(&mut Ui, usize)) {
    /// Beyond this many rows, places on screen would round.
    const MOST_ROWS: usize = 50_000;
    let (area, _) = ui.allocate_exact_size(
        egui::vec2(ui.available_width(), ROW_HEIGHT * count.min(MOST_ROWS) as f32),
        egui::Sense::hover(),
    );
    let [first, end] = [ui.clip_rect().top(), ui.clip_rect().bottom() + ROW_HEIGHT]
        .map(|y| ((y - area.top()) / ROW_HEIGHT) as usize);
    for index in first..end.min(count).min(MOST_ROWS) {
        let place = area.with_min_y(area.top() + ROW_HEIGHT * index as f32);
        row(&mut ui.new_child(egui::UiBuilder::new().id_salt(index).max_rect(place)), index);
    }
    if count > MOST_ROWS {
        ui.weak(format!("and {} more", orograph_stage::grouped(count - MOST_ROWS)));
    }
}

/// Contents that scroll once they are higher than `most_height`, and follow the keyboard's focus.
pub fn scrolling(ui: &mut Ui, name: impl std::hash::Hash, most_height: f32, contents: impl FnOnce(&mut Ui)) {
    let most_height = most_height.max(40.0);
    let area =
        egui::ScrollArea::vertical().id_salt(name).max_height(most_height).min_scrolled_height(most_height);
    area.show(ui, |ui| following_focus(ui, contents));
}

/// Scrolls to a widget among some contents when that gains the keyboard.
pub fn following_focus(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let (id, focused) = (ui.id().with("focused"), |ui: &Ui| ui.memory(|memory| memory.focused()));
    contents(ui);
    let (before, now) = (ui.data(|data| data.get_temp::<Option<egui::Id>>(id)).flatten(), focused(ui));
    ui.data_mut(|data| data.insert_temp(id, now));
    let response = now.filter(|_| now != before).and_then(|now| ui.ctx().read_response(now));
    let is_own = |own: &Response| own.layer_id == ui.layer_id() && ui.min_rect().contains(own.rect.center());
    if let Some(response) = response.filter(is_own) {
        ui.scroll_to_rect(response.rect, None);
    }
}

/// A sheet starts under the toolbar.
const SHEET_TOP: f32 = 48.0;

/// A dialog that has all input. Only Escape and its own buttons close it. Returns whether it stays.
pub fn sheet(context: &egui::Context, title: &str, width: f32, contents: impl FnOnce(&mut Ui)) -> bool {
    // Escape leaves a field before it closes the sheet.
    let (id, room) = (egui::Id::new(("sheet", title)), context.content_rect().width() - 60.0);
    let was_typing = context.data(|data| data.get_temp(id)).unwrap_or(false);
    // A sheet hangs from the top, so that nothing moves from under the pointer when it grows.
    let area = egui::Modal::default_area(id).anchor(Align2::CENTER_TOP, [0.0, SHEET_TOP]);
    let shown = egui::Modal::new(id).area(area).frame(card(context).inner_margin(16)).show(context, |ui| {
        ui.set_width(width.min(room).max(100.0));
        ui.spacing_mut().item_spacing = egui::vec2(8.0, 6.0);
        let is_closed = closable(ui, "Close", "Esc", |ui| _ = ui.heading(title));
        contents(ui);
        is_closed
    });
    let is_typing = context.text_edit_focused();
    context.data_mut(|data| data.insert_temp(id, is_typing));
    let is_escaped = shown.is_top_modal
        && !(shown.any_popup_open || was_typing)
        && context.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Escape));
    !(shown.inner || is_escaped)
}

/// The part of a sheet that scrolls if the window is too low for it and a footer.
pub fn sheet_body(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    scrolling(ui, "body", ui.ctx().content_rect().height() - SHEET_TOP - 116.0, contents);
}

/// The foot of a sheet: how things stand, and on the right its buttons, the primary one first.
pub fn footer<T>(ui: &mut Ui, state: impl FnOnce(&mut Ui), buttons: impl FnOnce(&mut Ui) -> T) -> T {
    ui.separator();
    let size = egui::vec2(ui.available_width(), 28.0);
    let row = ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
        let answer = buttons(ui);
        ui.with_layout(Layout::left_to_right(Align::Center), state);
        answer
    });
    row.inner
}

/// Some keys as this system calls them.
pub fn spelled(keys: &str) -> String {
    keys.replace("Ctrl", if cfg!(target_os = "macos") { "Cmd" } else { "Ctrl" })
}

/// The start of a user's text, without the line breaks that would burst a row.
pub fn one_line(text: &str) -> String {
    shortened(text, 300)
}

/// [`one_line`] of at most so many letters.
pub fn shortened(text: &str, most: usize) -> String {
    let letters = text.chars().take(most).map(|letter| if letter.is_control() { ' ' } else { letter });
    letters.chain(text.chars().nth(most).map(|_| '…')).collect()
}
