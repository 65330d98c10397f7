//! Passes over the values and the control flow of one function.

mod dead_code;
mod simplify;
mod thread;
mod tidy;

pub use dead_code::remove_dead_code;
pub use simplify::{read_initialiser, simplify};
pub use thread::{edge_taken, thread_jumps};
pub use tidy::tidy;
