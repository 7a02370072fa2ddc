//! How each of the two tables is read, apart from its columns.

use bevy_egui::egui::{self, Ui};
use orograph_atlas::Opening;
use orograph_formats::{Decimal, Direction, Format, Header, InputSettings, Previews};

use super::choices::Chooser;
use super::roles::{Tables, forget_edge_roles, forget_node_roles};
use crate::widgets;

const AUTOMATIC: &str = "Automatic";
const LIST_HEIGHT: f32 = 300.0;
const DELIMITERS: [(&str, &str); 6] =
    [(AUTOMATIC, ""), ("Comma", ","), ("Semicolon", ";"), ("Tab", "tab"), ("Space", "space"), ("Bar", "|")];
const ENCODINGS: [(&str, &str); 9] = [
    (AUTOMATIC, ""),
    ("UTF-8", "utf-8"),
    ("Western", "windows-1252"),
    ("Central European", "windows-1250"),
    ("Cyrillic", "windows-1251"),
    ("Chinese (GBK)", "gbk"),
    ("Chinese (Big5)", "big5"),
    ("Japanese", "shift_jis"),
    ("Korean", "euc-kr"),
];

fn headers(data: &str) -> [(&str, Header); 2] {
    [("Headings", Header::Yes), (data, Header::No)]
}

fn header_of(has_header: bool) -> Header {
    if has_header { Header::Yes } else { Header::No }
}

/// Some names, after the choice that leaves it to the reader.
fn or_automatic(names: &[String]) -> Vec<(&str, &str)> {
    [(AUTOMATIC, "")].into_iter().chain(names.iter().map(|name| (name.as_str(), name.as_str()))).collect()
}

pub fn of_edges(ui: &mut Ui, previews: &Previews, chooser: &mut Chooser) {
    let input = chooser.draft.input.clone();
    if previews.members.len() > 1 {
        chooser.setting(ui, "File", &&*input.member, &or_automatic(&previews.members), |draft, member| {
            // What was chosen for one file says nothing of the next.
            *draft = draft.path.clone().into();
            draft.input.member = member.into();
        });
    }
    let anew = |draft: &mut Opening| {
        forget_edge_roles(draft);
        draft.input.header = Header::Auto;
    };
    if let Ok(Some(preview)) = &previews.edges {
        let shapes = [
            ("An edge", Format::EdgeList),
            ("Neighbours", Format::AdjacencyList),
            ("Matrix row", Format::Matrix),
        ];
        chooser.setting(ui, "A row is", &preview.shape, &shapes, |draft, shape| {
            forget_edge_roles(draft);
            draft.input.format = shape;
        });
        if preview.shape == Format::EdgeList {
            chooser.setting(
                ui,
                "First row",
                &header_of(preview.has_header),
                &headers("An edge"),
                |draft, header| {
                    forget_edge_roles(draft);
                    draft.input.header = header;
                    [draft.input.source, draft.input.target] =
                        preview.ends.map(|end| format!("column{}", end + 1));
                },
            );
        }
        match &preview.sample.sheets[..] {
            [] => chooser.setting(ui, "Delimiter", &&*input.delimiter, &DELIMITERS, |draft, delimiter| {
                anew(draft);
                draft.input.delimiter = delimiter.into();
            }),
            [_] => {}
            sheets => chooser.setting(ui, "Sheet", &&*input.sheet, &or_automatic(sheets), |draft, sheet| {
                anew(draft);
                draft.input.sheet = sheet.into();
            }),
        }
    }
    let directions =
        [("As in the file", Direction::Auto), ("Directed", Direction::Yes), ("Undirected", Direction::No)];
    chooser.setting(ui, "Direction", &input.directed, &directions, |draft, direction| {
        draft.input.directed = direction
    });
    let id = ui.id().with("more");
    let mut shows_more = ui.data(|data| data.get_temp(id)).unwrap_or(false);
    ui.toggle_value(&mut shows_more, "More options");
    ui.data_mut(|data| data.insert_temp(id, shows_more));
    if shows_more {
        ui.end_row();
        let decimals = [(AUTOMATIC, Decimal::Auto), ("1,234.5", Decimal::Point), ("1.234,5", Decimal::Comma)];
        chooser.setting(ui, "Decimal separator", &input.decimal, &decimals, |draft, decimal| {
            draft.input.decimal = decimal
        });
        chooser.setting(ui, "Text encoding", &&*input.encoding, &ENCODINGS, |draft, encoding| {
            draft.input.encoding = encoding.into()
        });
        let formats =
            Vec::from_iter(Format::NAMES.iter().filter_map(|&name| Some((name, Format::named(name)?))));
        chooser.setting(ui, "File format", &input.format, &formats, |draft, format| {
            anew(draft);
            draft.input.format = format;
        });
    }
}

pub fn of_nodes(ui: &mut Ui, previews: &Previews, tables: &Tables, chooser: &mut Chooser) {
    let input = chooser.draft.input.clone();
    if previews.members.len() > 1 && input.node_table.is_empty() {
        let members = [&or_automatic(&previews.members)[..], &[("None", "none")]].concat();
        chooser.setting(ui, "Node table: File", &&*input.node_member, &members, |draft, member| {
            forget_node_roles(draft);
            draft.input.node_member = member.into();
        });
    }
    let own_sheets = previews.edges.iter().flatten().map(|preview| &preview.sample.sheets);
    let sheets = previews.nodes.iter().flatten().map(|nodes| &nodes.sample.sheets).chain(own_sheets).next();
    if let Some(sheets) = sheets.filter(|sheets| sheets.len() > 1) {
        chooser.setting(
            ui,
            "Node table: Sheet",
            &&*input.node_sheet,
            &or_automatic(sheets),
            |draft, sheet| {
                forget_node_roles(draft);
                draft.input.node_sheet = sheet.into();
            },
        );
    }
    let Some(nodes) = tables.nodes else { return };
    chooser.setting(
        ui,
        "Node table: First row",
        &header_of(nodes.has_header),
        &headers("A node"),
        |draft, header| {
            forget_node_roles(draft);
            draft.input.node_header = header;
        },
    );
    if sheets.is_none_or(Vec::is_empty) {
        chooser.setting(
            ui,
            "Node table: Delimiter",
            &&*input.node_delimiter,
            &DELIMITERS,
            |draft, delimiter| {
                forget_node_roles(draft);
                draft.input.node_delimiter = delimiter.into();
            },
        );
    }
    ui.add_space(6.0);
    widgets::checkbox(ui, &mut chooser.draft.input.keep_isolated, "Keep nodes without edges");
}

/// Lists the members of an archive, when the reader could not tell which is the graph.
pub fn ask_for_member(ui: &mut Ui, members: &[String], input: &mut InputSettings) {
    ui.label("This archive has several files. Which one is the graph?");
    let row_height = ui.spacing().interact_size.y;
    egui::ScrollArea::vertical().max_height(LIST_HEIGHT).show_rows(
        ui,
        row_height,
        members.len(),
        |ui, shown| {
            for member in &members[shown] {
                if ui.add(egui::Button::new(member).truncate()).clicked() {
                    input.member.clone_from(member);
                }
            }
        },
    );
}
