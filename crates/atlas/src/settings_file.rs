//! Settings as TOML.

use std::fmt::Write;
use std::path::Path;

use orograph_formats::{ReadError, read_text};
use orograph_stage::{Control, Value};
use toml::de::{DeTable, DeValue};

use crate::{SettingError, Settings, tour_file};

/// The version of settings and tour files that this release writes, and the newest that it reads.
pub const VERSION: &str = "1";
/// The settings that name files, which a settings file gives relative to its own folder.
pub const PATH_KEYS: &[&str] = &["input.node_table", "cluster.files", "look.image"];

/// The text of a file, and the folder that its paths are relative to.
#[derive(Clone, Copy)]
pub struct TomlFile<'a> {
    pub text: &'a str,
    pub path: &'a Path,
    pub folder: &'a Path,
}

impl TomlFile<'_> {
    pub fn line_at(&self, offset: usize) -> u64 {
        self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count() as u64 + 1
    }

    pub fn error_at(
        &self,
        offset: usize,
        problem: impl Into<String>,
        remedy: impl Into<String>,
    ) -> ReadError {
        ReadError::new(self.path, Some(self.line_at(offset)), problem, remedy)
    }
}

impl Settings {
    /// Changes the settings that a file names, and leaves the others.
    pub fn apply_file(&mut self, path: &Path) -> Result<(), ReadError> {
        self.apply_any_file(path).map(drop)
    }

    /// The same, and returns the line of each of its keyframes.
    pub(crate) fn apply_any_file(&mut self, path: &Path) -> Result<Vec<u64>, ReadError> {
        self.apply_toml(&read_text(path)?, path, path.parent().unwrap_or(Path::new("")))
    }

    /// The same for a text from the file `path`, whose paths are relative to `folder`.
    pub(crate) fn apply_toml(
        &mut self,
        text: &str,
        path: &Path,
        folder: &Path,
    ) -> Result<Vec<u64>, ReadError> {
        let file = TomlFile { text, path, folder };
        let syntax =
            "`orograph settings` prints a file to start from, and `orograph record -o tour.toml` a tour";
        let table = DeTable::parse(text).map_err(|error| {
            file.error_at(error.span().map_or(0, |span| span.start), error.message(), syntax)
        })?;
        if let Some(version) =
            table.get_ref().get("version").filter(|version| text[version.span()] != *VERSION)
        {
            let problem = format!(
                "this file is of version {}, and this Orograph reads version {VERSION}",
                &text[version.span()]
            );
            return Err(file.error_at(version.span().start, problem, "use a newer Orograph"));
        }

        let mut lines = Vec::new();
        for (section, values) in table.get_ref() {
            let start = section.span().start;
            match (&**section.get_ref(), values.get_ref()) {
                ("version", _) => {}
                ("keyframe", _) => (self.keyframes, lines) = tour_file::read(values, file)?,
                (_, DeValue::Table(values)) => {
                    for (key, value) in values {
                        self.apply_value(&format!("{section}.{key}"), value.get_ref(), folder)
                            .map_err(|error| file.error_at(key.span().start, error.problem, error.remedy))?;
                    }
                }
                (_, DeValue::Array(items)) if items.iter().any(|item| item.get_ref().is_table()) => {
                    let remedy = "each stop of a tour begins with [[keyframe]]";
                    return Err(file.error_at(start, format!("there is no list called `{section}`"), remedy));
                }
                _ => {
                    return Err(file.error_at(
                        start,
                        format!("`{section}` is outside any [section]"),
                        syntax,
                    ));
                }
            }
        }
        Ok(lines)
    }

    pub(crate) fn apply_value(
        &mut self,
        key: &str,
        value: &DeValue,
        folder: &Path,
    ) -> Result<(), SettingError> {
        let text_of = |value: &DeValue| match value {
            DeValue::String(text) if PATH_KEYS.contains(&key) && !text.is_empty() => {
                Some(folder.join(&**text).to_string_lossy().into())
            }
            _ => text_of(value),
        };
        let field = self.field(key)?;
        let wrong =
            SettingError::wrong_value(key, &format!("this {}", value.type_str()), &field.control.accepts());
        if let (Control::List(list), DeValue::Array(items)) = (field.control, value) {
            list.set_items(
                items.iter().map(|item| text_of(item.get_ref())).collect::<Option<_>>().ok_or(wrong)?,
            );
            return Ok(());
        }
        self.set(key, &text_of(value).ok_or(wrong)?)
    }

    /// Every setting with its value, its help and what it may be, and the keyframes, as a file that can be read back.
    pub fn to_toml(&self) -> String {
        let mut toml = format!("version = {VERSION}\n");
        for (section, help, fields) in self.clone().sections() {
            _ = write!(toml, "\n# {help}\n[{section}]\n");
            for field in fields {
                let has_limits =
                    matches!(field.control, Control::Number(..) | Control::Count(..) | Control::Choice(_));
                let limits =
                    if has_limits { format!("  # {}", field.control.accepts()) } else { String::new() };
                _ = write!(
                    toml,
                    "# {}\n{} = {}{limits}\n",
                    field.help,
                    field.key,
                    written(field.control.value())
                );
            }
        }
        toml + &tour_file::written_keyframes(&self.keyframes)
    }
}

/// A single value as text.
pub fn text_of(value: &DeValue) -> Option<String> {
    match value {
        DeValue::String(text) => Some(text.to_string()),
        DeValue::Integer(number) => Some(number.to_string()),
        DeValue::Float(number) => Some(number.to_string()),
        DeValue::Boolean(flag) => Some(flag.to_string()),
        _ => None,
    }
}

/// A value as TOML has it.
pub fn written(value: Value) -> String {
    match value {
        // As a double, it would show the digits that it lacks.
        Value::Number(number) => format!("{number:?}"),
        value => toml::Value::try_from(value).expect("TOML has every kind of value").to_string(),
    }
}
