//! The DOT language of Graphviz, by its whole grammar. Cluster subgraphs are the groups.

mod attributes;
mod lexer;

use std::borrow::Cow;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use attributes::{Attribute, plain};
use lexer::{Lexer, SYNTAX, Token};

use crate::builder::Builder;
use crate::error::{Fault, Parsed, quoted};
use crate::limits::{self, FREE_BYTES, MOST_COLUMNS, MOST_FILLING, MOST_IMPLIED};
use crate::readers::tokens::{self, Tokens};
use crate::text::Text;

/// The graph, or one of its subgraphs.
#[derive(Default)]
struct Subgraph {
    name: String,
    parent: usize,
    depth: usize,
    label: Option<String>,
    is_cluster: bool,
    /// The defaults of nodes and of edges, shared with the parent until they change.
    defaults: [Rc<Vec<Attribute>>; 2],
    /// Its nodes and those of its subgraphs. The graph itself keeps none.
    members: Vec<u32>,
    is_member: HashSet<u32>,
    line: u64,
}

struct Parser<'t, 'b> {
    tokens: &'t mut Tokens<Token>,
    builder: &'b mut Builder,
    is_directed: bool,
    /// In a strict graph, the edge between each two nodes.
    strict: Option<HashMap<[u32; 2], u32>>,
    subgraphs: Vec<Subgraph>,
    /// Subgraphs by their parent and name. One that is opened again goes on.
    named: HashMap<(usize, String), usize>,
    /// How often the file has named a node. The edges that its sets stand for, and the bytes of the
    /// attributes that are copied, must stay in proportion to that.
    mentions: usize,
    set_work: usize,
    copied_bytes: u64,
    /// The edges with `dir=back`, which a later statement may still change.
    backwards: HashSet<u32>,
    /// The sides of the open statements, and the nodes that those list.
    sides: Vec<Ends>,
    listed: Vec<u32>,
    /// The last id that was read, and attributes whose strings can be filled anew.
    id: String,
    spare: Vec<Attribute>,
}

pub fn read(text: &mut Text, builder: &mut Builder) -> Parsed<()> {
    tokens::parse(Lexer::new(text), |tokens| parse(tokens, builder))
}

fn parse(tokens: &mut Tokens<Token>, builder: &mut Builder) -> Parsed<()> {
    tokens.advance()?;
    let strict =
        tokens.is_keyword("strict").then(|| tokens.advance()).transpose()?.map(|_| HashMap::default());
    let is_directed = tokens.is_keyword("digraph");
    if !is_directed && !tokens.is_keyword("graph") {
        return Err(tokens.expected("`graph` or `digraph`"));
    }
    tokens.advance()?;
    if tokens.is_id() {
        tokens.id("a name", &mut String::new())?;
    }
    let (subgraphs, named) = (vec![Subgraph::default()], HashMap::default());
    let mut parser = Parser {
        tokens,
        builder,
        is_directed,
        strict,
        subgraphs,
        named,
        mentions: 0,
        set_work: 0,
        copied_bytes: 0,
        backwards: HashSet::default(),
        sides: Vec::new(),
        listed: Vec::new(),
        id: String::new(),
        spare: Vec::new(),
    };
    parser.body(0)?;
    while parser.tokens.take(b';')? {}
    if ["strict", "graph", "digraph"].iter().any(|keyword| parser.tokens.is_keyword(keyword)) {
        parser.builder.report.add(
            "graphs after the first were skipped",
            1,
            format_args!("line {}", parser.tokens.line),
        );
    } else if parser.tokens.kind != Token::End {
        return Err(parser.tokens.expected("the end of the file"));
    }
    parser.backwards.iter().for_each(|&edge| parser.builder.reverse(edge));
    parser.nest()
}

impl Parser<'_, '_> {
    fn body(&mut self, scope: usize) -> Parsed<()> {
        if !self.tokens.take(b'{')? {
            return Err(self.tokens.expected("`{`"));
        }
        while !self.tokens.take(b'}')? {
            if !self.tokens.take(b';')? {
                self.statement(scope)?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, scope: usize) -> Parsed<()> {
        let line = self.tokens.line;
        if let Some(kind) =
            ["node", "edge", "graph"].iter().position(|keyword| self.tokens.is_keyword(keyword))
        {
            self.tokens.advance()?;
            if self.tokens.kind != Token::Sign(b'[') {
                return Err(self.tokens.expected("`[`"));
            }
            let mut attributes = Vec::new();
            let count = self.attributes(&mut attributes)?;
            return attributes
                .drain(..count)
                .try_for_each(|attribute| self.set_default(scope, kind, attribute));
        }
        let first = (self.tokens.is_id() && !self.tokens.is_keyword("subgraph"))
            .then(|| self.tokens.id("a name", &mut self.id))
            .transpose()?;
        if first.is_some() && self.tokens.take(b'=')? {
            let mut value = String::new();
            let kind = self.tokens.id("a value", &mut value)?;
            return self.set_default(scope, 2, Attribute { name: self.id.clone(), value, kind });
        }

        let (first_side, first_listed) = (self.sides.len(), self.listed.len());
        self.add_side(scope, first)?;
        while self.tokens.kind == Token::Edge {
            if (self.tokens.text() == "->") != self.is_directed {
                let problem = format!(
                    "{} does not belong in a {}",
                    quoted(self.tokens.text()),
                    if self.is_directed { "digraph" } else { "graph" }
                );
                return Err(Fault::at(self.tokens.line, problem, "a digraph has `->`, and a graph has `--`"));
            }
            self.tokens.advance()?;
            self.add_side(scope, None)?;
        }
        let mut spare = std::mem::take(&mut self.spare);
        let count = self.attributes(&mut spare)?;
        let attributes = &spare[..count];
        if let [Ends::Listed(start, end)] = self.sides[first_side..] {
            for node in start..end {
                let node = self.listed[node];
                self.apply(attributes, line, |own, builder| own.set_on_node(node, builder, line))?;
            }
        }
        for side in first_side + 1..self.sides.len() {
            self.join([self.sides[side - 1], self.sides[side]], scope, attributes, line)?;
        }
        self.spare = spare;
        self.sides.truncate(first_side);
        self.listed.truncate(first_listed);
        Ok(())
    }

    /// Sets a default of nodes (0) or edges (1), or an attribute of the subgraph itself.
    fn set_default(&mut self, scope: usize, kind: usize, attribute: Attribute) -> Parsed<()> {
        let subgraph = &mut self.subgraphs[scope];
        match (subgraph.defaults.get_mut(kind), attribute.name.as_str()) {
            (Some(defaults), _) => {
                self.copied_bytes += bytes_of(defaults);
                let defaults = Rc::make_mut(defaults);
                defaults.retain(|own| own.name != attribute.name);
                // The default label is the node's own name, as if it had none.
                defaults.extend(Some(attribute).filter(|own| own.value != "\\N"));
            }
            (None, "label") => subgraph.label = Some(attribute.label(&subgraph.name)),
            (None, "cluster") => subgraph.is_cluster |= attribute.value.eq_ignore_ascii_case("true"),
            _ => {}
        }
        self.check_copies(self.tokens.line)
    }

    fn check_copies(&self, line: u64) -> Parsed<()> {
        match self.copied_bytes > 2 * FREE_BYTES + 16 * MOST_FILLING * self.mentions as u64 {
            true => Err(Fault::at(
                line,
                "defaults and sets copy their attributes out of all proportion",
                "shorten those attributes",
            )),
            false => Ok(()),
        }
    }

    #[inline]
    fn apply(
        &mut self,
        attributes: &[Attribute],
        line: u64,
        set: impl Fn(&Attribute, &mut Builder) -> Parsed<()>,
    ) -> Parsed<()> {
        if attributes.is_empty() {
            return Ok(());
        }
        self.copied_bytes += bytes_of(attributes);
        self.check_copies(line)?;
        attributes.iter().try_for_each(|attribute| set(attribute, self.builder))
    }

    /// Reads any number of lists in brackets over the first items of `attributes`, and returns how many those are.
    #[inline]
    fn attributes(&mut self, attributes: &mut Vec<Attribute>) -> Parsed<usize> {
        let mut count = 0;
        while self.tokens.take(b'[')? {
            while !self.tokens.take(b']')? {
                if count == attributes.len() {
                    attributes.push(Attribute {
                        name: String::new(),
                        value: String::new(),
                        kind: Token::Word,
                    });
                }
                let own = &mut attributes[count];
                self.plain_id("an attribute or `]`", &mut own.name)?;
                own.kind = if self.tokens.take(b'=')? {
                    self.tokens.id("a value", &mut own.value)?
                } else {
                    "true".clone_into(&mut own.value);
                    Token::Word
                };
                count += usize::from(own.is_kept());
                if count > MOST_COLUMNS {
                    return Err(Fault::at(
                        self.tokens.line,
                        format!("there are more than {MOST_COLUMNS} attributes"),
                        SYNTAX,
                    ));
                }
                _ = self.tokens.take(b',')? || self.tokens.take(b';')?;
            }
        }
        Ok(count)
    }

    fn plain_id(&mut self, what: &str, id: &mut String) -> Parsed<()> {
        let kind = self.tokens.id(what, id)?;
        if let Cow::Owned(unescaped) = plain(id, kind) {
            *id = unescaped;
        }
        Ok(())
    }

    /// Reads a subgraph, or nodes with commas between them, of which the first may be in `id` already.
    fn add_side(&mut self, scope: usize, mut first: Option<Token>) -> Parsed<()> {
        if first.is_none() && (self.tokens.is_keyword("subgraph") || self.tokens.kind == Token::Sign(b'{')) {
            return self.subgraph(scope).map(|subgraph| self.sides.push(Ends::Subgraph(subgraph)));
        }
        let start = self.listed.len();
        loop {
            let (line, known) = (self.tokens.line, self.builder.entry_count());
            let kind = first.take().map_or_else(|| self.tokens.id("a node or `}`", &mut self.id), Ok)?;
            // The empty string is a name in DOT, and ids cannot be empty.
            let id = if self.id.is_empty() { "\"\"".into() } else { plain(&self.id, kind) };
            let node = self.builder.introduce(&id, line)?;
            if self.builder.entry_count() > known {
                self.apply(&self.subgraphs[scope].defaults[0].clone(), line, |own, builder| {
                    own.set_on_node(node, builder, line)
                })?;
            }
            let mut around = scope;
            while around != 0 && self.subgraphs[around].is_member.insert(node) {
                self.subgraphs[around].members.push(node);
                around = self.subgraphs[around].parent;
            }
            self.listed.push(node);
            self.mentions += 1;
            while self.tokens.take(b':')? {
                self.tokens.id("a port", &mut self.id)?;
            }
            if !self.tokens.take(b',')? {
                self.sides.push(Ends::Listed(start, self.listed.len()));
                return Ok(());
            }
        }
    }

    fn subgraph(&mut self, parent: usize) -> Parsed<usize> {
        let (line, mut name, depth) = (self.tokens.line, String::new(), self.subgraphs[parent].depth + 1);
        limits::check_depth(depth, "subgraphs", line)?;
        if self.tokens.is_keyword("subgraph") {
            self.tokens.advance()?;
            if self.tokens.is_id() {
                self.plain_id("a name", &mut name)?;
            }
        }
        let next = self.subgraphs.len();
        let number =
            if name.is_empty() { next } else { *self.named.entry((parent, name.clone())).or_insert(next) };
        if number == next {
            let (is_cluster, defaults) =
                (name.to_lowercase().starts_with("cluster"), self.subgraphs[parent].defaults.clone());
            self.subgraphs.push(Subgraph {
                name,
                parent,
                depth,
                is_cluster,
                defaults,
                line,
                ..Subgraph::default()
            });
        }
        // A name without a body stands for the subgraph of that name.
        if self.tokens.kind == Token::Sign(b'{') || self.subgraphs[number].name.is_empty() {
            self.body(number)?;
        }
        Ok(number)
    }

    fn nodes_of(&self, ends: Ends) -> &[u32] {
        match ends {
            Ends::Listed(start, end) => &self.listed[start..end],
            Ends::Subgraph(subgraph) => &self.subgraphs[subgraph].members,
        }
    }

    fn join(
        &mut self,
        [from, to]: [Ends; 2],
        scope: usize,
        attributes: &[Attribute],
        line: u64,
    ) -> Parsed<()> {
        let (from_count, to_count) = (self.nodes_of(from).len(), self.nodes_of(to).len());
        self.set_work += from_count.max(1) * to_count.max(1);
        self.builder.implied[1] = self.set_work.saturating_sub(self.mentions);
        if self.builder.implied[1] > MOST_IMPLIED {
            return Err(Fault::at(
                line,
                format!("sets of nodes stand for more than {MOST_IMPLIED} edges"),
                "list the edges one by one",
            ));
        }
        let defaults = self.subgraphs[scope].defaults[1].clone();
        for (source, target) in
            (0..from_count).flat_map(|source| (0..to_count).map(move |target| (source, target)))
        {
            let ends = [self.nodes_of(from)[source], self.nodes_of(to)[target]];
            let (key, next) = (
                if self.is_directed { ends } else { [ends[0].min(ends[1]), ends[0].max(ends[1])] },
                self.builder.edges().len() as u32,
            );
            let edge = self.strict.as_mut().map_or(next, |edges| *edges.entry(key).or_insert(next));
            let set = |own: &Attribute, builder: &mut Builder| own.set_on_edge(edge, builder, line);
            let defaults = if edge == next { &defaults[..] } else { &[] };
            if edge == next {
                self.builder.add_edge(ends, self.is_directed, line)?;
            }
            self.apply(defaults, line, set)?;
            self.apply(attributes, line, set)?;
            match defaults.iter().chain(attributes).rfind(|own| own.name == "dir") {
                Some(dir) if dir.value == "back" => _ = self.backwards.insert(edge),
                Some(_) => _ = self.backwards.remove(&edge),
                None => {}
            }
        }
        Ok(())
    }

    /// Makes a group of each cluster that has nodes. A node of two goes to the one that came first.
    fn nest(self) -> Parsed<()> {
        let Self { builder, subgraphs, .. } = self;
        // The innermost cluster that is or holds each subgraph, and that holds each node.
        let (mut cluster_of, mut homes) = (vec![0; subgraphs.len()], vec![0; builder.entry_count()]);
        let mut clusters = Vec::new();
        for (number, subgraph) in subgraphs.iter().enumerate().skip(1) {
            let around = cluster_of[subgraph.parent];
            cluster_of[number] = if subgraph.is_cluster { number } else { around };
            let (mut has_members, name) = (false, builder.find(&subgraph.name));
            for &node in subgraph.members.iter().filter(|&&node| subgraph.is_cluster && Some(node) != name) {
                if homes[node as usize] == around {
                    (homes[node as usize], has_members) = (number, true);
                } else {
                    builder.report.add(
                        "nodes in two clusters were left in the first",
                        1,
                        quoted(builder.id(node)),
                    );
                }
            }
            clusters.extend(has_members.then_some((number, around)));
        }

        // An edge may end on the name of a cluster, which then is that group.
        let (mut groups, mut is_group) = (HashMap::default(), HashSet::default());
        // Only a cluster that shares its name with a node can be an end.
        let has_namesakes =
            clusters.iter().any(|&(number, _)| builder.find(&subgraphs[number].name).is_some());
        let mut is_end = vec![false; builder.entry_count()];
        if has_namesakes {
            builder.edges().iter().flatten().for_each(|&end| is_end[end as usize] = true);
        }
        for (number, around) in clusters {
            let Subgraph { name, label, line, .. } = &subgraphs[number];
            let namesake =
                builder.find(name).filter(|&entry| is_end[entry as usize] && is_group.insert(entry));
            let group = namesake.map_or_else(|| builder.introduce(&format!("\0{number}"), *line), Ok)?;
            let bare = name
                .get(7..)
                .filter(|_| name.to_lowercase().starts_with("cluster"))
                .unwrap_or(name)
                .trim_matches(['_', ' ', '-']);
            builder.name_group(
                group,
                label
                    .as_deref()
                    .filter(|label| !label.trim().is_empty())
                    .unwrap_or(if bare.len() > 2 { bare } else { name })
                    .trim(),
            );
            groups.insert(number, group);
            groups.get(&around).into_iter().for_each(|&around| builder.nest(group, around, *line));
        }
        for (node, home) in (0..).zip(homes).filter(|(node, home)| *home != 0 && !is_group.contains(node)) {
            builder.nest(node, groups[&home], subgraphs[home].line);
        }
        Ok(())
    }
}

/// One side of an edge.
#[derive(Clone, Copy)]
enum Ends {
    /// A range of `Parser::listed`.
    Listed(usize, usize),
    Subgraph(usize),
}

fn bytes_of(attributes: &[Attribute]) -> u64 {
    attributes.iter().map(|own| own.name.len() + own.value.len() + 12).sum::<usize>() as u64
}
