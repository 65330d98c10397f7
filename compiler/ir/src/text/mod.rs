//! The text form of a module, which `docs/ir.md` describes.

mod parse;
mod parse_body;
mod print;
mod print_body;
mod spelling;
mod tokens;

pub use parse::parse;
pub(crate) use print_body::BodyPrinter;
pub use tokens::ParseError;
