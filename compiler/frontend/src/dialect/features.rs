//! The features that one dialect has and another lacks.

/// Declares features, each with the words by which a refusal names it.
macro_rules! features {
    ($(#[$doc:meta])* $kind:ident { $($name:ident: $description:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $kind {
            $(#[doc = $description] $name,)*
        }

        impl $kind {
            pub fn description(self) -> &'static str {
                match self {
                    $($kind::$name => $description,)*
                }
            }
        }
    };
}

features! {
    /// A language feature that ISO 7185 lacks.
    Extension {
        Absolute: "`absolute` variables",
        AddressOperator: "the address operator `@`",
        AddressedVariables: "addresses after `=` in a declaration",
        AnyControlVariable: "a `for` variable from another block",
        AnyDeclarationOrder: "declarations in this order",
        ArcsinAndSinh: "`arcsin` and `sinh`",
        BinaryNumbers: "numbers in other bases, written with `%`",
        BitOperators: "operators on bits",
        BlockFiles: "untyped and `interactive` files, `seek`, `close` and `ioresult`",
        ByteAndAlfa: "`byte` and `alfa`",
        ByteRoutines: "`moveleft`, `moveright`, `fillchar`, `scaneq`, `scanne`, `sizeof` and `pointer`",
        CExternal: "`cexternal` declarations",
        CaseDefault: "a default in `case`",
        Casts: "value casts",
        Catalogue: "`open`, `close` and `monitor`",
        CharFilesAreText: "a `file of char` as text",
        CharacterCodes: "characters written with `#`",
        CommandLine: "`argc`, `argv` and `call`",
        ComparedArrays: "comparing whole arrays",
        ComparedRecords: "comparing whole records",
        CompatibleTypes: "a variable, pointer or routine whose type is only compatible",
        ConstantExpressions: "expressions as constants",
        DanishLetters: "Danish letters for brackets and braces",
        DateAndTime: "`date`, `time` and `clock`",
        DefaultFiles: "`get` and `put` without a file",
        Directives: "compiler directives",
        EmptyElements: "an empty element in a `case` or a record",
        EmptyStrings: "empty strings",
        EnumerationNames: "reading and writing enumerations by name",
        Escapes: "characters written with a backslash",
        External: "`external` declarations",
        ExternalNames: "the name of a file in the program heading",
        FileProcessor: "`system` and `replace`",
        Halt: "`halt`",
        HeapMarks: "`mark`, `release` and `memavail`",
        HexadecimalEnumerations: "writing enumerations as numbers",
        HexadecimalNumbers: "numbers in other bases, written with `$`",
        IgnoredParameters: "program parameters that are not declared",
        ImplicitFiles: "`input` and `output` unless the program heading names them",
        InheritedUnits: "the names of a unit that another unit uses",
        InlineAssembly: "`asm` blocks",
        Interrupts: "`interrupt` procedures",
        IsoCharacters: "`iso`, `alfa` and the names of control characters",
        JumpsIn: "a `goto` into a structured statement",
        LabelRanges: "ranges as `case` labels",
        LabelledExits: "`exit` from a loop",
        LetteredNumbers: "numbers in other bases, written with `#b`, `#o` or `#h`",
        LineComments: "`//` comments",
        LongLabels: "labels above 9999",
        LongNumbers: "`longint`, `double`, `ord4` and `pwroften`",
        LoopExits: "`break`, `continue` and `exit`",
        MachineCalls: "`subr`, `func` and `break`",
        MemoryAccess: "`peek`, `poke` and `user`",
        NamedFiles: "files by name, and the command line",
        NamedLabels: "named labels",
        OpenRoutineParameters: "routine parameters without a parameter list",
        OptionSequences: "the options `c`, `l`, `r` and `t`",
        Origins: "`origin`",
        OtherwiseLabel: "a colon after `otherwise`",
        PaddedLiterals: "a literal that is shorter than its string",
        PatternFirst: "`pos`",
        PatternLast: "`pos` with the pattern last",
        Positions: "the function `position`",
        RadixNumbers: "numbers in other bases, written with `#`",
        RandomFiles: "the procedure `position`",
        ReadArrays: "reading an array of char",
        ReadBooleans: "reading a Boolean as a letter",
        RelaxedRules: "what ISO 7185 forbids although its meaning is plain",
        RelaxedSyntax: "this syntax",
        RepeatedHeadings: "repeating the parameters and result of a routine declared `forward`",
        ResourceNames: "a name in `reset` or `rewrite`",
        RoutineExits: "`exit` from a named routine",
        SelectedValues: "selecting from something that is not a variable",
        SizedTypes: "integer and real types of a given size",
        StackConvention: "`external` routines that take their parameters on the stack",
        StringConversions: "`str`, `val` and `upcase`",
        StringRoutines: "`length`, `concat`, `copy`, `delete` and `insert`",
        StringSums: "`+` on strings",
        Strings: "`string` types",
        StringsAsChars: "a string as a char",
        StructuredResults: "functions with structured results",
        Subprograms: "subprograms",
        SystemRoutines: "`inc`, `dec`, `lo`, `hi`, `sizeof`, `move` and `fillchar`",
        Toggles: "the options of Cromemco Pascal",
        TrailingOtherwise: "`otherwise` after the `end` of a `case`",
        TypedConstants: "typed constants",
        UndefinedBooleans: "writing a Boolean that is neither true nor false",
        Underscores: "underscores in identifiers",
        Units: "units",
        UnpackedStrings: "any array of char as a string",
        ValueParts: "a `value` part",
        WrappingLiterals: "the bits of a negative number in another base",
    }
}

impl Extension {
    /// Whether it can change the meaning of no program, so that every period dialect allows it
    /// without `--strict`.
    pub fn is_harmless(self) -> bool {
        use Extension::*;
        matches!(
            self,
            AnyDeclarationOrder
                | BinaryNumbers
                | CaseDefault
                | ConstantExpressions
                | EmptyStrings
                | HexadecimalNumbers
                | LabelRanges
                | RadixNumbers
                | RelaxedSyntax
                | RepeatedHeadings
                | SelectedValues
                | StructuredResults
                | Underscores
        )
    }
}

features! {
    /// A feature of ISO 7185 that a period compiler lacked, and that `--strict` therefore refuses.
    Restriction {
        Apostrophes: "strings between apostrophes",
        ArraysAsStrings: "a char variable or an array of char as a `string`",
        Braces: "comments in braces",
        CaseElse: "`else` in `case`",
        ConformantArrays: "conformant arrays",
        ConstantAliases: "one constant defined as another",
        ConstantsOutOfRange: "a constant outside its subrange",
        DeclaredParameters: "a variable with the name of a program parameter",
        DivisionByZero: "a constant divisor of zero",
        FieldWidths: "field widths",
        FieldsLikeVariables: "a field with the name of a variable",
        FilePointers: "a pointer to a file",
        Files: "file types",
        FinalFields: "a last field without `;`",
        Forward: "`forward`",
        HighSetMembers: "a set with ordinals above 143",
        InnerReplace: "`replace` in a routine",
        IntegerIndices: "`integer` or `longint` as an index type",
        InterfaceIncludes: "including a file in an interface",
        InternalOpen: "opening or closing a file that is not in the program heading",
        LeastLabel: "the least integer as a `case` label",
        LongLinkerNames: "two linked names with the same first 8 characters",
        LowerCase: "lower-case letters",
        NamelessFiles: "`reset` or `rewrite` without a name",
        NonLocalGotos: "a `goto` out of a routine",
        OuterControlVariables: "a `for` variable from another block",
        OuterResults: "setting the result of an enclosing function",
        PackedAddresses: "the address of a packed variable or of its component",
        PackedArguments: "a component of a packed variable as a `var` parameter",
        Packing: "`pack` and `unpack`",
        PackingAnyElements: "`pack` and `unpack` of anything but chars",
        Pointers: "pointers",
        ProgramParameters: "program parameters",
        Reals: "real numbers",
        ReferencesInRoutineArguments: "passing a routine that has other than value parameters",
        RoutineParameterLists: "a parameter list on a routine parameter",
        RoutineParameters: "procedures and functions as parameters",
        SetExpressions: "set expressions",
        Shifts: "`shl`, `shr` and `xor`",
        StringsAsArrays: "a string as an array of char",
        TrailingText: "text after the final `end.`",
        UnitExtras: "`uses` or statements in the implementation of a unit",
        UnlistedFiles: "`input` or `output` unless the program heading names it",
        UnsizedStrings: "`string` without a length",
        VariableParameters: "`var` parameters",
        VariableSetRanges: "a range in a set whose bounds are not constant",
        VariableWidths: "a field width that is not constant",
        Variants: "variant records",
    }
}
