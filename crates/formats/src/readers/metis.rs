//! METIS: a header `nodes edges [fmt [ncon]]`, then one line of neighbours per node, counted from 1.
//! The three digits of `fmt` announce node sizes, node weights and edge weights.

use crate::builder::Builder;
use crate::error::{CUT_SHORT, Fault, Parsed, quoted};
use crate::number;
use crate::text::Text;

const SYNTAX: &str = "METIS has `nodes edges [fmt [ncon]]`, then a line of neighbours per node; for an edge list use --format edgelist";

struct Header {
    nodes: u32,
    edges: u64,
    /// The names of the numbers that open each line.
    node_columns: Vec<String>,
    has_edge_weights: bool,
}

pub fn read(text: &mut Text, builder: &mut Builder) -> Parsed<()> {
    let mut row = String::new();
    let header = loop {
        match next_row(text, &mut row)? {
            Some(line) if !row.trim().is_empty() => break parse_header(&row, line)?,
            Some(_) => {}
            None => return Ok(()),
        }
    };

    // For each node, its line and a checksum of the earlier nodes that it lists.
    let (mut lines, mut listed) = (Vec::new(), Vec::new());
    builder.expect_edges(header.edges);
    for node in 0..header.nodes {
        // Editors drop the empty line of a last node that has no neighbours.
        let may_be_dropped = node + 1 == header.nodes && builder.edges().len() as u64 == header.edges;
        let line =
            next_row(text, &mut row)?.or(may_be_dropped.then(|| text.last_line())).ok_or_else(|| {
                let problem =
                    format!("the header announces {} nodes, but the file ends after {node}", header.nodes);
                Fault::at(text.last_line(), problem, CUT_SHORT)
            })?;
        builder.declare_numbered(node + 1);
        listed.push(read_node(node, &row, line, &header, builder)?);
        lines.push(line);
    }
    check_both_sides(listed, &lines, builder.edges())?;

    while let Some(line) = next_row(text, &mut row)? {
        if !row.trim().is_empty() {
            return Err(Fault::at(
                line,
                format!("there are more lines than the {} nodes of the header", header.nodes),
                SYNTAX,
            ));
        }
    }
    let found = builder.edges().len();
    if found as u64 != header.edges {
        let counts = format_args!("{} announced, {found} found", header.edges);
        builder.report.add("the header's edge count is not that of the lists", 1, counts);
    }
    Ok(())
}

fn next_row(text: &mut Text, row: &mut String) -> Parsed<Option<u64>> {
    loop {
        match text.next_line(row)? {
            Some(_) if row.trim_start().starts_with('%') => {}
            line => return Ok(line),
        }
    }
}

fn parse_header(row: &str, line: u64) -> Parsed<Header> {
    let malformed = || Fault::at(line, format!("{} is not a METIS header", quoted(row.trim())), SYNTAX);
    let numbers: Vec<u64> =
        row.split_whitespace().map(str::parse).collect::<Result<_, _>>().map_err(|_| malformed())?;
    let (nodes, edges, code, weights) = match numbers[..] {
        [nodes, edges] => (nodes, edges, 0, 1),
        [nodes, edges, code] => (nodes, edges, code, 1),
        [nodes, edges, code, weights @ 0..=1024] => (nodes, edges, code, weights.max(1)),
        _ => return Err(malformed()),
    };
    let digits = [code / 100, code / 10 % 10, code % 10];
    if digits.iter().any(|&digit| digit > 1) {
        return Err(malformed());
    }
    let weight_name = |index| if weights == 1 { "weight".into() } else { format!("weight{index}") };
    let node_columns =
        (0..digits[0]).map(|_| "size".into()).chain((1..=weights * digits[1]).map(weight_name)).collect();
    Ok(Header {
        nodes: crate::limits::node_count(nodes, line)?,
        edges,
        node_columns,
        has_edge_weights: digits[2] == 1,
    })
}

/// Adds the edges to later nodes, and returns the checksum of the earlier ones.
fn read_node(node: u32, row: &str, line: u64, header: &Header, builder: &mut Builder) -> Parsed<u32> {
    let fault = |problem: String| Fault::at(line, problem, SYNTAX);
    fn number_in(word: Option<&str>) -> Option<&str> {
        word.filter(|word| number::parse(word).is_some())
    }
    let mut words = Words(row);
    for name in &header.node_columns {
        let value =
            number_in(words.next()).ok_or_else(|| fault(format!("node {} lacks its {name}", node + 1)))?;
        builder.node_columns.set(name, node, value, line)?;
    }

    let mut listed = 0u32;
    if !header.has_edge_weights {
        words = add_plain_neighbours(node, words, header.nodes, &mut listed, line, builder)?;
    }
    while let Some((word, other)) = words.next_number() {
        let other = other.filter(|other| (1..=header.nodes).contains(other));
        let other = other.ok_or_else(|| {
            fault(format!("the neighbour {} is not a node from 1 to {}", quoted(word), header.nodes))
        })? - 1;
        let unweighted = || fault(format!("the edge to node {word} lacks its weight"));
        let weight =
            header.has_edge_weights.then(|| number_in(words.next()).ok_or_else(unweighted)).transpose()?;
        if other < node {
            listed = listed.wrapping_add(checksum(other));
            continue;
        }
        let edge = builder.add_edge([node, other], false, line)?;
        if let Some(weight) = weight {
            builder.edge_columns.set("weight", edge, weight, line)?;
        }
    }
    Ok(listed)
}

/// Does what [`read_node`] does, for as long as neighbours are plain numbers with a space or the line's end after them. Whether
/// one is earlier cannot be predicted, so nothing branches on it.
#[inline]
fn add_plain_neighbours<'a>(
    node: u32,
    Words(row): Words<'a>,
    node_count: u32,
    listed: &mut u32,
    line: u64,
    builder: &mut Builder,
) -> Parsed<Words<'a>> {
    let (bytes, mut at, mut later, mut count) = (row.as_bytes(), 0, [0; 64], 0);
    while let Some((number, length)) = bytes.get(at..).and_then(number::plain_prefix)
        && (1..=node_count).contains(&number)
        && bytes.get(at + length).is_none_or(|&after| after == b' ')
        && count < later.len()
    {
        let is_earlier = number - 1 < node;
        *listed = listed.wrapping_add(checksum(number - 1) * u32::from(is_earlier));
        later[count] = number - 1;
        (count, at) = (count + usize::from(!is_earlier), at + length + 1);
    }
    later[..count].iter().try_for_each(|&other| builder.add_edge([node, other], false, line).map(drop))?;
    Ok(Words(row.get(at..).unwrap_or("")))
}

/// The rest of a line.
struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    /// The next word, and its value if it is a whole number.
    #[inline]
    fn next_number(&mut self) -> Option<(&'a str, Option<u32>)> {
        match number::plain_prefix(self.0.as_bytes()) {
            Some((number, length)) if self.0.as_bytes().get(length).is_none_or(|&after| after == b' ') => {
                let (word, rest) = self.0.split_at(length);
                self.0 = rest.get(1..).unwrap_or("");
                Some((word, Some(number)))
            }
            _ => self.next().map(|word| (word, word.parse().ok())),
        }
    }

    fn next(&mut self) -> Option<&'a str> {
        let rest = self.0.trim_ascii_start();
        let word;
        (word, self.0) = rest.split_once(|c: char| c.is_ascii_whitespace()).unwrap_or((rest, ""));
        Some(word).filter(|word| !word.is_empty())
    }
}

fn checksum(node: u32) -> u32 {
    let mixed = (node + 1).wrapping_mul(0x9e37_79b9);
    (mixed ^ mixed >> 15).wrapping_mul(0x85eb_ca6b)
}

/// Refuses an edge that only one of its ends lists. Doing this apart from the reading lets the cache
/// misses overlap.
fn check_both_sides(mut listed: Vec<u32>, lines: &[u64], edges: &[[u32; 2]]) -> Parsed<()> {
    for &[earlier, later] in edges.iter().filter(|[a, b]| a != b) {
        listed[later as usize] = listed[later as usize].wrapping_sub(checksum(earlier));
    }
    let Some(node) = listed.iter().position(|&surplus| surplus != 0) else { return Ok(()) };
    let is_surplus = |&other: &u32| [listed[node], listed[node].wrapping_neg()].contains(&checksum(other));
    let problem = match (0..node as u32).find(is_surplus) {
        Some(other) => format!("nodes {} and {} do not list each other alike", other + 1, node + 1),
        None => format!("node {} and several earlier nodes do not list each other alike", node + 1),
    };
    Err(Fault::at(
        lines[node],
        problem,
        "METIS lists every edge from both ends; for an edge list use --format edgelist",
    ))
}
