//! What every stage of the pipeline shares: how it declares settings, reports progress and draws
//! random numbers.

mod error;
mod memo;
#[doc(hidden)]
pub mod memory;
mod noise;
mod numbers;
mod progress;
mod samples;
mod setting;
mod shared_list;
mod value;

pub use progress::Progress;
pub use shared_list::SharedList;
pub use value::Value;

// For Orograph's own crates.
#[doc(hidden)]
pub use {
    error::StageError,
    memo::{Memo, Same, same},
    noise::Noise,
    numbers::{brief, counted, grouped},
    progress::Cancelled,
    samples::{keep_first, quantile, thinned},
    setting::{Choice, Control, Controlled, Field, List, Section, Sections},
};

/// An independent random stream for one job, so that results do not depend on the order of jobs.
#[doc(hidden)]
pub fn rng_for(seed: u64, job: u64) -> fastrand::Rng {
    let base = fastrand::Rng::with_seed(seed).u64(..);
    fastrand::Rng::with_seed(fastrand::Rng::with_seed(base ^ job).u64(..))
}
