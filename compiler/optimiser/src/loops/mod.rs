//! Passes over loops.

mod cache;
mod counter;
mod hoist;
mod idioms;
mod rotate;
mod unroll;

pub use cache::cache_variables;
pub use counter::{count_down, test_after_step};
pub use hoist::hoist;
pub use idioms::recognise_idioms;
pub use rotate::rotate;
pub use unroll::{unroll_partly, unroll_wholly};
