//! Motorola Pascal of 1979, for the 6809.

use super::Extension::*;
use super::{Dialect, Formats, Modulo, Original, Restriction};
use crate::tree::TypeId;

impl Dialect {
    pub const MOTOROLA: Dialect = Dialect {
        name: "motorola",
        extensions: &[
            AnyControlVariable,
            AnyDeclarationOrder,
            CaseDefault,
            CharFilesAreText,
            DefaultFiles,
            EmptyElements,
            EnumerationNames,
            ImplicitFiles,
            LabelledExits,
            NamedLabels,
            OpenRoutineParameters,
            Origins,
            OtherwiseLabel,
            PatternLast,
            Positions,
            RadixNumbers,
            RelaxedRules,
            ResourceNames,
            StringRoutines,
            Strings,
            Subprograms,
            Underscores,
            UnpackedStrings,
            WrappingLiterals,
        ],
        numbers: Some((TypeId::SMALLINT, TypeId::SINGLE)),
        significant_characters: Some(10),
        modulo: Modulo::Remainder,
        short_circuit: false,
        checks_variants: true,
        keeps_control_variable: true,
        checks_string_lengths: true,
        formats: Formats {
            integer_width: 6,
            booleans: ["FALSE", "TRUE "],
            cuts_strings: false,
            widths_positive: false,
            ..Dialect::ISO.formats
        },
        substitutes: &[
            ("decimal16.readsigned", "motorola.readinteger"),
            ("records.reset", "motorola.resetrecords"),
            ("strings.order", "motorola.order"),
            ("texts.reset", "motorola.resettext"),
        ],
        original: Some(Original {
            restrictions: &[
                Restriction::ConformantArrays,
                Restriction::NonLocalGotos,
                Restriction::Reals,
                Restriction::RoutineParameters,
            ],
            unreserved: &["packed"],
            undeclared: &[
                "arctan", "cos", "exp", "ln", "pack", "real", "round", "sin", "sqrt", "trunc",
                "unpack",
            ],
            reserved: &["exit", "forward", "origin", "otherwise", "string", "subprogram"],
            ..Original::PLAIN
        }),
        ..Dialect::ISO
    };
}
