//! GraphML, with nested graphs as groups and the labels, positions and colours that yEd writes.

use foldhash::HashMap;

use crate::builder::Builder;
use crate::columns::{Declared, RawColumn};
use crate::error::{Fault, Parsed, quoted};
use crate::readers::xml::{self, Handler, SYNTAX, Tag};
use crate::text::Text;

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
    /// Another tool's markup inside data.
    Markup(Owner),
    Label(Owner),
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
    keys: Vec<Key>,
    /// The place of each key, by its id.
    places: HashMap<String, usize>,
    /// The place of the open `<key>`, or of the key of the open `<data>`.
    key: usize,
    content: String,
    /// What last got each of a label, a position and a colour from markup. Groups list
    /// their open look first, then their closed one.
    marked: [Option<Owner>; 3],
    seen_graph: bool,
    line: u64,
}

pub fn read(text: &mut Text, builder: &mut Builder) -> Parsed<()> {
    let (keys, places, key, content) = Default::default();
    xml::read(
        text,
        &mut Parser { builder, keys, places, key, content, marked: [None; 3], seen_graph: false, line: 1 },
    )
}

impl Handler for Parser<'_> {
    type Element = Element;

    fn open(&mut self, parent: Option<Element>, tag: &Tag) -> Parsed<Element> {
        self.line = tag.line;
        let element = match (parent, tag.name()) {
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
            (Some(Element::Data(owner) | Element::Markup(owner)), _) => self.open_markup(tag, owner)?,
            (Some(Element::Root | Element::Node(_)), "node" | "edge") => {
                return Err(Fault::at(self.line, "a node or edge lies outside any <graph>", SYNTAX));
            }
            _ => Element::Skipped,
        };
        if element != Element::Skipped {
            self.content.clear();
        }
        Ok(element)
    }

    fn content(&mut self, element: Element) -> Option<&mut String> {
        matches!(element, Element::Data(_) | Element::KeyDefault | Element::Label(_))
            .then_some(&mut self.content)
    }

    fn close(&mut self, element: Element, line: u64) -> Parsed<()> {
        let Self { builder, content, .. } = self;
        let key = self.keys.get(self.key).filter(|key| !key.is_markup);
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
        match (element, key) {
            (Element::Data(Owner::Node(entry)), Some(key)) => {
                column(builder, true, key, line)?.set(entry, content, line)
            }
            (Element::Data(Owner::Edge(edge)), Some(key)) => {
                column(builder, false, key, line)?.set(edge, content, line)
            }
            (Element::KeyDefault, Some(key)) => {
                for domain in ["node", "edge"]
                    .into_iter()
                    .filter(|&domain| [domain, "all", ""].contains(&key.domain.as_str()))
                {
                    column(builder, domain == "node", key, line)?.default = content.trim().into();
                }
            }
            (Element::Label(owner), _) => {
                let label = std::mem::take(content);
                self.set_label(owner, &label)?;
            }
            _ => {}
        }
        Ok(())
    }
}

impl Parser<'_> {
    fn skip(&mut self, note: &str) -> Element {
        self.builder.report.add(note, 1, format_args!("line {}", self.line));
        Element::Skipped
    }

    fn open_key(&mut self, tag: &Tag) -> Parsed<Element> {
        let [id, name, domain, kind, markup] =
            tag.attributes(["id", "attr.name", "for", "attr.type", "yfiles.type"])?;
        let declared = Declared::of_xml_type(&kind);
        let name = if name.is_empty() { &id } else { &name }.to_string();
        self.add_key(&id, Key { name, domain: domain.into(), declared, is_markup: !markup.is_empty() });
        Ok(Element::Key)
    }

    fn add_key(&mut self, id: &str, key: Key) {
        self.key = self.keys.len();
        self.places.insert(id.into(), self.key);
        self.keys.push(key);
    }

    fn open_graph(&mut self, tag: &Tag, group: Option<u32>) -> Parsed<Element> {
        self.seen_graph = true;
        let [default] = tag.attributes(["edgedefault"])?;
        Ok(Element::Graph { directed: default.eq_ignore_ascii_case("directed"), group })
    }

    fn open_node(&mut self, tag: &Tag, group: Option<u32>) -> Parsed<Element> {
        let [id] = tag.attributes(["id"])?;
        if id.is_empty() {
            return Err(Fault::at(self.line, "a node has no id", "give every node an id"));
        }
        let entry = self.builder.declare(&id, self.line)?;
        if let Some(group) = group {
            self.builder.nest(entry, group, self.line);
        }
        Ok(Element::Node(entry))
    }

    fn open_edge(&mut self, tag: &Tag, default: bool) -> Parsed<Element> {
        let [source, target, directed] = tag.attributes(["source", "target", "directed"])?;
        let directed = if directed.is_empty() {
            default
        } else {
            directed == "1" || directed.eq_ignore_ascii_case("true")
        };
        self.builder.add_edge_by_id([&source, &target], directed, self.line).map(Element::Edge)
    }

    fn open_data(&mut self, tag: &Tag, owner: Owner) -> Parsed<Element> {
        let [id] = tag.attributes(["key"])?;
        if let Some(&place) = self.places.get(&*id) {
            self.key = place;
        } else {
            self.builder.report.add("data keys that are never declared became columns", 1, quoted(&id));
            self.add_key(&id, Key { name: id.to_string(), ..Key::default() });
        }
        Ok(Element::Data(owner))
    }

    fn set_label(&mut self, owner: Owner, label: &str) -> Parsed<()> {
        match owner {
            _ if label.trim().is_empty() || self.marked[0].replace(owner) == Some(owner) => Ok(()),
            Owner::Node(entry) if label == self.builder.id(entry) => Ok(()),
            Owner::Node(entry) => self.builder.node_columns.set("label", entry, label, self.line),
            Owner::Edge(edge) => self.builder.edge_columns.set("label", edge, label, self.line),
        }
    }

    /// `Label` and `RectD` are yEd Live's, and the others those of yEd on the desktop.
    fn open_markup(&mut self, tag: &Tag, owner: Owner) -> Parsed<Element> {
        let mut is_first = |kind: usize| self.marked[kind].replace(owner) != Some(owner);
        match (tag.name(), owner) {
            ("NodeLabel" | "EdgeLabel" | "Label.Text", _) => return Ok(Element::Label(owner)),
            ("Label", _) => self.set_label(owner, &tag.attributes(["Text"])?[0])?,
            ("Geometry" | "RectD", Owner::Node(entry)) if is_first(1) => {
                let box_values = tag.attributes(["x", "y", "width", "height"])?;
                let [x, y, width, height] = box_values.map(|value| value.parse::<f64>().unwrap_or(0.0));
                // yEd's y points down.
                for (name, value) in [("x", x + width / 2.0), ("y", -(y + height / 2.0))] {
                    self.builder.node_columns.set(name, entry, &value.to_string(), self.line)?;
                }
            }
            ("Fill", Owner::Node(entry)) if is_first(2) => {
                let [colour] = tag.attributes(["color"])?;
                self.builder.node_columns.set("color", entry, &colour, self.line)?;
            }
            _ => {}
        }
        Ok(Element::Markup(owner))
    }
}
