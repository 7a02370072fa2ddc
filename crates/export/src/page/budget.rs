//! The blocks of a page so far, and the bytes that `page.megabytes` leaves.

use orograph_stage::StageError;

use super::block::{Block, size_of};

pub struct Budget {
    pub blocks: Vec<Block>,
    limit: usize,
    /// The bytes of all that is not in a block.
    reserved: usize,
}

impl Budget {
    pub fn new(megabytes: f32) -> Self {
        Self { blocks: Vec::new(), limit: (f64::from(megabytes) * 1e6) as usize, reserved: 0 }
    }

    pub fn reserve(&mut self, bytes: usize) {
        self.reserved += bytes;
    }

    pub fn add(&mut self, blocks: impl IntoIterator<Item = Block>) {
        self.blocks.extend(blocks);
    }

    /// A share of the bytes that are left.
    pub fn share(&self, share: f64) -> usize {
        (self.limit.saturating_sub(self.spent()) as f64 * share) as usize
    }

    /// Refuses a page that is too large with what cannot be left out.
    pub fn check(&self) -> Result<(), StageError> {
        if self.spent() <= self.limit { Ok(()) } else { Err(self.refusal()) }
    }

    pub fn refusal(&self) -> StageError {
        let problem = "the viewer, the land and its names leave no room for nodes";
        StageError::setting(
            "page.megabytes",
            problem,
            format!("raise it well above {:.1}", self.spent() as f32 / 1e6),
        )
    }

    fn spent(&self) -> usize {
        self.reserved + size_of(&self.blocks)
    }
}
