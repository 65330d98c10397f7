//! The default dialect, for new programs.

use super::Extension::*;
use super::{Comments, Dialect, Formats};

impl Dialect {
    pub const MODERN: Dialect = Dialect {
        name: "modern",
        extensions: &[
            Absolute,
            AddressOperator,
            AnyDeclarationOrder,
            BinaryNumbers,
            BitOperators,
            CExternal,
            CaseDefault,
            Casts,
            CharacterCodes,
            ConstantExpressions,
            Directives,
            EmptyStrings,
            EnumerationNames,
            External,
            Halt,
            HexadecimalNumbers,
            ImplicitFiles,
            InlineAssembly,
            Interrupts,
            LabelRanges,
            LineComments,
            LoopExits,
            NamedFiles,
            NamedLabels,
            PatternFirst,
            RadixNumbers,
            RelaxedRules,
            RelaxedSyntax,
            RepeatedHeadings,
            SelectedValues,
            SizedTypes,
            StringConversions,
            StringRoutines,
            StringSums,
            Strings,
            StructuredResults,
            SystemRoutines,
            TypedConstants,
            Underscores,
            Units,
        ],
        comments: Comments::MatchingCloser,
        formats: Formats {
            integer_width: 1,
            boolean_width: 1,
            cuts_strings: false,
            widths_positive: false,
            ..Dialect::ISO.formats
        },
        ..Dialect::ISO
    };
}
