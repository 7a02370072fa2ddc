use std::sync::{Mutex, PoisonError};

/// Sums positive weights by key, at a cost that follows the keys used and not the keys possible.
#[derive(Debug, Clone, Default)]
pub struct Tally {
    sums: Vec<f32>,
    /// The keys in use, and then scratch space.
    keys: Vec<u32>,
    used: usize,
}

impl Tally {
    /// An empty tally for keys below `key_count`.
    pub fn new(key_count: usize) -> Self {
        Self { sums: vec![0.0; key_count], keys: vec![0; key_count + 1], used: 0 }
    }

    /// Adds a weight, which must be positive.
    #[inline]
    pub fn add(&mut self, key: u32, weight: f32) {
        self.add_all([(key, weight)]);
    }

    /// Adds several weights. Whether a key is new cannot be predicted, so nothing branches on it.
    #[inline(always)]
    pub fn add_all(&mut self, weights: impl IntoIterator<Item = (u32, f32)>) {
        let (sums, keys) = (&mut self.sums[..], &mut self.keys[..]);
        self.used = weights.into_iter().fold(self.used, |used, (key, weight)| {
            let before = sums[key as usize];
            (keys[used], sums[key as usize]) = (key, before + weight);
            used + usize::from(before.to_bits() == 0)
        });
    }

    /// The sum for a key so far.
    #[inline]
    pub fn get(&self, key: u32) -> f32 {
        self.sums[key as usize]
    }

    /// Appends each key but one with its sum, in order of first use, and empties the tally.
    #[inline]
    pub(crate) fn drain_into(&mut self, list: &mut Vec<(u32, f32)>, except: u32) {
        let mut end = list.len();
        list.resize(end + self.used, (0, 0.0));
        let room = &mut list[..];
        self.drain(|key, sum| {
            room[end] = (key, sum);
            end += usize::from(key != except);
        });
        list.truncate(end);
    }

    /// Visits each key and its sum in order of first use, and empties the tally.
    #[inline(always)]
    pub fn drain(&mut self, mut visit: impl FnMut(u32, f32)) {
        let sums = &mut self.sums[..];
        for &key in &self.keys[..std::mem::take(&mut self.used)] {
            visit(key, std::mem::take(&mut sums[key as usize]));
        }
    }
}

/// Lends tallies to parallel jobs, so that no more are made than there are threads.
#[derive(Debug)]
pub struct Tallies {
    key_count: usize,
    idle: Mutex<Vec<Tally>>,
}

impl Tallies {
    /// Tallies for keys below `key_count`.
    pub fn new(key_count: usize) -> Self {
        Self { key_count, idle: Mutex::default() }
    }

    /// Runs a job with an empty tally, which it must leave empty.
    pub fn with<T>(&self, job: impl FnOnce(&mut Tally) -> T) -> T {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut tally = spare.unwrap_or_else(|| Tally::new(self.key_count));
        let result = job(&mut tally);
        idle().push(tally);
        result
    }
}
