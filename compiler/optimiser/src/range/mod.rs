//! Range analysis, and the passes that act on what it finds.

mod apply;
mod facts;
pub mod interval;
mod narrow;
mod program;
mod solve;
mod stores;
mod tallies;
mod transfer;
mod widen;

pub use apply::apply_ranges;
pub use facts::Facts;
pub use narrow::{narrow, narrowest};
pub use program::propagate_ranges;
pub use solve::Ranges;
pub use tallies::bound_tallies;
pub use transfer::{Operands, product};
