//! How much may be drawn.

use orograph_stage::section;

section! {
    /// How much of the graph is drawn.
    DetailSettings {
        /// 0 shows only the top clusters, 0.5 what can be made out, and 1 everything.
        #[title = "Level of detail"]
        level: f32 = 0.5, 0.0..=1.0;
        /// The most dots at a level of 0.5; lines get what they leave, and at least half. 0 follows the graphics device and the time of a frame.
        #[title = "Most nodes drawn"]
        budget: u32 = 0, 0..=4_000_000;
    }
}

/// How many dots and lines may be drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Budget {
    /// What the graphics device draws at a good pace.
    pub usual: usize,
    /// What its buffers hold.
    pub most: usize,
}

impl DetailSettings {
    /// How many times the usual detail is asked for, from 0 to infinity.
    pub fn factor(&self) -> f32 {
        (self.level / (1.0 - self.level)).powf(1.5)
    }

    pub(crate) fn primitives(&self, budget: Budget) -> usize {
        let usual = if self.budget > 0 { self.budget as usize } else { budget.usual };
        ((usual as f32 * self.factor().max(1.0)) as usize).min(budget.most)
    }
}
