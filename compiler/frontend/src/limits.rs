//! The limits that keep the time, memory and stack of every stage bounded on any input.

/// Bytes of source in one module, counting each file as often as it is included.
pub const SOURCE_BYTES: usize = 8 << 20;

/// Files included within one another.
pub const INCLUDE_DEPTH: usize = 16;

/// `{$I}` directives in one module.
pub const INCLUDES: usize = 1000;

/// The depth of routines, types, statements and expressions within one another. Each operator of
/// a chain such as `a + b + c`, and each `else if`, is a level.
pub const NESTING: u32 = 1000;

/// The stack that a thread needs to check source nested to the limit.
pub const STACK_BYTES: usize = 8 << 20;

/// Characters in an identifier, which the symbols of everything declared within it repeat.
pub const IDENTIFIER_LENGTH: usize = 1000;

/// Bytes in a string constant, whose index must be an `integer`.
pub const STRING_BYTES: usize = i16::MAX as usize;

/// Bytes in a type, where the target can address that many.
pub const TYPE_BYTES: u32 = 16 << 20;

/// Errors, and warnings, reported for one module.
pub const DIAGNOSTICS: usize = 50;
