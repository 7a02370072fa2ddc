//! GraphML, with nested graphs as groups and the labels, positions and colours that yEd writes.
//! Entities other than XML's own five are refused, so nothing is ever fetched or expanded.

use foldhash::HashMap;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::builder::Builder;
use crate::columns::{Declared, RawColumn};
use crate::error::{CUT_SHORT, Fault, Parsed, quoted};
use crate::text::Text;

const SYNTAX: &str = "mend the XML, or export the file again";
const DEEPEST: usize = 512;

/// What an open element is to the reader.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Element {
    Root,
    Key,
    KeyDefault,
    Graph {
        directed: bool,
        group: Option<u32>,
    },
    Node(u32),
    Edge(u32),
    /// A value for `Parser::key`.
    Data(Owner),
    /// Another tool's markup inside the data of a node.
    Markup(u32),
    NodeLabel(u32),
    Skipped,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Owner {
    Node(u32),
    Edge(u32),
}

#[derive(Default)]
struct Key {
    name: String,
    domain: String,
    declared: Declared,
    is_markup: bool,
}

struct Parser<'b> {
    builder: &'b mut Builder,
    keys: HashMap<String, Key>,
    open: Vec<Element>,
    /// The id of the open `<key>`, or the key of the open `<data>`.
    key: String,
    content: String,
    /// The node that last got each of a label, a position and a colour from markup. Groups list
    /// their open look first, then their closed one.
    marked: [Option<u32>; 3],
    seen_graph: bool,
    line: u64,
}

pub fn read(text: &mut Text, builder: &mut Builder) -> Parsed<()> {
    let mut reader = Reader::from_reader(text);
    reader.config_mut().expand_empty_elements = true;
    let (keys, key, content) = Default::default();
    let mut parser = Parser {
        builder,
        keys,
        open: Vec::new(),
        key,
        content,
        marked: [None; 3],
        seen_graph: false,
        line: 1,
    };
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        parser.line = reader.get_ref().line();
        match reader.read_event_into(&mut buffer).map_err(|error| parser.xml_fault(error))? {
            Event::Start(tag) => parser.open(&tag)?,
            Event::End(_) => parser.close()?,
            Event::Text(content) => parser.append(&content),
            Event::CData(content) => parser.append(&content),
            Event::GeneralRef(entity) => parser.append_entity(&entity)?,
            Event::Eof if parser.open.is_empty() => return Ok(()),
            Event::Eof => {
                return Err(Fault::at(
                    reader.get_ref().last_line(),
                    "the file ends inside an element",
                    CUT_SHORT,
                ));
            }
            _ => {}
        }
    }
}

impl Parser<'_> {
    fn xml_fault(&self, error: impl Into<quick_xml::Error>) -> Fault {
        match error.into() {
            quick_xml::Error::Io(error) => Fault::within(&error, self.line),
            error => Fault::at(self.line, error.to_string(), SYNTAX),
        }
    }

    /// The trimmed values of the wanted attributes; empty where one is missing.
    fn attributes<const N: usize>(&self, tag: &BytesStart, wanted: [&str; N]) -> Parsed<[String; N]> {
        let mut values = [const { String::new() }; N];
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|error| self.xml_fault(error))?;
            if let Some(index) = wanted.iter().position(|&name| name == attribute.key.0) {
                let value = attribute
                    .normalized_value(XmlVersion::Implicit1_0)
                    .map_err(|error| self.xml_fault(error))?;
                values[index] = value.trim().into();
            }
        }
        Ok(values)
    }

    fn open(&mut self, tag: &BytesStart) -> Parsed<()> {
        if self.open.len() == DEEPEST {
            return Err(Fault::at(
                self.line,
                format!("elements are nested more than {DEEPEST} deep"),
                SYNTAX,
            ));
        }
        let element = match (self.open.last().copied(), tag.local_name().as_ref()) {
            (None, "graphml") => Element::Root,
            (None, other) => {
                return Err(Fault::at(
                    self.line,
                    format!("expected <graphml>, found {}", quoted(other)),
                    SYNTAX,
                ));
            }
            (Some(Element::Root), "key") => self.open_key(tag)?,
            (Some(Element::Key), "default") => Element::KeyDefault,
            (Some(Element::Root), "graph") if self.seen_graph => {
                self.skip("graphs after the first were skipped")
            }
            (Some(Element::Root | Element::Edge(_)), "graph") => self.open_graph(tag, None)?,
            (Some(Element::Node(entry)), "graph") => self.open_graph(tag, Some(entry))?,
            (Some(Element::Graph { group, .. }), "node") => self.open_node(tag, group)?,
            (Some(Element::Graph { directed, .. }), "edge") => self.open_edge(tag, directed)?,
            (Some(Element::Graph { .. }), "hyperedge") => self.skip("hyperedges were skipped"),
            (Some(Element::Graph { .. } | Element::Node(_)), "locator") => {
                self.skip("links to other files were not followed")
            }
            (Some(Element::Node(entry)), "data") => self.open_data(tag, Owner::Node(entry))?,
            (Some(Element::Edge(edge)), "data") => self.open_data(tag, Owner::Edge(edge))?,
            (Some(Element::Data(Owner::Node(entry)) | Element::Markup(entry)), _) => {
                self.open_markup(tag, entry)?
            }
            (Some(Element::Root | Element::Node(_)), "node" | "edge") => {
                return Err(Fault::at(self.line, "a node or edge lies outside any <graph>", SYNTAX));
            }
            _ => Element::Skipped,
        };
        if element != Element::Skipped {
            self.content.clear();
        }
        self.open.push(element);
        Ok(())
    }

    fn skip(&mut self, note: &str) -> Element {
        self.builder.report.add(note, 1, format_args!("line {}", self.line));
        Element::Skipped
    }

    fn open_key(&mut self, tag: &BytesStart) -> Parsed<Element> {
        let [id, name, domain, kind, markup] =
            self.attributes(tag, ["id", "attr.name", "for", "attr.type", "yfiles.type"])?;
        let declared = match kind.as_str() {
            "int" | "long" | "float" | "double" | "short" => Declared::Number,
            "boolean" => Declared::Flag,
            "" => Declared::Nothing,
            _ => Declared::Text,
        };
        let name = if name.is_empty() { id.clone() } else { name };
        self.keys.insert(id.clone(), Key { name, domain, declared, is_markup: !markup.is_empty() });
        self.key = id;
        Ok(Element::Key)
    }

    fn open_graph(&mut self, tag: &BytesStart, group: Option<u32>) -> Parsed<Element> {
        self.seen_graph = true;
        let [default] = self.attributes(tag, ["edgedefault"])?;
        Ok(Element::Graph { directed: default.eq_ignore_ascii_case("directed"), group })
    }

    fn open_node(&mut self, tag: &BytesStart, group: Option<u32>) -> Parsed<Element> {
        let [id] = self.attributes(tag, ["id"])?;
        if id.is_empty() {
            return Err(Fault::at(self.line, "a node has no id", "give every node an id"));
        }
        let entry = self.builder.declare(&id, self.line)?;
        if let Some(group) = group {
            self.builder.nest(entry, group, self.line);
        }
        Ok(Element::Node(entry))
    }

    fn open_edge(&mut self, tag: &BytesStart, default: bool) -> Parsed<Element> {
        let [source, target, directed] = self.attributes(tag, ["source", "target", "directed"])?;
        let directed = if directed.is_empty() {
            default
        } else {
            directed == "1" || directed.eq_ignore_ascii_case("true")
        };
        self.builder.add_edge_by_id([&source, &target], directed, self.line).map(Element::Edge)
    }

    fn open_data(&mut self, tag: &BytesStart, owner: Owner) -> Parsed<Element> {
        [self.key] = self.attributes(tag, ["key"])?;
        if !self.keys.contains_key(&self.key) {
            self.builder.report.add("data keys that are never declared became columns", 1, quoted(&self.key));
            self.keys.insert(self.key.clone(), Key { name: self.key.clone(), ..Key::default() });
        }
        Ok(Element::Data(owner))
    }

    fn open_markup(&mut self, tag: &BytesStart, entry: u32) -> Parsed<Element> {
        let mut is_first = |kind: usize| self.marked[kind].replace(entry) != Some(entry);
        match tag.local_name().as_ref() {
            "NodeLabel" => return Ok(Element::NodeLabel(entry)),
            "Geometry" if is_first(1) => {
                let box_values = self.attributes(tag, ["x", "y", "width", "height"])?;
                let [x, y, width, height] = box_values.map(|value| value.parse::<f64>().unwrap_or(0.0));
                for (name, value) in [("x", x + width / 2.0), ("y", y + height / 2.0)] {
                    self.builder.node_columns.set(name, entry, &value.to_string(), self.line)?;
                }
            }
            "Fill" if is_first(2) => {
                let [colour] = self.attributes(tag, ["color"])?;
                self.builder.node_columns.set("color", entry, &colour, self.line)?;
            }
            _ => {}
        }
        Ok(Element::Markup(entry))
    }

    fn append(&mut self, content: &str) {
        if matches!(self.open.last(), Some(Element::Data(_) | Element::KeyDefault | Element::NodeLabel(_))) {
            self.content.push_str(content);
        }
    }

    fn append_entity(&mut self, entity: &BytesRef) -> Parsed<()> {
        if let Some(character) = entity.resolve_char_ref().map_err(|error| self.xml_fault(error))? {
            self.append(character.encode_utf8(&mut [0; 4]));
            return Ok(());
        }
        let unknown = || {
            Fault::at(
                self.line,
                format!("the entity {} is not one of XML's own", quoted(entity)),
                "write out its text",
            )
        };
        let resolved = resolve_predefined_entity(entity).ok_or_else(unknown)?;
        self.append(resolved);
        Ok(())
    }

    fn close(&mut self) -> Parsed<()> {
        let Self { builder, content, line, .. } = self;
        let (line, key) = (*line, self.keys.get(&self.key).filter(|key| !key.is_markup));
        fn column<'a>(
            builder: &'a mut Builder,
            of_nodes: bool,
            key: &Key,
            line: u64,
        ) -> Parsed<&'a mut RawColumn> {
            let column = if of_nodes { &mut builder.node_columns } else { &mut builder.edge_columns }
                .named(&key.name, line)?;
            column.declared = key.declared;
            Ok(column)
        }
        match (self.open.pop(), key) {
            (Some(Element::Data(Owner::Node(entry))), Some(key)) => {
                column(builder, true, key, line)?.set(entry, content, line)
            }
            (Some(Element::Data(Owner::Edge(edge))), Some(key)) => {
                column(builder, false, key, line)?.set(edge, content, line)
            }
            (Some(Element::KeyDefault), Some(key)) => {
                for domain in ["node", "edge"]
                    .into_iter()
                    .filter(|&domain| [domain, "all", ""].contains(&key.domain.as_str()))
                {
                    column(builder, domain == "node", key, line)?.default = content.trim().into();
                }
            }
            (Some(Element::NodeLabel(entry)), _) => {
                if !content.trim().is_empty() && self.marked[0].replace(entry) != Some(entry) {
                    builder.node_columns.set("label", entry, content, line)?;
                }
                content.clear();
            }
            _ => {}
        }
        Ok(())
    }
}
