//! ISO 7185 level 1, which holds for every other dialect where its manual is silent.

use super::{Comments, Dialect, Formats, Layout, Modulo};

impl Dialect {
    pub const ISO: Dialect = Dialect {
        name: "iso",
        extensions: &[],
        numbers: None,
        significant_characters: None,
        comments: Comments::EitherCloser,
        quotes: "'",
        first_ordinal: 0,
        layout: Layout::Compact,
        highest_member: 255,
        last_ordinal: None,
        modulo: Modulo::NonNegative,
        short_circuit: true,
        overflow_wraps: false,
        reals_trap: true,
        unmatched_case_fails: true,
        checks_variants: false,
        checks_string_lengths: false,
        checks_string_indices: false,
        fetches_late: false,
        keeps_control_variable: false,
        formats: Formats {
            integer_width: 11,
            boolean_width: 5,
            real_width: None,
            booleans: ["false", "true"],
            cuts_strings: true,
            widths_positive: true,
            zero_width_fits: false,
        },
        substitutes: &[],
        original: None,
    };
}
