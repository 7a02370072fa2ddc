//! Finds entries by their ids. Most large files number their nodes, so numbers skip the hashing.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;
use orograph_graph::Texts;

use crate::number;

/// Numbers from here up are hashed like any text, which bounds the table at 128 MiB.
const NUMBER_LIMIT: u32 = 1 << 25;
const PAGE: usize = 1 << 12;
const NONE: u32 = u32::MAX;

#[derive(Default)]
pub struct Ids {
    pub texts: Texts,
    /// The entry of each number, in pages that exist once they are used.
    by_number: Vec<Option<Box<[u32; PAGE]>>>,
    by_hash: HashTable<u32>,
    /// Indexing waits for the first search, so that formats that never search do not pay for it.
    indexed: usize,
}

impl Ids {
    #[inline]
    pub fn find(&mut self, id: &str) -> Option<u32> {
        if self.indexed < self.texts.len() {
            self.catch_up();
        }
        match number::plain(id).filter(|&number| number < NUMBER_LIMIT) {
            Some(number) => self.indexed_number(number),
            None => self.by_hash.find(hash(id), |&entry| self.texts.get(entry as usize) == id).copied(),
        }
    }

    /// The entry with a number as its id, if a search has already come across it.
    #[inline]
    pub fn indexed_number(&self, number: u32) -> Option<u32> {
        let page = self.by_number.get(number as usize / PAGE)?.as_ref()?;
        Some(page[number as usize % PAGE]).filter(|&entry| entry != NONE)
    }

    fn catch_up(&mut self) {
        let Self { texts, by_number, by_hash, indexed } = self;
        for entry in std::mem::replace(indexed, texts.len())..texts.len() {
            let id = texts.get(entry);
            if let Some(number) = number::plain(id).filter(|&number| number < NUMBER_LIMIT) {
                let page = number as usize / PAGE;
                by_number.resize(by_number.len().max(page + 1), None);
                by_number[page].get_or_insert_with(|| Box::new([NONE; PAGE]))[number as usize % PAGE] =
                    entry as u32;
            } else {
                by_hash.insert_unique(hash(id), entry as u32, |&entry| hash(texts.get(entry as usize)));
            }
        }
    }
}

fn hash(id: &str) -> u64 {
    FixedState::default().hash_one(id)
}
