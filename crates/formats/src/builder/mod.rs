//! Gathers what a reader finds, in any order, and turns it into a [`Document`](crate::Document).
//!
//! Everything with an id is first an *entry*. Which entries are nodes and which are groups is known
//! only at the end, since an edge may come before its nodes and a group after its members.

mod finish;
mod groups;

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;
use orograph_graph::Texts;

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
    ids: Texts,
    by_id: HashTable<u32>,
    /// Entries in the order that the file declares them.
    declared: Vec<u32>,
    is_declared: Vec<bool>,
    nestings: Vec<Nesting>,
    edges: Vec<[u32; 2]>,
    directed: Vec<bool>,
}

struct Nesting {
    member: u32,
    group: u32,
    line: u64,
}

impl Builder {
    fn find(&mut self, id: &str) -> Option<u32> {
        let Self { ids, by_id, .. } = self;
        let hash = |id: &str| FixedState::default().hash_one(id);
        let rehash = |&entry: &u32| hash(ids.get(entry as usize));
        // The index catches up here, so numbered nodes cost nothing until one is asked for by id.
        for entry in by_id.len() as u32..ids.len() as u32 {
            by_id.insert_unique(rehash(&entry), entry, rehash);
        }
        by_id.find(hash(id), |&entry| ids.get(entry as usize) == id).copied()
    }

    pub fn knows(&mut self, id: &str) -> bool {
        self.find(id).is_some()
    }

    /// The entry with that id, which is added if it is new.
    pub fn mention(&mut self, id: &str, line: u64) -> Parsed<u32> {
        if let Some(entry) = self.find(id) {
            return Ok(entry);
        }
        let ids = &mut self.ids;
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
        let entry = self.ids.len() as u32;
        self.ids.push(itoa::Buffer::new().format(number));
        self.is_declared.push(true);
        self.declared.push(entry);
        entry
    }

    /// Declares all that has only been mentioned, for formats without a list of nodes. Whole
    /// numbers go in rising order, so that cluster files and `.cgl` output line up with them.
    pub fn declare_mentioned(&mut self) {
        let mut mentioned: Vec<u32> = self.undeclared().collect();
        let numbers: Option<Vec<i64>> = self.ids.iter().map(|id| id.parse().ok()).collect();
        if let Some(numbers) = numbers {
            mentioned.sort_by_key(|&entry| numbers[entry as usize]);
        }
        self.is_declared.fill(true);
        self.declared.extend(mentioned);
    }

    fn undeclared(&self) -> impl Iterator<Item = u32> {
        (0..self.ids.len() as u32).filter(|&entry| !self.is_declared[entry as usize])
    }

    pub fn entry_count(&self) -> usize {
        self.ids.len()
    }

    /// Puts one entry inside another, which makes that one a group.
    pub fn nest(&mut self, member: u32, group: u32, line: u64) {
        self.nestings.push(Nesting { member, group, line });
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
        self.directed.push(directed);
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

    pub fn edges(&self) -> &[[u32; 2]] {
        &self.edges
    }

    /// Gives every edge so far a direction.
    pub fn direct_all(&mut self) {
        self.directed.fill(true);
    }
}
