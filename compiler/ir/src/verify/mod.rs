//! The verifier. A module is well formed when all of this holds.
//!
//! Symbols and places
//! - Each function and global has its own name, made of letters, digits, `_` and `.`.
//! - A function has a body unless it is imported or is assembly; an imported global has no
//!   initialiser. Assembly and handlers take and give nothing.
//! - Alignments are powers of two. An initialiser is as long as its global, and its addresses
//!   lie inside it, aligned, apart and in rising order.
//! - Every number that stands for a function, global, file, place, block, value or slot names one.
//!   A place comes after the call that it was inlined at.
//!
//! Control, in the blocks that the entry reaches
//! - The entry's parameters are the signature's, and no edge leads to it.
//! - An edge has one argument of the right type for each parameter of its block.
//! - The cases of a switch do not overlap. A table has 1 to 128 edges, without arguments.
//! - `return` gives a value of the signature's result type, or none if that is `void`.
//!
//! Values
//! - Each value is listed at most once: a parameter among parameters, an operation among
//!   operations, a constant nowhere.
//! - A constant is the one that [`Body::constant`] gives, with no range or bits beyond its type.
//! - Every other operand is defined at a point that dominates the use.
//! - Operands and results have the types that [`Op`](crate::Op) demands, and no operand is `void`.
//! - Only integers have ranges, and no range is empty.
//!
//! [`verify_legalised`] adds what the back ends rely on.

mod legalised;
mod structure;
mod symbols;
mod types;

use crate::text::BodyPrinter;
use crate::{Block, Body, FunctionId, Module, Value};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("invalid IR in @{symbol}: {message}")]
pub struct VerifyError {
    /// The function or global at fault.
    pub symbol: String,
    pub message: String,
}

pub fn verify(module: &Module) -> Result<(), VerifyError> {
    symbols::check(module)?;
    module.bodies().try_for_each(|(id, body)| verify_body(module, id, body))
}

/// Verifies `body` as that of the function `id`, whether or not the module holds it at present.
pub fn verify_body(module: &Module, id: FunctionId, body: &Body) -> Result<(), VerifyError> {
    let signature = &module.functions[id].signature;
    structure::check(module, body)
        .and_then(|flow| types::check(module, signature, body, &flow))
        .map_err(|flaw| flaw.describe(module, id, body))
}

/// Verifies a module, and that it has no real, `switch`, `assume` or `modulo`, no checked
/// operation but addition and subtraction, and no block that the entry does not reach.
pub fn verify_legalised(module: &Module) -> Result<(), VerifyError> {
    verify(module)?;
    module.bodies().try_for_each(|(id, body)| {
        legalised::check(body).map_err(|flaw| flaw.describe(module, id, body))
    })
}

/// What is wrong with a body, and where.
struct Flaw {
    site: Site,
    cause: String,
}

#[derive(Clone, Copy)]
enum Site {
    /// The body as a whole, which may be too broken to print.
    Body,
    Parameters(Block),
    Operation(Block, Value),
    Terminator(Block),
}

impl Site {
    fn flaw(self, cause: impl Into<String>) -> Flaw {
        Flaw { site: self, cause: cause.into() }
    }

    fn require(self, holds: bool, cause: &str) -> Result<(), Flaw> {
        if holds { Ok(()) } else { Err(self.flaw(cause)) }
    }
}

impl Flaw {
    fn describe(self, module: &Module, id: FunctionId, body: &Body) -> VerifyError {
        let function = &module.functions[id];
        let printer = || BodyPrinter::new(module, body, function.signature.result);
        let (block, line) = match self.site {
            Site::Body => {
                return VerifyError { symbol: function.name.clone(), message: self.cause };
            }
            Site::Parameters(block) => (block, printer().parameters(block, &mut |_| String::new())),
            Site::Operation(block, value) => (block, printer().definition(value)),
            Site::Terminator(block) => (block, printer().terminator(&body[block].terminator)),
        };
        let message = format!("{}, at `{line}` in {}", self.cause, printer().label(block));
        VerifyError { symbol: function.name.clone(), message }
    }
}
