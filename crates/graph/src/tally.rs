/// Sums positive weights by key, at a cost that follows the keys used and not the keys possible.
#[derive(Debug, Clone, Default)]
pub struct Tally {
    sums: Vec<f32>,
    used: Vec<u32>,
}

impl Tally {
    /// An empty tally for keys below `key_count`.
    pub fn new(key_count: usize) -> Self {
        Self { sums: vec![0.0; key_count], used: Vec::new() }
    }

    /// Adds a weight, which must be positive.
    #[inline]
    pub fn add(&mut self, key: u32, weight: f32) {
        let sum = &mut self.sums[key as usize];
        if *sum == 0.0 {
            self.used.push(key);
        }
        *sum += weight;
    }

    /// The sum for a key so far.
    #[inline]
    pub fn get(&self, key: u32) -> f32 {
        self.sums[key as usize]
    }

    /// Visits each key and its sum in order of first use, and empties the tally.
    #[inline]
    pub fn drain(&mut self, mut visit: impl FnMut(u32, f32)) {
        for key in self.used.drain(..) {
            visit(key, std::mem::take(&mut self.sums[key as usize]));
        }
    }
}
