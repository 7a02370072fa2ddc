//! Gathers what a reader finds, in any order, and turns it into a [`Document`](crate::Document).
//!
//! Everything with an id is first an *entry*. Which entries are nodes and which are groups is known
//! only at the end, since an edge may come before its nodes and a group after its members.

mod finish;
mod groups;
mod ids;

use ids::Ids;
use rayon::prelude::*;

use crate::Report;
use crate::columns::RawColumns;
use crate::error::{Fault, Parsed, quoted};
use crate::number::{MOST_EDGES, MOST_NODES};

#[derive(Default)]
pub struct Builder {
    pub report: Report,
    /// Rows are entries.
    pub node_columns: RawColumns,
    /// Rows are edges.
    pub edge_columns: RawColumns,
    ids: Ids,
    /// Entries in the order that the file declares them.
    declared: Vec<u32>,
    is_declared: Vec<bool>,
    nestings: Vec<Nesting>,
    edges: Vec<[u32; 2]>,
    /// Ends with the last directed edge.
    directed: Vec<bool>,
}

struct Nesting {
    member: u32,
    group: u32,
    line: u64,
}

impl Builder {
    pub fn knows(&mut self, id: &str) -> bool {
        self.ids.find(id).is_some()
    }

    /// The entry with that id, which is added if it is new.
    pub fn mention(&mut self, id: &str, line: u64) -> Parsed<u32> {
        if let Some(entry) = self.ids.find(id) {
            return Ok(entry);
        }
        let ids = &mut self.ids.texts;
        if ids.len() == MOST_NODES {
            return Err(Fault::at(
                line,
                format!("there are more than {MOST_NODES} nodes"),
                "split the graph",
            ));
        }
        ids.push(id);
        self.is_declared.push(false);
        Ok(ids.len() as u32 - 1)
    }

    /// The entry that the file now declares, which it may do only once.
    pub fn declare(&mut self, id: &str, line: u64) -> Parsed<u32> {
        let entry = self.mention(id, line)?;
        if std::mem::replace(&mut self.is_declared[entry as usize], true) {
            return Err(Fault::at(
                line,
                format!("a second node has the id {}", quoted(id)),
                "give every node its own id",
            ));
        }
        self.declared.push(entry);
        Ok(entry)
    }

    /// Declares the next node of a format whose ids are consecutive numbers.
    pub fn declare_numbered(&mut self, number: u32) -> u32 {
        let entry = self.ids.texts.len() as u32;
        self.ids.texts.push(itoa::Buffer::new().format(number));
        self.is_declared.push(true);
        self.declared.push(entry);
        entry
    }

    /// Declares all that has only been mentioned, for formats without a list of nodes. Whole
    /// numbers go in rising order, so that cluster files and `.cgl` output line up with them.
    pub fn declare_mentioned(&mut self) {
        let mut mentioned: Vec<u32> = self.undeclared().collect();
        let numbers: Option<Vec<i64>> = self.ids.texts.iter().map(|id| id.parse().ok()).collect();
        if let Some(numbers) = numbers {
            let mut keyed: Vec<_> = mentioned.iter().map(|&entry| (numbers[entry as usize], entry)).collect();
            keyed.par_sort_unstable();
            mentioned = keyed.into_iter().map(|(_, entry)| entry).collect();
        }
        self.is_declared.fill(true);
        self.declared.extend(mentioned);
    }

    fn undeclared(&self) -> impl Iterator<Item = u32> {
        (0..self.ids.texts.len() as u32).filter(|&entry| !self.is_declared[entry as usize])
    }

    pub fn entry_count(&self) -> usize {
        self.ids.texts.len()
    }

    /// Puts one entry inside another, which makes that one a group.
    pub fn nest(&mut self, member: u32, group: u32, line: u64) {
        self.nestings.push(Nesting { member, group, line });
    }

    /// Makes room for the edges that a header announces, which may be a lie.
    pub fn expect_edges(&mut self, count: u64) {
        _ = self.edges.try_reserve_exact(count.min(100_000_000) as usize);
    }

    /// Adds an edge between two entries and returns its row.
    #[inline]
    pub fn add_edge(&mut self, ends: [u32; 2], directed: bool, line: u64) -> Parsed<u32> {
        if self.edges.len() == MOST_EDGES {
            return Err(Fault::at(
                line,
                format!("there are more than {MOST_EDGES} edges"),
                "split the graph",
            ));
        }
        self.edges.push(ends);
        if directed {
            self.directed.resize(self.edges.len() - 1, false);
            self.directed.push(true);
        }
        Ok(self.edges.len() as u32 - 1)
    }

    /// Adds an edge between two ids and returns its row.
    pub fn add_edge_by_id(&mut self, [source, target]: [&str; 2], directed: bool, line: u64) -> Parsed<u32> {
        if let Some((_, end)) = [(source, "source"), (target, "target")].iter().find(|(id, _)| id.is_empty())
        {
            return Err(Fault::at(line, format!("an edge has no {end}"), "give it one, or remove the edge"));
        }
        let ends = [self.mention(source, line)?, self.mention(target, line)?];
        self.add_edge(ends, directed, line)
    }

    /// Adds edges between ids that are plain numbers, one for each line from `first_line` on.
    pub fn add_numbered_edges(&mut self, pairs: &[[u32; 2]], directed: bool, first_line: u64) -> Parsed<()> {
        // Looking all up first lets their cache misses overlap.
        let known: Vec<_> = pairs.iter().map(|pair| pair.map(|id| self.ids.indexed_number(id))).collect();
        for ((line, pair), known) in (first_line..).zip(pairs).zip(known) {
            let mut entry = |end: usize| {
                known[end].map_or_else(|| self.mention(itoa::Buffer::new().format(pair[end]), line), Ok)
            };
            let ends = [entry(0)?, entry(1)?];
            self.add_edge(ends, directed, line)?;
        }
        Ok(())
    }

    pub fn edges(&self) -> &[[u32; 2]] {
        &self.edges
    }

    /// Gives every edge so far a direction.
    pub fn direct_all(&mut self) {
        self.directed = vec![true; self.edges.len()];
    }
}
