//! JSON as d3, NetworkX, Cytoscape.js, graphology, Gephi Lite, VOSviewer, Kumu and Neo4j's APOC write it, trees
//! of `children`, lists of dotted names with `imports`, and JSON Lines. They differ in a few `keys`, so one
//! reader takes all.

pub mod cx;
mod ends;
mod keys;
mod plain_lists;
mod stream;

use foldhash::HashMap;
use orograph_graph::Texts;

use ends::{End, Ends};
use keys::{EndKeys, set_attributes};
use plain_lists::PlainLists;
use stream::{Kind, Stream};

use super::record::Record;
use crate::builder::Builder;
use crate::error::{Fault, Parsed, listed, quoted};
use crate::text::Text;
use crate::{Format, InputSettings};

/// What the items of a list are.
#[derive(Clone, Copy, PartialEq)]
enum Items {
    Nodes,
    Edges,
    Either,
}

/// What has shown of the file's dialect and of its edges.
#[derive(Default)]
struct Seen {
    /// What the file says of its direction, if anything.
    is_directed: Option<bool>,
    is_bare_list: bool,
    /// Whether nodes have graphology's `key`. Its edges are directed unless they say otherwise.
    has_keys: bool,
    has_imports: bool,
    /// Whether it has Kumu's list of elements, which go by their labels unless they have ids.
    has_elements: bool,
    is_gephi_lite: bool,
    /// Whether there is a list of edges, though it may be empty, or a tree.
    has_edges: bool,
    /// The names of the lists of objects, or of lists, that were skipped.
    other_lists: Vec<String>,
    /// The keys of the first item that has no ends.
    first_keys: Vec<String>,
    graphs: usize,
    plain_lists: PlainLists,
}

struct Parser<'b> {
    builder: &'b mut Builder,
    settings: &'b InputSettings,
    /// Whether it only adds to a graph that was read before, as a node table does.
    describes: bool,
    end_keys: EndKeys<'b>,
    ends: Ends,
    seen: Seen,
    /// The row of NetworkX's adjacency lists, the neighbour's id and its attributes.
    adjacent: Vec<(usize, Record)>,
    /// The attributes that Gephi Lite keeps apart, by the key of their node or edge, and the row of each edge's key.
    apart: Vec<(Items, String, Record)>,
    edge_rows: HashMap<String, u32>,
}

pub fn read(text: &mut Text, format: Format, settings: &InputSettings, builder: &mut Builder) -> Parsed<()> {
    let describes = builder.entry_count() > 0;
    let (ends, seen, adjacent, apart, edge_rows) = Default::default();
    let mut stream = Stream::new(text);
    let mut parser = Parser {
        builder,
        settings,
        describes,
        end_keys: EndKeys::new(settings),
        ends,
        seen,
        adjacent,
        apart,
        edge_rows,
    };
    parser.seen.is_bare_list = stream.peek()? == Kind::Array || format == Format::JsonLines;
    let mut record = Record::default();
    match format {
        Format::JsonLines => {
            while parser
                .item(&mut stream, Items::Either, None, &mut record)
                .and_then(|_| stream.has_next())?
            {}
        }
        _ if parser.seen.is_bare_list => parser.list(&mut stream, Items::Either)?,
        _ => parser.graph(&mut stream)?,
    }
    stream.finish()?;
    parser.finish()
}

impl Parser<'_> {
    /// An object that holds the lists, or else is the root of a tree.
    fn graph(&mut self, stream: &mut Stream) -> Parsed<()> {
        let (mut own, mut children) = (Record::default(), Vec::new());
        own.begin(stream.line());
        let chosen = if self.describes { "" } else { self.settings.sheet.as_str() };
        stream.members(|stream, key| {
            let (name, kind) = (key.to_lowercase(), stream.peek()?);
            let is_of_edges =
                if chosen.is_empty() { keys::EDGE_LISTS.contains(&name.as_str()) } else { key == chosen };
            self.seen.is_gephi_lite |= name == "graphdataset";
            match (name.as_str(), kind) {
                ("children", Kind::Array) | (_, Kind::Scalar) => {
                    self.flatten(stream, &mut key.into(), &mut own, &mut children)
                }
                _ if is_of_edges => self.list(stream, Items::Edges),
                (name, _) if keys::NODE_LISTS.contains(&name) => self.list(stream, Items::Nodes),
                ("elements", Kind::Array) => {
                    self.seen.has_elements = true;
                    self.list(stream, Items::Either)
                }
                (name, Kind::Object) if keys::HOLDERS.contains(&name) => self.graph(stream),
                ("metadata", Kind::Object) if self.seen.is_gephi_lite => self.graph(stream),
                ("nodedata" | "layout" | "noderenderingdata", Kind::Object) if self.seen.is_gephi_lite => {
                    self.set_apart(stream, Items::Nodes)
                }
                ("edgedata" | "edgerenderingdata", Kind::Object) if self.seen.is_gephi_lite => {
                    self.set_apart(stream, Items::Edges)
                }
                ("graphs", Kind::Array) => stream.items(|stream| {
                    self.seen.graphs += 1;
                    if self.seen.graphs == 1 { self.graph(stream) } else { stream.skip() }
                }),
                ("adjacency", Kind::Array) => self.adjacency(stream),
                (_, Kind::Array) => {
                    let is_plain = self.seen.plain_lists.add(key, stream)?;
                    self.seen.other_lists.extend((!is_plain).then(|| key.into()));
                    Ok(())
                }
                _ => stream.skip(),
            }
        })?;
        self.seen.is_directed = match own.get("directed").or(own.get("type")) {
            // Gephi Lite may call its whole graph undirected, and keep it in a mixed one.
            Some("mixed") if self.seen.is_gephi_lite && self.seen.is_directed.is_some() => {
                self.seen.is_directed
            }
            Some("true" | "directed" | "mixed") => Some(true),
            Some("false" | "undirected") => Some(false),
            _ => self.seen.is_directed,
        };
        // JSON Lines of one line are an edge by itself.
        let is_alone = self.ends.is_empty() && self.builder.entry_count() == 0 && children.is_empty();
        match self.end_keys.of(&own, false).filter(|&(_, is_guess)| is_alone && !is_guess) {
            Some((keys, _)) => self.add_edge_of(&own, keys),
            None if children.is_empty() => Ok(()),
            None => self.add_node(&own, &children).map(drop),
        }
    }

    fn list(&mut self, stream: &mut Stream, items: Items) -> Parsed<()> {
        let mut record = Record::default();
        self.seen.has_edges |= items == Items::Edges && stream.peek()? == Kind::Array;
        match stream.peek()? {
            Kind::Array => stream.items(|stream| self.item(stream, items, None, &mut record).map(drop)),
            // The JSON Graph Format keys its nodes by their ids. NetworkX keeps Graphviz's defaults so.
            _ => stream.members(|stream, key| match stream.peek()? {
                Kind::Object => self.item(stream, items, Some(key), &mut record).map(drop),
                _ => stream.skip(),
            }),
        }
    }

    fn set_apart(&mut self, stream: &mut Stream, items: Items) -> Parsed<()> {
        stream.members(|stream, key| {
            stream.record(&mut self.apart.push_mut((items, key.into(), Record::default())).2)
        })
    }

    /// Reads a node or an edge. Returns the entry of a node.
    fn item(
        &mut self,
        stream: &mut Stream,
        items: Items,
        id: Option<&str>,
        record: &mut Record,
    ) -> Parsed<Option<u32>> {
        let (kind, mut children) = (stream.peek()?, Vec::new());
        record.begin(stream.line());
        id.filter(|_| items == Items::Nodes).map_or(Ok(()), |id| record.push("id", id))?;
        match kind {
            Kind::Object => self.flatten(stream, &mut String::new(), record, &mut children)?,
            Kind::Scalar => self.flatten(stream, &mut "id".into(), record, &mut children)?,
            Kind::Array => {
                let mut keys = if items == Items::Nodes {
                    &["id", "label"][..]
                } else {
                    &["source", "target", "weight"]
                }
                .iter();
                stream.items(|stream| match (keys.next(), stream.peek()?) {
                    (_, Kind::Object) => self.flatten(stream, &mut String::new(), record, &mut children),
                    (Some(&key), Kind::Scalar) => {
                        self.flatten(stream, &mut key.into(), record, &mut children)
                    }
                    _ => stream.skip(),
                })?;
            }
        }
        if items == Items::Either
            && self.ends.is_empty()
            && record.get("type").is_none()
            && record.pairs().any(|(key, value)| value == "relationship" && key.ends_with(".type"))
        {
            let remedy = "export the graph with apoc.export.json.all or apoc.export.json.data";
            return Err(Fault::at(
                record.line,
                "this is a row of a query's result, with a relationship inside it",
                remedy,
            ));
        }
        let is_node = items == Items::Nodes
            || (items == Items::Either
                && (record.get("group") == Some("nodes")
                    || self.describes && record.get("source").is_none()));
        match (!is_node).then(|| self.end_keys.of(record, items == Items::Edges)).flatten() {
            Some((keys, is_guess)) => {
                if is_guess {
                    let message = "two keys were taken as the source and the target; else set input.source and input.target";
                    self.builder.report.add(
                        message,
                        1,
                        format_args!("{} and {}", quoted(keys[0]), quoted(keys[1])),
                    );
                }
                self.add_edge_of(record, keys).map(|()| None)
            }
            None if items == Items::Edges => {
                let remedy = format!(
                    "give it both; or name two of its keys {} with input.source and input.target",
                    listed(record.pairs().map(|(key, _)| key))
                );
                Err(Fault::at(record.line, "an edge lacks its source or its target", remedy))
            }
            None => {
                if items == Items::Either && self.seen.first_keys.is_empty() {
                    self.seen.first_keys.extend(record.pairs().take(100).map(|(key, _)| key.into()));
                }
                self.add_node(record, &children).map(Some)
            }
        }
    }

    /// Adds the value that comes next under the key `path`, and the objects in a list of `children` as nodes.
    fn flatten(
        &mut self,
        stream: &mut Stream,
        path: &mut String,
        record: &mut Record,
        children: &mut Vec<u32>,
    ) -> Parsed<()> {
        stream.flatten(path, record, &mut |stream, path| match stream.peek()? {
            Kind::Object if path == "children" => self
                .item(stream, Items::Nodes, None, &mut Record::default())
                .map(|entry| children.extend(entry)),
            _ => {
                self.builder.report.add(
                    "lists and objects inside lists of attributes were skipped",
                    1,
                    quoted(path),
                );
                stream.skip()
            }
        })
    }

    fn add_node(&mut self, record: &Record, children: &[u32]) -> Parsed<u32> {
        let (line, has_imports) = (record.line, record.get("imports").is_some());
        let has_value = |key: &&&str| record.get(key).is_some_and(|id| !id.is_empty());
        let is_dotted = self.seen.is_bare_list && record.get("name").is_some_and(|name| name.contains('.'));
        let by_name =
            (has_imports || self.seen.has_imports || is_dotted || self.describes).then_some(&"name");
        let by_label = self.seen.has_elements.then_some(&"label");
        let chosen = Some(self.settings.id.as_str()).filter(|_| self.describes);
        let id_key = chosen
            .iter()
            .chain(keys::IDS)
            .chain(by_name)
            .chain(by_label)
            .find(has_value)
            .copied()
            .unwrap_or("");
        let id = &record
            .id(id_key)
            .filter(|_| !id_key.is_empty())
            .unwrap_or_else(|| self.ends.listed.len().to_string().into());
        self.seen.has_keys |= id_key == "key";
        let entry = if self.describes {
            self.builder.introduce(id, line)?
        } else {
            self.builder.declare(id, line)?
        };
        self.ends.listed.push(entry);
        children.iter().for_each(|&child| self.builder.nest(child, entry, line));

        self.seen.has_imports |= has_imports;
        self.seen.has_edges |= has_imports || !children.is_empty();
        for import in record.all("imports").filter(|import| !import.is_empty()) {
            self.ends.push(End::Entry(entry), import, line);
        }
        // What d3's simulation leaves behind is no attribute, nor is APOC's word for a node.
        let kind = if record.get("type") == Some("node") { "type" } else { "index" };
        let skipped = [if id_key == "label" { "" } else { id_key }, kind, "imports", "index", "vx", "vy"];
        set_attributes(record, skipped, entry, &mut self.builder.node_columns).map(|()| entry)
    }

    fn add_edge_of(&mut self, record: &Record, keys: [&str; 2]) -> Parsed<()> {
        let [mut source, mut target] = keys.map(|key| record.id(key).unwrap_or_default());
        // Kumu keeps the ends of a connection that the user has turned round.
        if self.seen.has_elements && record.get("reversed") == Some("true") {
            std::mem::swap(&mut source, &mut target);
        }
        // APOC may describe a node only at the ends of its relationships.
        let ends = [("start.properties.", &source), ("end.properties.", &target)];
        for (end, id) in ends.into_iter().filter(|_| keys[0] == "start.id") {
            for (key, value) in record.joined().filter(|(key, _)| key.starts_with(end) && !id.is_empty()) {
                let entry = self.builder.mention(id, record.line)?;
                self.builder.node_columns.set(&key[end.len()..], entry, &value, record.line)?;
            }
        }
        self.add_edge(End::Id(&source), &target, &keys, record)
    }

    fn add_edge(&mut self, from: End, to: &str, keys: &[&str; 2], record: &Record) -> Parsed<()> {
        if self.describes {
            self.builder.report.add(
                "edges in the node table were skipped",
                1,
                format_args!("line {}", record.line),
            );
            return Ok(());
        }
        let (edge, columns) = (self.ends.push(from, to, record.line), &mut self.builder.edge_columns);
        self.seen.has_edges = true;
        if self.seen.is_gephi_lite {
            self.edge_rows.extend(record.get("key").map(|key| (key.into(), edge)));
        }
        let is_relationship = record.get("type") == Some("relationship");
        self.ends.are_ids |= is_relationship;
        let (is_directed, key) = match record.get("direction") {
            _ if record.get("undirected") == Some("true") => ("false", "undirected"),
            Some("directed") => ("true", "direction"),
            Some("undirected" | "mutual") => ("false", "direction"),
            _ if is_relationship => ("true", "type"),
            _ if ["sub", "subject"].contains(&keys[0]) => ("true", "undirected"),
            _ => ("", "undirected"),
        };
        if !is_directed.is_empty() {
            columns.set("directed", edge, is_directed, record.line)?;
        }
        if keys[0] != keys[1] && record.len() == keys.len() {
            return Ok(());
        }
        let [source, target] = keys.map(|key| {
            key.split_once('.')
                .filter(|(outer, _)| !["data", "properties", "attributes"].contains(outer))
                .map_or(key, |(outer, _)| outer)
        });
        set_attributes(record, [source, target, key, "undirected", "key", "index"], edge, columns)
    }

    fn adjacency(&mut self, stream: &mut Stream) -> Parsed<()> {
        let mut rows = 0..;
        self.seen.has_edges = true;
        stream.items(|stream| {
            let row = rows.next().unwrap_or_default();
            stream.items(|stream| {
                let mut record = Record::default();
                record.begin(stream.line());
                self.flatten(stream, &mut String::new(), &mut record, &mut Vec::new())
                    .map(|()| self.adjacent.push((row, record)))
            })
        })
    }

    /// Refuses a file in which no edges were found, unless it says that it has none or is a hierarchy.
    fn check_edges(&mut self) -> Parsed<()> {
        let Seen { has_edges, other_lists, first_keys, plain_lists, .. } = &self.seen;
        let has_only_plain_lists = !has_edges && other_lists.is_empty() && self.builder.entry_count() == 0;
        if has_only_plain_lists && plain_lists.resolve(self.builder)? {
            return Ok(());
        }
        let is_hierarchy = self.builder.has_hierarchy_column(self.settings);
        self.builder.report.add(
            "the file has a hierarchy and no edges",
            (is_hierarchy && !has_edges).into(),
            "",
        );
        let remedy = match (&other_lists[..], &first_keys[..]) {
            _ if *has_edges || is_hierarchy => return Ok(()),
            (_, [_, _, ..]) if self.seen.is_bare_list => {
                format!("if each item is an edge, name two of its keys {} with input.source and input.target", listed(first_keys))
            }
            ([_, ..], _) => format!("name their list among {} with --set input.sheet=NAME; if the graph has none, add `\"edges\": []`", listed(other_lists)),
            _ => "list them under `edges`, each with a `source` and a `target`; if the graph has none, add `\"edges\": []`".into(),
        };
        Err(Fault::at(1, "no edges were found in this JSON", remedy))
    }

    fn finish(mut self) -> Parsed<()> {
        let is_directed = self.seen.is_directed.unwrap_or(self.seen.has_keys || self.seen.has_imports);
        for (row, record) in std::mem::take(&mut self.adjacent) {
            let lacking = || {
                Fault::at(
                    record.line,
                    "this adjacency list has no node, or its neighbour no id",
                    "export the file again",
                )
            };
            let (&from, to) = self.ends.listed.get(row).zip(record.id("id")).ok_or_else(lacking)?;
            // Without a direction, both ends list an edge.
            if is_directed || self.builder.find(&to).is_none_or(|to| to >= from) {
                self.add_edge(End::Entry(from), &to, &["id", "id"], &record)?;
            }
        }
        for (items, key, record) in &self.apart {
            let (row, columns) = match items {
                Items::Nodes => (self.builder.find(key), &mut self.builder.node_columns),
                _ => (self.edge_rows.get(key).copied(), &mut self.builder.edge_columns),
            };
            row.map_or(Ok(()), |row| set_attributes(record, [], row, columns))?;
        }
        self.builder.report.add(
            "graphs after the first were skipped",
            self.seen.graphs.saturating_sub(1),
            "",
        );
        self.builder.guesses_hierarchy = true;
        if !self.describes {
            self.check_edges()?;
            self.ends.resolve(is_directed, self.builder)?;
        }
        if self.seen.has_imports {
            let names: Texts =
                (0..self.builder.entry_count() as u32).map(|entry| self.builder.id(entry)).collect();
            let is_unlabelled = self.builder.node_columns.find("label").is_none();
            for (entry, name) in (0..).zip(names.iter()).filter(|_| is_unlabelled) {
                self.builder.node_columns.set("label", entry, name.rsplit('.').next().unwrap_or(name), 1)?;
            }
            self.builder.nest_by_paths(&names, ".", false, 1)?;
        }
        Ok(())
    }
}
