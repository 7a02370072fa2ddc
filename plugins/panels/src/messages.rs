//! Puts errors and notes, which are written for the command line, into the words of the window.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use bevy_egui::egui::{self, RichText, Ui};
use orograph_atlas::Settings;

/// The flags that stand for a setting.
const FLAGS: [(&str, &str); 2] = [("--format", "input.format"), ("--layout", "layout.method")];

/// The title of every setting, by `section.key`.
static TITLES: LazyLock<BTreeMap<String, &'static str>> = LazyLock::new(|| {
    let mut settings = Settings::default();
    let fields = settings.sections().into_iter().flat_map(|(section, _, fields)| {
        fields.into_iter().map(move |field| (format!("{section}.{}", field.key), field.title))
    });
    fields.collect()
});

/// Whether a text is the key of a cluster, which means nothing to a reader.
pub fn is_cluster_key(text: &str) -> bool {
    text.strip_prefix('@')
        .is_some_and(|digits| digits.len() == 16 && digits.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

/// A message with titles in place of flags and keys. What it quotes from the user stays as it is.
pub fn reworded(message: &str) -> String {
    let part = |(place, part): (usize, &str)| match place % 2 {
        0 => Vec::from_iter(part.split('\n').map(with_titles)).join("\n"),
        _ if is_cluster_key(part) => "“…”".into(),
        _ => format!("“{part}”"),
    };
    message.split('`').enumerate().map(part).collect()
}

fn with_titles(text: &str) -> String {
    let (mut words, mut result) = (text.split(' ').peekable(), Vec::<String>::new());
    while let Some(word) = words.next() {
        let mut word = word.to_owned();
        let flag = FLAGS.into_iter().find(|(flag, _)| word.starts_with(flag));
        if let Some((flag, key)) = flag {
            let is_value =
                |next: &&str| word == flag && next.starts_with(|first: char| first.is_ascii_lowercase());
            word = words.next_if(is_value).map_or(word.replace(flag, key), |value| format!("{key}={value}"));
        } else if word == "--set" {
            // Two in a row are one piece of advice.
            result.extend(
                result
                    .last()
                    .is_some_and(|last| last.contains('“') && !last.ends_with([':', ',', ';']))
                    .then(|| "and".into()),
            );
            continue;
        } else if word.starts_with("--size") {
            word.replace_range(..2, "");
        }
        // A value in quotes may have spaces.
        while word.matches("='").count() == 1
            && word.matches('\'').count() == 1
            && let Some(next) = words.next()
        {
            word = format!("{word} {next}");
        }
        let follows_set = result.last().is_some_and(|last| last == "set");
        result.push(with_title(&word, follows_set).unwrap_or(word));
    }
    result.join(" ")
}

/// A word that is a key or `key=value`, with the title instead.
fn with_title(word: &str, follows_set: bool) -> Option<String> {
    let bare = word.trim_end_matches([',', ';', ':', ')', '.']);
    let (key, value) = bare.split_once('=').unwrap_or((bare, ""));
    let value = match value.trim_matches('\'') {
        "" | "NAME" => String::new(),
        value => {
            let value = match value {
                "true" => "on",
                "false" => "off",
                key if is_cluster_key(key) => "its cluster",
                other => other,
            };
            format!(" {}to {value}", if follows_set { "" } else { "set " })
        }
    };
    Some(format!("“{}”{value}{}", TITLES.get(key)?, &word[bare.len()..]))
}

/// Shows an error: what is wrong, and under it what to do.
pub fn error(ui: &mut Ui, error: &impl ToString) {
    let message = reworded(&error.to_string());
    let (problem, remedy) = message.split_once('\n').unwrap_or((&message, ""));
    ui.add(
        egui::Label::new(RichText::new(problem).color(ui.visuals().error_fg_color)).wrap().selectable(true),
    );
    if !remedy.is_empty() {
        ui.add(egui::Label::new(remedy).wrap());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_and_keys_become_titles_and_the_users_words_stay() {
        for (message, expected) in [
            ("else set input.weight=none", "else set “Weight column” to none"),
            (
                "name two columns with --set layout.x=NAME --set layout.y=NAME; none",
                "name two columns with “X or longitude column” and “Y or latitude column”; none",
            ),
            ("for an edge list use --format edgelist", "for an edge list use “File format” set to edgelist"),
            ("check it, and its --format", "check it, and its “File format”"),
            ("read with: --set input.source='a b'", "read with: “Source column” set to a b"),
            (
                "path.from: no node is called `--set path.to`\nlook again",
                "“Start of the path”: no node is called “--set path.to”\nlook again",
            ),
            ("no cluster `@00000000000000ab`", "no cluster “…”"),
        ] {
            assert_eq!(reworded(message), expected);
        }
    }

    #[test]
    fn no_message_of_a_stage_keeps_a_flag() {
        let files = ["../../crates", "../record"].into_iter().flat_map(walkdir::WalkDir::new).flatten();
        let is_source = |path: &std::path::Path| {
            path.extension() == Some("rs".as_ref()) && path.iter().any(|part| part == "src")
        };
        let mut count = 0;
        for file in files.filter(|file| is_source(file.path())) {
            let code = std::fs::read_to_string(file.path())
                .unwrap()
                .replace("\\n", "\n")
                .replace("{key}", "input.sheet");
            let has_flag = |text: &str| {
                ["--set", "--format", "--layout", "--size", "--focus"].iter().any(|flag| text.contains(flag))
            };
            let lines = code
                .lines()
                .filter(|line| !line.trim_start().starts_with("//") && !line.contains("unless_advised"));
            for text in lines.flat_map(|line| line.split('"')).filter(|text| has_flag(text)) {
                count += 1;
                assert!(!has_flag(&reworded(text)), "{text} in {}", file.path().display());
            }
        }
        assert!(count > 20);
    }

    #[test]
    fn titles_differ_and_spell_colour_one_way() {
        let titles = std::collections::BTreeSet::from_iter(TITLES.values());
        assert!(
            titles.len() == TITLES.len()
                && titles.iter().all(|title| !title.to_lowercase().contains("color"))
        );
    }
}
