//! Passes over loops.

mod hoist;
mod rotate;

pub use hoist::hoist;
pub use rotate::rotate;
