//! The run-time errors. A fault's code is its position in this list, from 1.

macro_rules! faults {
    ($($variant:ident $name:literal $message:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Fault {
            $(#[doc = $message] $variant,)*
        }

        impl Fault {
            pub const ALL: &[Fault] = &[$(Fault::$variant,)*];

            /// The name in IR text, in symbols and in the library's `fail`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Fault::$variant => $name,)*
                }
            }

            pub fn message(self) -> &'static str {
                match self {
                    $(Fault::$variant => $message,)*
                }
            }
        }
    };
}

// Stored objects hold these codes, so new faults go at the end.
faults! {
    Range "range" "value out of range",
    Index "index" "array index out of range",
    Overflow "overflow" "integer overflow",
    DivideByZero "divide_by_zero" "division by zero",
    Modulus "modulus" "the right operand of mod is not positive",
    Nil "nil_pointer" "nil pointer",
    Case "no_case" "no case label matches",
    Stack "stack" "stack overflow",
    Heap "heap" "out of heap memory",
    SetMember "set_member" "set member out of range",
    RealOverflow "real_overflow" "real overflow",
    RealToInteger "real_to_integer" "real is too large for an integer",
    SquareRoot "square_root" "square root of a negative number",
    Logarithm "logarithm" "logarithm of a number that is not positive",
    FieldWidth "field_width" "field width or number of decimals is less than 1",
    EndOfFile "end_of_file" "read past the end of a file",
    NotReading "not_reading" "file is not open for reading",
    NotWriting "not_writing" "file is not open for writing",
    CannotOpen "cannot_open" "file cannot be opened",
    Transfer "transfer" "file cannot be read or written",
    BadNumber "bad_number" "input is not a valid number",
    UndefinedFile "undefined_file" "file has never been opened",
    Undefined "undefined" "variable has no value",
    Dangling "dangling" "pointer to a variable that has been disposed of",
    InactiveVariant "inactive_variant" "field of a variant that is not active",
    Referenced "referenced" "variable changed or removed while `with` or a var parameter refers to it",
    VariantForm "variant_form" "use of a variable does not match the variants given to new",
    StringLength "string_length" "string is too long for its variable",
    BadName "bad_name" "input is not a value of the variable's type",
    Seek "seek" "no such position in the file",
    ByteRange "byte_range" "value out of range for a byte",
    CharacterRange "character_range" "value out of range for a character",
    EnumerationRange "enumeration_range" "value out of range for its enumeration",
    NoSuchFile "no_such_file" "file does not exist",
    BadBase "bad_base" "input is a number in an unknown base",
    Arcsine "arcsine" "arcsine of a number that is not between -1 and 1",
    Exponential "exponential" "exponential is too large for a real",
    Unallocated "unallocated" "pointer is outside the used part of the heap",
}

impl Fault {
    pub fn code(self) -> u8 {
        self as u8 + 1
    }

    pub fn from_code(code: u8) -> Option<Fault> {
        Fault::ALL.iter().copied().find(|fault| fault.code() == code)
    }

    pub fn from_name(name: &str) -> Option<Fault> {
        Fault::ALL.iter().copied().find(|fault| fault.name() == name)
    }
}
