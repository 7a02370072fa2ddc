//! XGMML, as Cytoscape writes it: `<att>` elements as attributes, positions and fills from `<graphics>`, and a
//! graph inside a node as a group.

use super::xml::{self, Handler, SYNTAX, Tag};
use crate::builder::Builder;
use crate::columns::{Declared, RawColumns};
use crate::error::{Fault, Parsed, quoted};
use crate::readers::record::is_true;
use crate::text::Text;

#[derive(Debug, Clone, Copy)]
enum Owner {
    Node(u32),
    Edge(u32),
}

/// What an open element is to the reader.
#[derive(Debug, Clone, Copy)]
enum Element {
    /// The graph itself, or one inside a group.
    Graph(Option<u32>),
    /// An `<att>` of a graph, in which Cytoscape's sessions keep their networks.
    GraphAttribute(Option<u32>),
    Item(Owner),
    Attribute(Owner),
    Skipped,
}

struct Parser<'b> {
    builder: &'b mut Builder,
    is_directed: bool,
    /// The name, the type and the values of the open `<att>`.
    name: String,
    declared: Declared,
    values: Vec<String>,
}

pub fn read(text: &mut Text, builder: &mut Builder) -> Parsed<()> {
    let (name, declared, values) = Default::default();
    xml::read(text, &mut Parser { builder, is_directed: false, name, declared, values })?;
    builder.node_columns.flip_y();
    Ok(())
}

/// Cytoscape escapes a label twice.
fn unescaped(label: &str) -> String {
    html_escape::decode_html_entities(label).into()
}

impl Handler for Parser<'_> {
    type Element = Element;

    fn open(&mut self, parent: Option<Element>, tag: &Tag) -> Parsed<Element> {
        use Element::*;
        Ok(match (parent, tag.name()) {
            (None, "graph") => {
                self.is_directed = is_true(&tag.attributes(["directed"])?[0]);
                Graph(None)
            }
            (None, other) => {
                return Err(Fault::at(
                    tag.line,
                    format!("expected <graph>, found {}", quoted(other)),
                    SYNTAX,
                ));
            }
            (Some(Graph(group)), "att") => GraphAttribute(group),
            (Some(GraphAttribute(group)), "graph") => Graph(group),
            (Some(Graph(group)), "node") => self.add_node(group, tag)?,
            (Some(Graph(_)), "edge") => self.add_edge(tag)?,
            (Some(Item(owner)), "att") => {
                let [name, value, kind, own_kind] = tag.attributes(["name", "value", "type", "cy:type"])?;
                let kind = if own_kind.is_empty() { kind } else { own_kind };
                self.declared = if kind == "real" { Declared::Number } else { Declared::of_xml_type(&kind) };
                (self.name, self.values) =
                    (name.into(), Vec::from_iter(Some(value.into_owned()).filter(|value| !value.is_empty())));
                Attribute(owner)
            }
            (Some(Attribute(_)), "att") => {
                self.values.extend(tag.attributes(["value"])?.map(String::from));
                Skipped
            }
            (Some(Attribute(Owner::Node(entry)) | Item(Owner::Node(entry))), "graph") => Graph(Some(entry)),
            (Some(Item(owner @ Owner::Node(_))), "graphics") => {
                let [x, y, fill] = tag.attributes(["x", "y", "fill"])?;
                self.set(owner, &[("x", &x), ("y", &y), ("color", &fill)], tag.line).map(|()| Skipped)?
            }
            _ => Skipped,
        })
    }

    fn content(&mut self, _: Element) -> Option<&mut String> {
        None
    }

    fn close(&mut self, element: Element, line: u64) -> Parsed<()> {
        let Element::Attribute(owner) = element else { return Ok(()) };
        let (name, value) = (std::mem::take(&mut self.name), std::mem::take(&mut self.values).join("; "));
        // Those are the state of Cytoscape. The user's own x, y and color make way for those of the drawing.
        let is_state = name.is_empty() || name == "selected" || name.starts_with("__");
        let name = if matches!(owner, Owner::Node(_)) && ["x", "y", "color"].contains(&name.as_str()) {
            format!("{name}_2")
        } else {
            name
        };
        if is_state || value.is_empty() {
            return Ok(());
        }
        let declared = self.declared;
        self.columns(owner).0.named(&name, line)?.declared = declared;
        self.set(owner, &[(&name, &value)], line)
    }
}

impl Parser<'_> {
    fn columns(&mut self, owner: Owner) -> (&mut RawColumns, u32) {
        match owner {
            Owner::Node(entry) => (&mut self.builder.node_columns, entry),
            Owner::Edge(edge) => (&mut self.builder.edge_columns, edge),
        }
    }

    fn set(&mut self, owner: Owner, values: &[(&str, &str)], line: u64) -> Parsed<()> {
        let (columns, row) = self.columns(owner);
        values
            .iter()
            .filter(|(_, value)| !value.is_empty())
            .try_for_each(|(name, value)| columns.set(name, row, value, line))
    }

    fn add_node(&mut self, group: Option<u32>, tag: &Tag) -> Parsed<Element> {
        let [id, label, weight, link] = tag.attributes(["id", "label", "weight", "xlink:href"])?;
        let label = unescaped(&label);
        let entry = match (&*id, link.rsplit_once('#')) {
            ("", Some((_, linked))) if !linked.is_empty() => self.builder.mention(linked, tag.line)?,
            ("", _) if label.is_empty() => {
                return Err(Fault::at(tag.line, "a node has no id", "give every node an id"));
            }
            ("", _) => self.builder.declare(&label, tag.line)?,
            (id, _) => self.builder.declare(id, tag.line)?,
        };
        group.into_iter().for_each(|group| self.builder.nest(entry, group, tag.line));
        self.set(Owner::Node(entry), &[("label", &label), ("weight", &weight)], tag.line)?;
        Ok(Element::Item(Owner::Node(entry)))
    }

    fn add_edge(&mut self, tag: &Tag) -> Parsed<Element> {
        let [source, target, label, weight, directed, link] =
            tag.attributes(["source", "target", "label", "weight", "cy:directed", "xlink:href"])?;
        // A group lists its edges again, by reference.
        if !link.is_empty() && source.is_empty() {
            return Ok(Element::Skipped);
        }
        let is_directed = if directed.is_empty() { self.is_directed } else { is_true(&directed) };
        let owner = Owner::Edge(self.builder.add_edge_by_id([&source, &target], is_directed, tag.line)?);
        self.set(owner, &[("label", &unescaped(&label)), ("weight", &weight)], tag.line)
            .map(|()| Element::Item(owner))
    }
}
