//! One search over all commands, views, styles and settings.

use bevy_egui::egui::{self, Align2, Key, Modifiers, RichText, TextEdit, Ui};
use egui_phosphor::regular as icons;
use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};
use orograph_atlas::sections::{Theme, ViewKind};
use orograph_stage::{Choice, Control};

use crate::column_picker::Offer;
use crate::command::{COMMANDS, Command};
use crate::panel_context::PanelContext;
use crate::{controls, settings_tab, theme, widgets};

const WIDTH: f32 = 520.0;
const ROWS_IN_VIEW: usize = 12;
/// The keys that switch a setting, which the camera reads.
const SETTING_KEYS: [(&str, &str); 2] = [("look.terrain", "T"), ("camera.mode", "V")];

#[derive(Clone)]
pub enum Action {
    Command(Command),
    /// Gives a setting a value.
    Set(String, String),
    /// Leads to a setting.
    Edit(String),
}

struct Entry {
    icon: &'static str,
    title: String,
    /// Its keys, or the key of its setting.
    remark: String,
    /// More words that find it.
    help: &'static str,
    action: Action,
}

#[derive(Default)]
pub struct CommandPalette {
    pub is_open: bool,
    query: String,
    chosen: usize,
}

impl CommandPalette {
    /// Returns what was chosen.
    pub fn show(&mut self, context: &egui::Context, panel: &mut PanelContext) -> Option<Action> {
        if !self.is_open {
            *self = Self::default();
            return None;
        }
        let pressed =
            |key: Key| context.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) as isize;
        let (step, is_entered) = (pressed(Key::ArrowDown) - pressed(Key::ArrowUp), pressed(Key::Enter) > 0);
        let id = egui::Id::new("command palette");
        let area = egui::Modal::default_area(id).anchor(Align2::CENTER_TOP, [0.0, 70.0]);
        let modal = egui::Modal::new(id)
            .area(area)
            .frame(theme::card(context))
            .backdrop_color(egui::Color32::from_black_alpha(50));
        let shown = modal.show(context, |ui| {
            ui.set_width(WIDTH.min(context.content_rect().width() - 40.0).max(60.0));
            ui.memory_mut(|memory| memory.request_focus(id.with("query")));
            let field = TextEdit::singleline(&mut self.query)
                .id(id.with("query"))
                .hint_text("Type a command or a setting");
            let is_changed = ui.add(field.desired_width(f32::INFINITY).margin(6)).changed();
            if is_changed {
                self.chosen = 0;
            }
            let hits = ranked(entries(context, panel), &self.query);
            self.chosen = self.chosen.saturating_add_signed(step).min(hits.len().saturating_sub(1));
            let clicked = self.list(ui, &hits, step != 0 || is_changed);
            hits.into_iter().nth(clicked.or(is_entered.then_some(self.chosen))?).map(|entry| entry.action)
        });
        self.is_open = shown.inner.is_none() && !shown.should_close();
        if !self.is_open {
            context.memory_mut(|memory| memory.surrender_focus(id.with("query")));
        }
        shown.inner
    }

    /// Returns the row that was clicked.
    fn list(&self, ui: &mut Ui, hits: &[Entry], follows_choice: bool) -> Option<usize> {
        let (mut clicked, height) = (None, theme::CONTROL_HEIGHT + 4.0);
        if hits.is_empty() {
            ui.weak("No command or setting is like that.");
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        widgets::scrolling(ui, "hits", ROWS_IN_VIEW as f32 * height, |ui| {
            for (place, entry) in hits.iter().enumerate() {
                let row = egui::Button::selectable(
                    place == self.chosen,
                    (theme::icon(entry.icon), entry.title.as_str()),
                );
                let row = row.right_text(RichText::new(&entry.remark).small().weak()).truncate();
                let response =
                    widgets::named(ui.add(row.min_size([ui.available_width(), height].into())), &entry.title);
                if place == self.chosen && follows_choice {
                    response.scroll_to_me(None);
                }
                clicked = clicked.or(response.clicked().then_some(place));
            }
        });
        clicked
    }
}

fn entries(context: &egui::Context, panel: &mut PanelContext) -> Vec<Entry> {
    let commands = COMMANDS.iter().filter(|(command, ..)| *command != Command::Palette);
    let mut entries = Vec::from_iter(commands.map(|&(command, title, icon)| Entry {
        icon,
        title: title.into(),
        remark: command.keys(context),
        help: match command {
            Command::Export => "image screenshot figure slide png svg pdf model copy",
            Command::Open | Command::Import => "import load file csv",
            _ => "",
        },
        action: Action::Command(command),
    }));
    let mut offer = |icon, title: String, help, key: &str, value: &str| {
        entries.push(Entry {
            icon,
            title,
            remark: String::new(),
            help,
            action: Action::Set(key.into(), value.into()),
        });
    };
    for (view, question, _) in ViewKind::CATALOGUE {
        offer(
            icons::SQUARES_FOUR,
            format!("View: {}", controls::title(view.name())),
            question,
            "view.kind",
            view.name(),
        );
    }
    for (name, help) in Theme::NAMES.iter().zip(Theme::Day.helps()) {
        offer(icons::CIRCLE_HALF, format!("Theme: {}", controls::title(name)), help, "look.theme", name);
    }
    for (verb, key, icon) in [
        ("Colour nodes", "nodes.color", icons::PALETTE),
        ("Size nodes", "nodes.size", icons::CIRCLES_THREE),
        ("Label nodes", "labels.node_text", icons::TEXT_AA),
    ] {
        for (value, title) in Offer::of(key, panel.network().graph).iter().flat_map(Offer::values) {
            offer(icon, format!("{verb} by: {title}"), "", key, value);
        }
    }
    for (section, _, fields) in panel.settings.sections() {
        for field in fields {
            let key = format!("{section}.{}", field.key);
            let shortcut = SETTING_KEYS.into_iter().find(|(own, _)| *own == key).map_or("", |(_, keys)| keys);
            let (icon, action) = match field.control {
                Control::Flag(is_on) => (
                    if *is_on { icons::CHECK_SQUARE } else { icons::SQUARE },
                    Action::Set(key.clone(), (!*is_on).to_string()),
                ),
                _ => (icons::GEAR, Action::Edit(key.clone())),
            };
            entries.push(Entry {
                icon,
                title: field.title.into(),
                remark: widgets::with_keys(&key, shortcut),
                help: field.help,
                action,
            });
        }
    }
    entries
}

/// The entries that have every word in their title or key, then those that have them in their help, and only if there are
/// none of either, those whose title has the letters in order.
fn ranked(entries: Vec<Entry>, query: &str) -> Vec<Entry> {
    let pattern = Pattern::new(query, CaseMatching::Ignore, Normalization::Smart, AtomKind::Fuzzy);
    let (mut matcher, mut letters) = (Matcher::new(Config::DEFAULT), Vec::new());
    let has_words = |texts: &[&str]| settings_tab::matches(query, texts);
    let rank = |entry: Entry| match () {
        () if entry.title.eq_ignore_ascii_case(query.trim()) => Some((0, entry)),
        () if has_words(&[&entry.title]) => Some((1, entry)),
        () if has_words(&[&entry.title, &entry.remark]) => Some((2, entry)),
        () if has_words(&[&entry.title, entry.help]) => Some((3, entry)),
        () => pattern
            .score(Utf32Str::new(&entry.title, &mut letters), &mut matcher)
            .map(|score| (u32::MAX - score, entry)),
    };
    let mut hits = Vec::from_iter(entries.into_iter().filter_map(rank));
    hits.sort_by_key(|&(rank, _)| rank);
    let has_exact = hits.first().is_some_and(|&(rank, _)| rank <= 3);
    hits.into_iter().filter(|&(rank, _)| rank <= 3 || !has_exact).map(|(_, entry)| entry).collect()
}
