//! Groups from a node column: one that names each node's parent, or one that holds its path.

use orograph_graph::Texts;

use super::Builder;
use crate::error::{Parsed, quoted};
use crate::{InputSettings, limits, number, time};

const PARENT_NAMES: &[&str] = &["parent", "parent_id", "parentid", "parent id", "pid"];
const PATH_NAMES: &[&str] = &["path", "hierarchy"];
const SEPARATORS: &[&str] = &["::", "/", "\\", ">", "|", ";", ":", "."];

/// Whether most of some cells have parts, and begin alike as the paths through a hierarchy do.
pub fn look_like_paths<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let cells = Vec::from_iter(cells.filter(|cell| !cell.is_empty()));
    let distinct = foldhash::HashSet::from_iter(cells.iter().copied());
    let is_other = |cell: &&str| number::is_any(cell) || time::is_date(cell) || cell.contains("://");
    let divides = |separator: &&str| {
        let firsts = Vec::from_iter(
            distinct
                .iter()
                .filter_map(|cell| Some(cell.trim_start_matches(separator).split_once(separator)?.0)),
        );
        10 * firsts.len() >= 7 * distinct.len()
            && 2 * foldhash::HashSet::from_iter(&firsts).len() <= firsts.len()
    };
    distinct.len() > 1 && !cells.iter().any(is_other) && SEPARATORS.iter().any(divides)
}

fn parts_of<'a>(path: &'a str, separator: &str) -> impl Iterator<Item = &'a str> {
    path.split(separator).map(str::trim).filter(|part| !part.is_empty())
}

/// How many first parts all paths share. Empty ones do not count.
fn common_depth(paths: &Texts, separator: &str) -> usize {
    let mut filled = paths.iter().filter(|path| parts_of(path, separator).next().is_some());
    let Some(first) = filled.next() else { return 0 };
    let shared =
        |path| parts_of(path, separator).zip(parts_of(first, separator)).take_while(|(a, b)| a == b).count();
    filled.map(shared).min().unwrap_or(0)
}

impl Builder {
    pub(super) fn nest_by_columns(&mut self, settings: &InputSettings) -> Parsed<()> {
        let is_free = self.guesses_hierarchy && self.nestings.is_empty();
        let is_named = |name: &String| !["", "none"].contains(&name.as_str());
        let guesses = is_free && !is_named(&settings.parent) && !is_named(&settings.group_path);
        if let Some((name, parents, line)) =
            self.column(&settings.parent, "input.parent", PARENT_NAMES, guesses)?
        {
            self.nestings.clear();
            for (entry, parent) in (0..).zip(parents.iter()) {
                // Spreadsheets turn a column of whole numbers into floats once it has a gap.
                let parent =
                    parent.strip_suffix(".0").filter(|whole| self.find(whole).is_some()).unwrap_or(parent);
                let is_none = number::is_missing(parent)
                    || parent.eq_ignore_ascii_case("nan")
                    || parent == self.id(entry);
                if !is_none {
                    let group = self.introduce(parent, line)?;
                    self.nest(entry, group, line);
                }
            }
            self.node_columns.remove(&name);
            self.note_hierarchy(&name, guesses, "parent");
            self.roles.parent = Some(name);
        } else if let Some((name, paths, line)) =
            self.column(&settings.group_path, "input.group_path", PATH_NAMES, guesses)?
        {
            self.nestings.clear();
            self.nest_by_paths(&paths, &settings.group_separator, settings.skip_common_groups, line)?;
            self.note_hierarchy(&name, guesses, "group_path");
            self.roles.path = Some(name);
        }
        Ok(())
    }

    /// Whether a node column is set as the hierarchy, or called like one.
    pub fn has_hierarchy_column(&self, settings: &InputSettings) -> bool {
        let is_set = [&settings.parent, &settings.group_path]
            .iter()
            .any(|name| !["", "none"].contains(&name.as_str()));
        is_set || PARENT_NAMES.iter().chain(PATH_NAMES).any(|name| self.node_columns.find(name).is_some())
    }

    /// The name, the values and the first line of the column that a setting names, or else of a usual one.
    fn column(
        &self,
        chosen: &str,
        key: &str,
        usual: &[&str],
        guesses: bool,
    ) -> Parsed<Option<(String, Texts, u64)>> {
        let column = match chosen {
            "none" => None,
            "" => usual.iter().filter(|_| guesses).find_map(|name| self.node_columns.find(name)),
            "id" if self.node_columns.find("id").is_none() => {
                return Ok(Some(("id".into(), self.ids.texts.clone(), 1)));
            }
            name => Some(self.node_columns.chosen(name, key)?),
        };
        self.node_columns.check_filling(self.entry_count(), self.implied[0])?;
        Ok(column.map(|column| {
            (
                column.name.clone(),
                column.spread(self.entry_count(), Some).into_iter().collect(),
                column.first_line,
            )
        }))
    }

    fn note_hierarchy(&mut self, name: &str, is_guess: bool, kind: &str) {
        let message = format!("a node column was taken as the hierarchy; else set input.{kind}=none");
        self.report.add(&message, usize::from(is_guess && !self.nestings.is_empty()), quoted(name));
    }

    /// Puts each entry into the groups along its path. If no two paths are equal, each ends with the
    /// name of its own node. Without a separator, the first that is common is taken, since names
    /// of files have dots too.
    pub fn nest_by_paths(
        &mut self,
        paths: &Texts,
        separator: &str,
        skips_common: bool,
        line: u64,
    ) -> Parsed<()> {
        let count_with =
            |separator: &&&str| paths.iter().take(1000).filter(|path| path.contains(**separator)).count();
        let separator = if separator.is_empty() {
            let most = SEPARATORS.iter().map(|separator| count_with(&separator)).max().unwrap_or(0);
            SEPARATORS.iter().find(|separator| 2 * count_with(separator) >= most).unwrap_or(&"/")
        } else {
            separator
        };
        let mut seen = foldhash::HashSet::default();
        let ends_in_node = paths.iter().filter(|path| !path.is_empty()).all(|path| seen.insert(path));
        let skipped = if skips_common { common_depth(paths, separator) } else { 0 };
        for (entry, path) in (0..).zip(paths.iter()) {
            let parts = || parts_of(path, separator).skip(skipped);
            let depth = parts().count().saturating_sub(ends_in_node.into());
            limits::check_depth(depth + 1, "the parts of a path", line)?;
            let mut around: Option<u32> = None;
            for part in parts().take(depth) {
                // No id from a file of text begins with a zero byte.
                let (id, known) = (format!("\0{around:?}/{part}"), self.entry_count());
                let group = self.introduce(&id, line)?;
                if self.entry_count() > known {
                    self.name_group(group, part);
                    around.into_iter().for_each(|around| self.nest(group, around, line));
                }
                around = Some(group);
            }
            around.into_iter().for_each(|around| self.nest(entry, around, line));
        }
        Ok(())
    }
}
