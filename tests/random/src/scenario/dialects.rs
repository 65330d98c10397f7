//! What the manual says of each dialect, as far as these programs depend on it.

use super::pointers::Route;

pub struct Dialect {
    pub name: &'static str,
    /// Each ordinal type's name, its size in bytes and its bounds. Expressions have the first,
    /// unless the dialect has casts.
    pub scalars: &'static [(&'static str, i64, i64, i64)],
    /// The types that the program declares, of those.
    pub subranges: &'static [&'static str],
    pub arithmetic: Arithmetic,
    /// How `write` shows an integer that has no width, and a false and a true condition.
    pub show: fn(i64) -> String,
    pub truths: Option<[&'static str; 2]>,
    /// How it shows an integer in a field.
    pub show_in: Option<fn(i64, usize) -> String>,
    /// Declares a name with a type at an address.
    pub fixed: Option<fn(&str, &str, i64) -> String>,
    /// The integer types as large as a pointer of two bytes and of four.
    pub addresses: [Option<&'static str>; 2],
    pub routes: &'static [Route],
    pub has_address_operator: bool,
    pub has_peek: bool,
    /// The routine that copies bytes, in a dialect that also has `fillchar`.
    pub mover: Option<&'static str>,
    /// Whether a `var` parameter takes a variable of another subrange.
    pub has_compatible_parameters: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arithmetic {
    /// It wraps under `{$Q-}`, in any type that a cast gives it.
    Casts,
    Wraps,
    /// Overflow is an error.
    Checked,
}

const INTEGER: (&str, i64, i64, i64) = ("integer", 2, -32768, 32767);
const BYTE: (&str, i64, i64, i64) = ("byte", 1, 0, 255);
const CHAR: (&str, i64, i64, i64) = ("char", 1, 0, 255);

fn growing(number: i64, width: usize) -> String {
    format!("{number:width$}")
}

fn starred(number: i64, width: usize) -> String {
    Some(growing(number, width)).filter(|it| it.len() == width).unwrap_or("*".repeat(width))
}

pub const MODERN: Dialect = Dialect {
    name: "modern",
    scalars: &[
        BYTE,
        ("word", 2, 0, 0xFFFF),
        CHAR,
        ("shortint", 1, -128, 127),
        ("smallint", 2, -32768, 32767),
        ("longint", 4, -0x8000_0000, 0x7FFF_FFFF),
        ("longword", 4, 0, 0xFFFF_FFFF),
    ],
    subranges: &[],
    arithmetic: Arithmetic::Casts,
    show: |number| growing(number, 1),
    truths: Some(["false", "true"]),
    show_in: Some(growing),
    fixed: Some(|name, ty, address| format!("{name}: {ty} absolute {address};")),
    addresses: [Some("smallint"), Some("longint")],
    routes: &Route::ALL,
    has_address_operator: true,
    has_peek: false,
    mover: Some("move"),
    has_compatible_parameters: false,
};

const MOTOROLA: Dialect = Dialect {
    name: "motorola",
    scalars: &[INTEGER, CHAR],
    arithmetic: Arithmetic::Checked,
    show: |number| growing(number, 6),
    truths: Some(["FALSE", "TRUE "]),
    fixed: Some(|name, ty, address| format!("{name} [origin 16#{address:X}]: {ty};")),
    addresses: [Some("integer"), None],
    routes: &[Route::Variant, Route::TaggedVariant, Route::Slot],
    has_address_operator: false,
    mover: None,
    ..MODERN
};

pub const PERIOD: [Dialect; 5] = [
    MOTOROLA,
    Dialect {
        name: "lucidata",
        scalars: &[INTEGER, BYTE],
        truths: None,
        show_in: Some(starred),
        fixed: None,
        routes: &[Route::Variant, Route::TaggedVariant],
        has_peek: true,
        ..MOTOROLA
    },
    Dialect {
        name: "cromemco",
        scalars: &[INTEGER, ("tiny", 1, -128, 127)],
        subranges: &["tiny"],
        arithmetic: Arithmetic::Wraps,
        show: |number| growing(number, 8),
        truths: None,
        fixed: None,
        addresses: [Some("integer"), Some("longint")],
        routes: &[Route::PointerFunction, Route::Variant, Route::TaggedVariant, Route::Move],
        has_address_operator: true,
        mover: Some("moveleft"),
        ..MOTOROLA
    },
    Dialect {
        name: "rc8000",
        scalars: &[("integer", 4, -0x80_0000, 0x7F_FFFF), ("small", 4, 0, 99)],
        subranges: &["small"],
        arithmetic: Arithmetic::Wraps,
        show: |number| growing(number, 8),
        truths: None,
        fixed: None,
        addresses: [None, None],
        has_compatible_parameters: true,
        ..MOTOROLA
    },
    Dialect {
        name: "aim65",
        show: |number| if number < 0 { number.to_string() } else { format!(" {number}") },
        truths: Some(["F", "T"]),
        show_in: None,
        fixed: Some(|name, ty, address| format!("{name} = ${address:X}: {ty};")),
        ..MOTOROLA
    },
];
