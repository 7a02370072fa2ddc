//! What every stage of the pipeline shares: how it declares settings, reports progress and draws
//! random numbers.

mod noise;
mod numbers;
mod progress;
mod setting;
mod shared_list;
mod unmet;
mod value;

pub use noise::Noise;
pub use numbers::{counted, grouped};
pub use progress::{Cancelled, Progress};
pub use setting::{Choice, Control, Controlled, Field, List, Section};
pub use shared_list::SharedList;
pub use unmet::Unmet;
pub use value::Value;

/// An independent random stream for one job, so that results do not depend on the order of jobs.
pub fn rng_for(seed: u64, job: u64) -> fastrand::Rng {
    let base = fastrand::Rng::with_seed(seed).u64(..);
    fastrand::Rng::with_seed(fastrand::Rng::with_seed(base ^ job).u64(..))
}
