//! The table of facts on which dialects differ. Nothing tests a dialect's name.

#[derive(Debug)]
pub struct Dialect {
    pub name: &'static str,
    /// What it has beyond ISO 7185.
    pub extensions: &'static [Extension],
    /// How much of an identifier counts, if not all.
    pub significant_characters: Option<usize>,
    pub comments: Comments,
    pub modulo: Modulo,
    /// `and` and `or` skip their right operand when the left one decides.
    pub short_circuit: bool,
    /// Integer overflow wraps even with checks on.
    pub overflow_wraps: bool,
    /// A `case` whose selector matches no label is an error, rather than doing nothing.
    pub unmatched_case_fails: bool,
    pub formats: Formats,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comments {
    /// `}` and `*)` each close either kind.
    EitherCloser,
    MatchingCloser,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modulo {
    /// Never negative, and an error unless the divisor is positive.
    NonNegative,
    /// Has the sign of the dividend.
    Remainder,
}

/// How `write` lays out values.
#[derive(Debug)]
pub struct Formats {
    pub integer_width: u8,
    pub boolean_width: u8,
    /// The words for false and true.
    pub booleans: [&'static str; 2],
    /// A string or Boolean is cut to a field that is too narrow, rather than widening it.
    pub cuts_strings: bool,
    /// A field width below 1 is an error.
    pub widths_positive: bool,
}

/// Declares the extensions, each with the words by which a refusal names it.
macro_rules! extensions {
    ($($name:ident: $description:literal,)*) => {
        /// A language feature that ISO 7185 lacks.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Extension {
            $(#[doc = $description] $name,)*
        }

        impl Extension {
            pub fn description(self) -> &'static str {
                match self {
                    $(Extension::$name => $description,)*
                }
            }
        }
    };
}

extensions! {
    Absolute: "`absolute` variables",
    AddressOperator: "the address operator `@`",
    AnyDeclarationOrder: "declarations in this order",
    BasedNumbers: "numbers in other bases",
    BitOperators: "operators on bits",
    CaseDefault: "a default in `case`",
    Casts: "value casts",
    CharacterCodes: "characters written with `#`",
    ConstantExpressions: "expressions as constants",
    Directives: "compiler directives",
    EmptyStrings: "empty strings",
    External: "`external` declarations",
    ImplicitFiles: "`input` and `output` unless the program heading names them",
    LabelRanges: "ranges as `case` labels",
    LineComments: "`//` comments",
    LoopExits: "`break`, `continue` and `exit`",
    NamedLabels: "named labels",
    RelaxedRules: "what ISO 7185 forbids although its meaning is plain",
    RelaxedSyntax: "this syntax",
    RepeatedHeadings: "repeating the parameters and result of a routine declared `forward`",
    SelectedValues: "selecting from something that is not a variable",
    SizedTypes: "integer and real types of a given size",
    StructuredResults: "functions with structured results",
    SystemRoutines: "`inc`, `dec`, `lo`, `hi`, `sizeof` and `halt`",
    TypedConstants: "typed constants",
    Underscores: "underscores in identifiers",
    Units: "units",
}

impl Dialect {
    pub const ISO: Dialect = Dialect {
        name: "iso",
        extensions: &[],
        significant_characters: None,
        comments: Comments::EitherCloser,
        modulo: Modulo::NonNegative,
        short_circuit: true,
        overflow_wraps: false,
        unmatched_case_fails: true,
        formats: Formats {
            integer_width: 11,
            boolean_width: 5,
            booleans: ["false", "true"],
            cuts_strings: true,
            widths_positive: true,
        },
    };

    pub const MODERN: Dialect = Dialect {
        name: "modern",
        extensions: &[
            Extension::Absolute,
            Extension::AddressOperator,
            Extension::AnyDeclarationOrder,
            Extension::BasedNumbers,
            Extension::BitOperators,
            Extension::CaseDefault,
            Extension::Casts,
            Extension::CharacterCodes,
            Extension::ConstantExpressions,
            Extension::Directives,
            Extension::EmptyStrings,
            Extension::External,
            Extension::ImplicitFiles,
            Extension::LabelRanges,
            Extension::LineComments,
            Extension::LoopExits,
            Extension::NamedLabels,
            Extension::RelaxedRules,
            Extension::RelaxedSyntax,
            Extension::RepeatedHeadings,
            Extension::SelectedValues,
            Extension::SizedTypes,
            Extension::StructuredResults,
            Extension::SystemRoutines,
            Extension::TypedConstants,
            Extension::Underscores,
            Extension::Units,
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

    /// Every dialect, the default first.
    pub const ALL: &[&Dialect] = &[&Dialect::MODERN, &Dialect::ISO];

    pub fn named(name: &str) -> Option<&'static Dialect> {
        Dialect::ALL.iter().copied().find(|dialect| dialect.name.eq_ignore_ascii_case(name))
    }

    pub fn has(&self, extension: Extension) -> bool {
        self.extensions.contains(&extension)
    }
}
