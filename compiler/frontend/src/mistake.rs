//! The kinds of error, by which a period dialect gives each the number that its manual has for it.

use crate::dialect::{Extension, Restriction};

/// Declares kinds in groups: a general kind, then the special cases of it.
macro_rules! mistakes {
    ($($general:ident: $doc:literal { $($special:ident: $special_doc:literal,)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Mistake {
            /// A symbol or word of the grammar, as it is spelt, does not come where it must.
            Missing(&'static str),
            /// `--strict` refuses something.
            Restricted(Restriction),
            /// The source uses an extension that the dialect lacks.
            Lacking(Extension),
            $(#[doc = $doc] $general, $(#[doc = $special_doc] $special,)*)*
        }

        impl Mistake {
            /// The kind of which this is a special case.
            pub fn general(self) -> Option<Mistake> {
                match self {
                    Mistake::Missing(_) => Some(Mistake::Syntax),
                    Mistake::Restricted(_) | Mistake::Lacking(_) => Some(Mistake::Unsupported),
                    $($(Mistake::$special => Some(Mistake::$general),)*)*
                    _ => None,
                }
            }
        }
    };
}

mistakes! {
    Other: "No manual has a number for it." {}
    Unsupported: "The dialect lacks a feature." {}
    Character: "A character starts no token." {}
    Numeral: "A number is malformed." {
        MissingFraction: "No digit follows its point.",
    }
    LargeInteger: "An integer is too large." {
        LargeBasedInteger: "It is not in decimal.",
    }
    LargeReal: "A real is too large." {}
    UnclosedString: "A string runs to the end of its line." {}
    EarlyEnd: "The source ends too soon." {
        UnclosedComment: "It ends in a comment.",
    }
    TextAfterEnd: "Something follows the final `end.`" {}
    Directive: "A directive is wrong." {
        Include: "It names a file that cannot be read.",
        Listing: "It names a file that cannot take a listing.",
    }
    Syntax: "The tokens break the grammar." {
        MissingIdentifier: "There is no identifier.",
        MissingType: "There is no type.",
        MissingStructure: "No structured type follows `packed`.",
        MissingExpression: "There is no expression.",
        MissingStatement: "There is no statement.",
        MissingLabel: "There is no label.",
        MissingString: "There is no string.",
        MissingValue: "There is no value in a `value` part.",
        ArgumentList: "A list of arguments is not closed.",
        ParameterList: "A list of parameters is not closed.",
    }
    Undeclared: "A name is not declared." {
        UndeclaredLabel: "It is a label.",
        UndeclaredTarget: "It is the target of a pointer type.",
        UndeclaredParameter: "It is a program parameter.",
        UndeclaredInput: "It is `input`.",
        UndeclaredOutput: "It is `output`.",
        UndeclaredField: "It is a field.",
        UndeclaredUnit: "It is a unit.",
    }
    Redeclared: "A name is declared twice." {
        RedeclaredLabel: "It is a label.",
        RedeclaredParameter: "It is a program parameter.",
        RedeclaredForward: "It is `forward` twice.",
    }
    WrongKind: "A name or an expression denotes the wrong kind of thing." {
        NotType: "A type is wanted.",
        NotConstant: "A constant is wanted.",
        NotVariable: "A variable is wanted.",
        NotFunction: "A function is wanted.",
        NotProcedure: "A procedure is wanted.",
        NotRoutine: "A routine that can be passed is wanted.",
        NotVariableArgument: "A variable is wanted for a `var` parameter.",
        NotEnclosing: "A routine around the statement is wanted.",
        Buffering: "`buffered` or `unbuffered` is wanted.",
        Disposal: "A way to close a file is wanted.",
        StandardAddress: "A standard routine follows `@`.",
        NotOwnResult: "A function's result is assigned outside it.",
    }
    Type: "Something has the wrong type." {
        NotArray: "It is indexed.",
        NotRecord: "A field is selected from it.",
        NotPointer: "It is followed by `^`.",
        NotFile: "It must be a file.",
        NotText: "It must be a text file.",
        Assignment: "It is assigned.",
        Condition: "It must be Boolean.",
        Subscript: "It is an index of an array.",
        Argument: "It is passed to a declared routine.",
        FunctionArgument: "It is passed to a standard function.",
        ProcedureArgument: "It is passed to a standard procedure.",
        Selector: "It selects in a `case`.",
        CaseLabel: "It is a label of a `case`.",
        TagType: "It is the type of a tag.",
        TagValue: "It is a label of a variant.",
        Member: "It is the first member of a set constructor.",
        LaterMember: "It is another.",
        LowerBound: "It is the lower bound of a subrange.",
        UpperBound: "It is the upper bound.",
        IndexType: "It is the index type of an array.",
        SetBase: "It is the base type of a set.",
        ControlType: "It controls a `for` statement.",
        StringLength: "It is a string of another length.",
        ReadItem: "It is read from text.",
        WriteItem: "It is written to text.",
        ResultType: "It is the result of a function.",
        Packing: "It is given to `pack` or `unpack`.",
        FileComponent: "It is a file within a file.",
    }
    Operands: "An operator does not apply to its operands." {
        Factors: "It is a multiplying operator.",
        Terms: "It is an adding operator.",
        Membership: "It is `in`.",
        OnlyEquality: "It orders what can only be equal or not.",
        StrictInclusion: "It is `<` or `>` on sets.",
        FileComparison: "It compares files.",
    }
    ArgumentCount: "A routine is given too many arguments or too few." {}
    PackedArgument: "A packed component is passed for a `var` parameter." {}
    PackedAddress: "A packed component has no address of its own." {}
    FileByValue: "A file is a value parameter." {}
    FileAssignment: "A file is assigned." {}
    Format: "A field width or a number of decimals is out of place." {}
    Bounds: "A lower bound is above its upper bound." {}
    OutOfRange: "A constant is outside its type." {}
    LargeType: "A type takes too much memory." {}
    LargeSet: "A set type has ordinals that no set can." {}
    Capacity: "A `string` type has an impossible length." {}
    RepeatedCase: "Two labels of a `case` or a variant part are equal." {}
    NoVariantPart: "A tag value is given where there are no variants." {}
    NoVariant: "A tag value selects no variant." {}
    ControlVariable: "A variable cannot control a `for` statement." {}
    LongLabel: "A label is above 9999." {}
    UnplacedLabel: "A label marks no statement." {}
    RepeatedLabel: "A label marks two statements." {}
    JumpIn: "A `goto` leads into a structured statement." {}
    MissingBlock: "A routine is `forward` and has no block." {}
    MissingResult: "A function has no result type." {}
    ValuePart: "A `value` part is wrong." {
        ValueName: "It names what is not a variable of its block.",
        RepeatedValue: "It names a variable twice.",
        ValueShape: "A list does not have the form of its type.",
        ValueVariant: "It gives a variant where there is none.",
        FieldCount: "It gives too many fields or too few.",
        ElementCount: "It gives too many elements or too few.",
        ElementOrder: "It gives elements out of order.",
    }
    OtherHeading: "A repeated heading differs from the first." {
        OtherResult: "Its result does.",
    }
}
