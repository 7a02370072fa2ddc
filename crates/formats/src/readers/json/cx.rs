//! Cytoscape Exchange, CX and CX2: a list of aspects, each of which may come in several fragments and in any order.

use foldhash::HashMap;

use super::stream::{Kind, Stream};
use crate::builder::Builder;
use crate::columns::{Declared, RawColumns};
use crate::error::{Fault, Parsed, quoted};
use crate::readers::record::Record;
use crate::text::Text;

const SYNTAX: &str = "export the network again";

struct Parser<'b> {
    builder: &'b mut Builder,
    /// CX2's names of attributes by their aliases, for nodes and for edges.
    names: [HashMap<String, String>; 2],
    edges: HashMap<String, u32>,
    /// Attributes that came before their edges.
    waiting: Vec<Record>,
}

pub fn read(text: &mut Text, builder: &mut Builder) -> Parsed<()> {
    let (names, edges, waiting) = Default::default();
    let (mut parser, mut stream, mut record) =
        (Parser { builder, names, edges, waiting }, Stream::new(text), Record::default());
    stream.items(|stream| {
        stream.members(|stream, aspect| match (aspect, stream.peek()?) {
            ("attributeDeclarations", Kind::Array) => stream.items(|stream| parser.declare(stream)),
            (
                "nodes" | "edges" | "nodeAttributes" | "edgeAttributes" | "cartesianLayout" | "cyGroups"
                | "status",
                Kind::Array,
            ) => stream
                .items(|stream| stream.record(&mut record).and_then(|()| parser.add(aspect, &mut record))),
            _ => stream.skip(),
        })
    })?;
    stream.finish()?;
    for record in std::mem::take(&mut parser.waiting) {
        if !parser.describe_edges(&record)? {
            parser.builder.report.add(
                "attributes of edges that do not exist were skipped",
                1,
                format_args!("line {}", record.line),
            );
        }
    }
    builder.node_columns.flip_y();
    Ok(())
}

fn declared(kind: &str) -> Declared {
    if kind.is_empty() { Declared::Text } else { Declared::of_xml_type(kind) }
}

/// The column of an attribute. The user's own x and y make way for those of the drawing.
fn column_name(name: &str, of_nodes: bool) -> String {
    if of_nodes && ["x", "y"].contains(&name) { format!("{name}_2") } else { name.into() }
}

/// Sets CX's attribute `n` to `v` in some rows.
fn set_named(record: &Record, rows: &[u32], columns: &mut RawColumns, of_nodes: bool) -> Parsed<()> {
    let (name, value) = (record.get("n").unwrap_or(""), Vec::from_iter(record.all("v")).join("; "));
    if rows.len() > 1 && value.len() > crate::limits::LONGEST_KEY_BYTES {
        return Err(Fault::at(record.line, "one long value is given to several nodes or edges", SYNTAX));
    } else if !name.is_empty() && name != "selected" {
        let column = columns.named(&column_name(name, of_nodes), record.line)?;
        column.declared = record.get("d").map_or(Declared::Nothing, declared);
        rows.iter().for_each(|&row| column.set(row, &value, record.line));
    }
    Ok(())
}

impl Parser<'_> {
    fn columns(&mut self, class: usize) -> &mut RawColumns {
        if class == 0 { &mut self.builder.node_columns } else { &mut self.builder.edge_columns }
    }

    /// CX2's types, aliases and defaults.
    fn declare(&mut self, stream: &mut Stream) -> Parsed<()> {
        let mut record = Record::default();
        stream.members(|stream, owner| {
            let Some(class) = ["nodes", "edges"].iter().position(|known| *known == owner) else {
                return stream.skip();
            };
            stream.members(|stream, name| {
                stream.record(&mut record)?;
                let column = self.columns(class).named(&column_name(name, class == 0), record.line)?;
                column.declared = declared(record.get("d").unwrap_or(""));
                column.default = Vec::from_iter(record.all("v")).join("; ");
                let name = column.name.clone();
                self.names[class].extend(record.get("a").map(|alias| (alias.into(), name)));
                Ok(())
            })
        })
    }

    fn add(&mut self, aspect: &str, record: &mut Record) -> Parsed<()> {
        let line = record.line;
        let needed = |key: &str| {
            let lacking = || Fault::at(line, format!("an element of `{aspect}` has no `{key}`"), SYNTAX);
            record
                .get(key)
                .or(record.get(&format!("@{key}")))
                .filter(|value| !value.is_empty())
                .ok_or_else(lacking)
        };
        match aspect {
            "nodes" => {
                let entry = self.builder.declare(needed("id")?, line)?;
                self.set_own(0, entry, record, &[("n", "name"), ("r", "represents"), ("x", "x"), ("y", "y")])
            }
            "edges" => {
                let edge = self.builder.add_edge_by_id([needed("s")?, needed("t")?], false, line)?;
                self.edges.extend(record.get("@id").map(|id| (id.into(), edge)));
                self.set_own(1, edge, record, &[("i", "interaction")])
            }
            "cartesianLayout" => {
                let entry = self.builder.mention(needed("node")?, line)?;
                self.set_own(0, entry, record, &[("x", "x"), ("y", "y")])
            }
            "nodeAttributes" => {
                let entries: Vec<u32> =
                    record.all("po").map(|id| self.builder.mention(id, line)).collect::<Parsed<_>>()?;
                set_named(record, &entries, &mut self.builder.node_columns, true)
            }
            "edgeAttributes" => {
                let is_early = !self.describe_edges(record)?;
                self.waiting.extend(is_early.then(|| std::mem::take(record)));
                Ok(())
            }
            "cyGroups" => {
                let group = self.builder.mention(needed("id")?, line)?;
                self.builder.name_group(group, record.get("n").or(record.get("name")).unwrap_or(""));
                record.all("nodes").try_for_each(|id| {
                    self.builder.mention(id, line).map(|member| self.builder.nest(member, group, line))
                })
            }
            _ if record.get("success") == Some("false") => Err(Fault::at(
                line,
                format!(
                    "the file says that its export failed: {}",
                    quoted(record.get("error").unwrap_or(""))
                ),
                SYNTAX,
            )),
            _ => Ok(()),
        }
    }

    /// Sets some keys of a node or an edge under longer names, and CX2's values in `v`.
    fn set_own(&mut self, class: usize, row: u32, record: &Record, own: &[(&str, &str)]) -> Parsed<()> {
        for (key, value) in record.joined() {
            let name = match key.strip_prefix("v.") {
                Some("selected") => continue,
                Some(name) => {
                    self.names[class].get(name).cloned().unwrap_or_else(|| column_name(name, class == 0))
                }
                None if let Some((_, name)) = own.iter().find(|(short, _)| *short == key) => (*name).into(),
                None => continue,
            };
            self.columns(class).set(&name, row, &value, record.line)?;
        }
        Ok(())
    }

    /// Sets an attribute if its edges are known, and says whether they were.
    fn describe_edges(&mut self, record: &Record) -> Parsed<bool> {
        let rows: Option<Vec<u32>> = record.all("po").map(|id| self.edges.get(id).copied()).collect();
        rows.map_or(Ok(false), |rows| {
            set_named(record, &rows, &mut self.builder.edge_columns, false).map(|()| true)
        })
    }
}
