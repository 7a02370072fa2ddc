//! The choices and the sample rows that edge tables and node tables both show.

use bevy_egui::egui::{self, RichText, Ui};
use orograph_formats::Sample;

use crate::panel_context::one_line;
use crate::{controls, style};

pub const LEFT_OPEN: &str = "(automatic)";
pub const DELIMITERS: [&str; 5] = [",", ";", "tab", "space", "|"];
const MOST_COLUMNS_SHOWN: usize = 60;
const LONGEST_CELL_CHARS: usize = 24;

pub fn complain(ui: &mut Ui, error: &impl ToString) {
    ui.colored_label(ui.visuals().error_fg_color, error.to_string());
}

pub fn pick<'a>(
    ui: &mut Ui,
    role: &str,
    current: &str,
    options: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let label = ui.label(role);
    let (picked, response) = controls::pick(ui, role, current, options);
    response.labelled_by(label.id);
    ui.add_space(6.0);
    picked
}

/// A choice of column for a setting that is left to the reader while it is empty. Returns whether it changed.
pub fn pick_column<'a>(
    ui: &mut Ui,
    role: &str,
    setting: &mut String,
    options: impl Iterator<Item = &'a str>,
) -> bool {
    let current = if setting.is_empty() { LEFT_OPEN } else { setting.as_str() };
    let picked =
        pick(ui, role, current, [LEFT_OPEN].into_iter().chain(options)).filter(|picked| *picked != current);
    picked
        .inspect(|&picked| *setting = if picked == LEFT_OPEN { String::new() } else { picked.into() })
        .is_some()
}

/// Lets the user choose among named values, of which the first leaves it to the reader. Returns whether that changed.
pub fn pick_value<T: Copy + PartialEq>(
    ui: &mut Ui,
    role: &str,
    value: &mut T,
    options: &[(&str, T)],
) -> bool {
    let current = options.iter().find(|(_, own)| own == value).unwrap_or(&options[0]).0;
    let picked = pick(ui, role, current, options.iter().map(|&(name, _)| name));
    let picked = options.iter().find(|(name, own)| Some(*name) == picked && own != value);
    picked.map(|&(_, own)| *value = own).is_some()
}

pub fn rows(ui: &mut Ui, name: &str, sample: &Sample, has_role: impl Fn(usize) -> bool) {
    let cell = |text: &str| {
        let is_long = text.chars().nth(LONGEST_CELL_CHARS).is_some();
        RichText::new(String::from_iter(
            one_line(text).chars().take(LONGEST_CELL_CHARS).chain(is_long.then_some('…')),
        ))
    };
    let lacks_names = sample.names.iter().all(String::is_empty);
    egui::ScrollArea::horizontal().id_salt(name).show(ui, |ui| {
        egui::Grid::new(name).striped(true).spacing([16.0, 2.0]).min_row_height(16.0).show(ui, |ui| {
            for (number, row) in
                [&sample.names].into_iter().chain(&sample.rows).enumerate().skip(lacks_names.into())
            {
                for (column, text) in row.iter().enumerate().take(MOST_COLUMNS_SHOWN) {
                    ui.label(match (number, has_role(column)) {
                        (0, true) => cell(text).color(style::accent()),
                        (0, false) => cell(text).strong(),
                        (_, true) => cell(text),
                        (_, false) => cell(text).weak(),
                    });
                }
                ui.end_row();
            }
        });
        ui.add_space(6.0);
    });
}
