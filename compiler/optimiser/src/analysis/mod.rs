//! What passes need to know about a function or the program. Nothing here changes the IR.

mod uses;

pub use uses::{bodies, defining_blocks, operations, size, use_counts};
