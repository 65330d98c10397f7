//! The tools that passes rewrite a body with.

mod builder;
mod copy;
mod substitution;

pub use builder::{Builder, Verdict, rewrite};
pub use copy::{Copier, compact};
pub use substitution::Substitution;
