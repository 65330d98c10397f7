//! What passes need to know about a function or the program. Nothing here changes the IR.

mod alias;
mod calls;
mod effects;
mod loans;
mod location;
mod shape;
mod uses;

pub use alias::Aliases;
pub use calls::{callee, callees, heats};
pub use effects::Effects;
pub use loans::Loans;
pub use location::{
    Location, Root, Touch, base_of, escapes, for_each_escape, touches, touches_volatile,
};
pub use shape::{Shape, Visit, has_cycle, starts_cycle, walk};
pub use uses::{defining_blocks, is_promise, operations, size, slot_bytes, use_counts};
