//! The names that every module starts with.

use super::Checker;
use super::file_processor::Command;
use super::library::{Intrinsic, Outcome, Parameter};
use super::scope::{Binding, Bindings, Symbol};
use super::ucsd::{self, Supplied};
use crate::Dialect;
use crate::dialect::Extension;
use crate::tree::{Constant, FileOperation, StandardFunction, TypeId, VariableId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// One that has a node of its own in the tree.
    Standard(StandardFunction),
    Library(&'static Intrinsic),
    Chr,
    Concat,
    Func,
    Hi,
    Length,
    Lo,
    Monitor,
    Odd,
    Ord,
    Peek,
    Pred,
    SizeOf,
    Succ,
    System,
    Ucsd(ucsd::Function),
    User,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Procedure {
    /// One whose only argument is a file.
    File(FileOperation),
    Library(&'static Intrinsic),
    Break,
    /// Does nothing where there is no debugger.
    Breakpoint,
    Command(Command),
    CheckedInsert,
    Close,
    Continue,
    Dec,
    Dispose,
    Exit,
    Fail,
    /// A `dispose` that frees nothing.
    Forget,
    Halt,
    Inc,
    /// `exit` from a named routine.
    Leave,
    New,
    Pack,
    Poke,
    Position,
    Read,
    ReadLine,
    Seek,
    Str,
    Subr,
    Unpack,
    Val,
    Write,
    WriteLine,
}

const fn standard(function: StandardFunction) -> Symbol {
    Symbol::Function(Function::Standard(function))
}

const fn ucsd(function: ucsd::Function) -> Symbol {
    Symbol::Function(Function::Ucsd(function))
}

const fn file(operation: FileOperation) -> Symbol {
    Symbol::Procedure(Procedure::File(operation))
}

const fn command(command: Command) -> Symbol {
    Symbol::Procedure(Procedure::Command(command))
}

/// A routine of the run-time library, with its parameters and any result.
macro_rules! library {
    ($routine:literal $parameters:tt) => {
        Symbol::Procedure(Procedure::Library(library!(@ $routine $parameters Outcome::Nothing)))
    };
    ($routine:literal $parameters:tt -> $result:expr) => {
        Symbol::Function(Function::Library(library!(@ $routine $parameters $result)))
    };
    (@ $routine:literal ($($parameter:expr),*) $result:expr) => {
        &Intrinsic { routine: $routine, parameters: &[$($parameter),*], result: $result }
    };
}

const INTEGER: Parameter = Parameter::Value(TypeId::SMALLINT);
const CHAR: Parameter = Parameter::Value(TypeId::CHAR);
const STRING: Parameter = Parameter::String;
const DOUBLE: Parameter = Parameter::Value(TypeId::DOUBLE);
const DOUBLE_RESULT: Outcome = Outcome::Value(TypeId::DOUBLE);
const LONGINT: Parameter = Parameter::Value(TypeId::LONGINT);
const INTEGER_RESULT: Outcome = Outcome::Value(TypeId::SMALLINT);
const BYTE_RESULT: Outcome = Outcome::Value(TypeId::BYTE);

type Table = &'static [(&'static str, Symbol)];

const REQUIRED: Table = &[
    ("boolean", Symbol::Type(TypeId::BOOLEAN)),
    ("text", Symbol::Type(TypeId::TEXT)),
    ("false", Symbol::Constant(Constant::Ordinal(0), TypeId::BOOLEAN)),
    ("true", Symbol::Constant(Constant::Ordinal(1), TypeId::BOOLEAN)),
    ("abs", standard(StandardFunction::Abs)),
    ("arctan", standard(StandardFunction::Arctan)),
    ("cos", standard(StandardFunction::Cos)),
    ("eof", standard(StandardFunction::Eof)),
    ("eoln", standard(StandardFunction::Eoln)),
    ("exp", standard(StandardFunction::Exp)),
    ("ln", standard(StandardFunction::Ln)),
    ("round", standard(StandardFunction::Round)),
    ("sin", standard(StandardFunction::Sin)),
    ("sqr", standard(StandardFunction::Sqr)),
    ("sqrt", standard(StandardFunction::Sqrt)),
    ("trunc", standard(StandardFunction::Trunc)),
    ("chr", Symbol::Function(Function::Chr)),
    ("odd", Symbol::Function(Function::Odd)),
    ("ord", Symbol::Function(Function::Ord)),
    ("pred", Symbol::Function(Function::Pred)),
    ("succ", Symbol::Function(Function::Succ)),
    ("get", file(FileOperation::Get)),
    ("page", file(FileOperation::Page)),
    ("put", file(FileOperation::Put)),
    ("reset", file(FileOperation::Reset)),
    ("rewrite", file(FileOperation::Rewrite)),
    ("dispose", Symbol::Procedure(Procedure::Dispose)),
    ("new", Symbol::Procedure(Procedure::New)),
    ("pack", Symbol::Procedure(Procedure::Pack)),
    ("read", Symbol::Procedure(Procedure::Read)),
    ("readln", Symbol::Procedure(Procedure::ReadLine)),
    ("unpack", Symbol::Procedure(Procedure::Unpack)),
    ("write", Symbol::Procedure(Procedure::Write)),
    ("writeln", Symbol::Procedure(Procedure::WriteLine)),
];

const EXTENSIONS: &[(Extension, Table)] = &[
    (
        Extension::SizedTypes,
        &[
            ("byte", Symbol::Type(TypeId::BYTE)),
            ("double", Symbol::Type(TypeId::DOUBLE)),
            ("longint", Symbol::Type(TypeId::LONGINT)),
            ("longword", Symbol::Type(TypeId::LONGWORD)),
            ("shortint", Symbol::Type(TypeId::SHORTINT)),
            ("single", Symbol::Type(TypeId::SINGLE)),
            ("smallint", Symbol::Type(TypeId::SMALLINT)),
            ("word", Symbol::Type(TypeId::WORD)),
        ],
    ),
    (Extension::AddressOperator, &[("pointer", Symbol::Type(TypeId::POINTER))]),
    (
        Extension::LoopExits,
        &[
            ("break", Symbol::Procedure(Procedure::Break)),
            ("continue", Symbol::Procedure(Procedure::Continue)),
            ("exit", Symbol::Procedure(Procedure::Exit)),
        ],
    ),
    (
        Extension::SystemRoutines,
        &[
            ("dec", Symbol::Procedure(Procedure::Dec)),
            (
                "fillchar",
                library!("machine.fill"(Parameter::Target, Parameter::Size, Parameter::Byte)),
            ),
            ("hi", Symbol::Function(Function::Hi)),
            ("inc", Symbol::Procedure(Procedure::Inc)),
            ("lo", Symbol::Function(Function::Lo)),
            (
                "move",
                library!("machine.move"(Parameter::Source, Parameter::Target, Parameter::Size)),
            ),
            ("sizeof", Symbol::Function(Function::SizeOf)),
        ],
    ),
    (Extension::Halt, &[("halt", Symbol::Procedure(Procedure::Halt))]),
    (
        Extension::StringRoutines,
        &[
            ("concat", Symbol::Function(Function::Concat)),
            ("copy", library!("strings.copy"(STRING, INTEGER, INTEGER) -> Outcome::Substring)),
            ("delete", library!("strings.delete"(Parameter::StringVariable, INTEGER, INTEGER))),
            ("insert", library!("strings.insert"(STRING, Parameter::StringVariable, INTEGER))),
            ("length", Symbol::Function(Function::Length)),
        ],
    ),
    (
        Extension::PatternFirst,
        &[("pos", library!("strings.position"(STRING, STRING) -> BYTE_RESULT))],
    ),
    (Extension::PatternLast, &[("pos", library!("motorola.find"(STRING, STRING) -> BYTE_RESULT))]),
    (
        Extension::StringConversions,
        &[
            ("str", Symbol::Procedure(Procedure::Str)),
            ("upcase", library!("strings.upcase"(CHAR) -> Outcome::Value(TypeId::CHAR))),
            ("val", Symbol::Procedure(Procedure::Val)),
        ],
    ),
    (
        Extension::NamedFiles,
        &[
            ("assign", library!("naming.assign"(Parameter::File, STRING))),
            ("close", library!("naming.close"(Parameter::File))),
            ("ioresult", library!("naming.ioresult"() -> BYTE_RESULT)),
            ("paramcount", library!("platform.argumentcount"() -> BYTE_RESULT)),
            ("paramstr", library!("naming.argument"(INTEGER) -> Outcome::String)),
        ],
    ),
    (
        Extension::Positions,
        &[(
            "position",
            library!("motorola.position"(Parameter::Components) -> Outcome::Value(TypeId::SMALLINT)),
        )],
    ),
    (
        Extension::ArcsinAndSinh,
        &[
            ("arcsin", library!("rc8000maths.arcsin"(DOUBLE) -> DOUBLE_RESULT)),
            ("sinh", library!("rc8000maths.sinh"(DOUBLE) -> DOUBLE_RESULT)),
        ],
    ),
    (
        Extension::Catalogue,
        &[
            ("close", command(Command::Close)),
            ("monitor", Symbol::Function(Function::Monitor)),
            ("open", command(Command::Open)),
        ],
    ),
    (
        Extension::DateAndTime,
        &[
            ("clock", library!("rc8000system.seconds"() -> DOUBLE_RESULT)),
            ("date", command(Command::Date)),
            ("time", command(Command::Time)),
        ],
    ),
    (
        Extension::FileProcessor,
        &[("replace", command(Command::Replace)), ("system", Symbol::Function(Function::System))],
    ),
    (Extension::RandomFiles, &[("position", Symbol::Procedure(Procedure::Position))]),
    (
        Extension::MemoryAccess,
        &[
            ("peek", Symbol::Function(Function::Peek)),
            ("poke", Symbol::Procedure(Procedure::Poke)),
            ("user", Symbol::Function(Function::User)),
        ],
    ),
    (
        Extension::MachineCalls,
        &[
            ("break", Symbol::Procedure(Procedure::Breakpoint)),
            ("func", Symbol::Function(Function::Func)),
            ("subr", Symbol::Procedure(Procedure::Subr)),
        ],
    ),
    // These come last, since they give some of the names above another meaning.
    (
        Extension::BlockFiles,
        &[
            ("blockread", ucsd(ucsd::Function::BlockRead)),
            ("blockwrite", ucsd(ucsd::Function::BlockWrite)),
            ("close", Symbol::Procedure(Procedure::Close)),
            ("ioresult", library!("cromemcoresults.ioresult"() -> BYTE_RESULT)),
            ("seek", Symbol::Procedure(Procedure::Seek)),
            ("stderr", Symbol::Supplied(Supplied::Errors)),
        ],
    ),
    (
        Extension::ByteRoutines,
        &[
            (
                "fillchar",
                library!("cromemco.fillchar"(Parameter::Target, LONGINT, Parameter::Byte)),
            ),
            ("insert", Symbol::Procedure(Procedure::CheckedInsert)),
            (
                "moveleft",
                library!("cromemco.moveleft"(Parameter::Source, Parameter::Target, LONGINT)),
            ),
            (
                "moveright",
                library!("cromemco.moveright"(Parameter::Source, Parameter::Target, LONGINT)),
            ),
            ("ord", ucsd(ucsd::Function::Ord)),
            ("pointer", ucsd(ucsd::Function::Pointer)),
            (
                "scaneq",
                library!("cromemco.scaneq"(INTEGER, CHAR, Parameter::Source) -> INTEGER_RESULT),
            ),
            (
                "scanne",
                library!("cromemco.scanne"(INTEGER, CHAR, Parameter::Source) -> INTEGER_RESULT),
            ),
            ("sizeof", Symbol::Function(Function::SizeOf)),
        ],
    ),
    (
        Extension::CommandLine,
        &[
            ("argc", Symbol::Supplied(Supplied::ArgumentCount)),
            ("argv", Symbol::Supplied(Supplied::Arguments)),
            ("call", ucsd(ucsd::Function::Call)),
        ],
    ),
    (
        Extension::HeapMarks,
        &[
            ("dispose", Symbol::Procedure(Procedure::Forget)),
            ("mark", library!("cromemco.mark"(Parameter::Pointer))),
            ("memavail", library!("cromemco.memavail"() -> Outcome::Value(TypeId::LONGINT))),
            ("release", library!("cromemco.release"(Parameter::Pointer))),
        ],
    ),
    (
        Extension::LongNumbers,
        &[
            ("double", Symbol::Type(TypeId::DOUBLE)),
            ("longint", Symbol::Type(TypeId::LONGINT)),
            ("ord4", ucsd(ucsd::Function::Ord4)),
            (
                "pwroften",
                library!("cromemcoreals.pwroften"(INTEGER) -> Outcome::Value(TypeId::SINGLE)),
            ),
            ("round", ucsd(ucsd::Function::Round)),
            ("trunc", ucsd(ucsd::Function::Trunc)),
        ],
    ),
    (Extension::RoutineExits, &[("exit", Symbol::Procedure(Procedure::Leave))]),
];

pub const CONSOLE: [(&str, VariableId); 2] =
    [("input", VariableId::INPUT), ("output", VariableId::OUTPUT)];

/// The length of an `alfa`.
const ALFA_LENGTH: usize = 6;

/// The extension of the default dialect that would declare a name.
pub fn extension_with(name: &str) -> Option<Extension> {
    let declares = |table: Table| table.iter().any(|(known, _)| *known == name);
    let mut tables = EXTENSIONS.iter().filter(|(extension, _)| Dialect::ALL[0].has(*extension));
    let found = tables.find(|(_, table)| declares(table)).map(|&(extension, _)| extension);
    found.or((name == "string").then_some(Extension::Strings))
}

impl Checker<'_> {
    pub(super) fn predeclared(&mut self) -> Bindings {
        let integer = self.options.integer();
        let maxint = Constant::Ordinal(self.ordinal_bounds(integer).high);
        let mut symbols = vec![
            ("char", Symbol::Type(self.declared_char())),
            ("integer", Symbol::Type(integer)),
            ("maxint", Symbol::Constant(maxint, integer)),
            ("real", Symbol::Type(self.options.real())),
        ];
        symbols.extend_from_slice(REQUIRED);
        for (_, table) in EXTENSIONS.iter().filter(|(extension, _)| self.has(*extension)) {
            symbols.extend_from_slice(table);
        }
        if self.has(Extension::Strings) {
            symbols.push(("string", Symbol::Type(self.declared_string(u8::MAX))));
        }
        if self.has(Extension::BlockFiles) {
            symbols.push(("interactive", Symbol::Type(self.interactive_type())));
        }
        if self.has(Extension::ByteAndAlfa) {
            symbols.push(("alfa", Symbol::Type(self.string_type(ALFA_LENGTH))));
            symbols.push(("byte", Symbol::Type(TypeId::BYTE)));
        }
        if self.has(Extension::IsoCharacters) {
            symbols.extend(self.iso_names());
        }
        if self.has_implicit_files() {
            symbols.extend(CONSOLE.map(|(name, file)| (name, Symbol::Variable(file))));
        }
        if self.options.library {
            symbols.push(("address", Symbol::Type(self.address_type())));
            symbols.push(("fail", Symbol::Procedure(Procedure::Fail)));
        }
        let bind = |(name, symbol)| {
            let binding = Binding { symbol, declared: None, last_use: None, needs_use: false };
            (self.environment.names.intern(self.options.dialect.significant(name)), binding)
        };
        symbols.into_iter().map(bind).collect()
    }

    /// The unsigned integer type as wide as a pointer.
    pub(super) fn address_type(&self) -> TypeId {
        if self.tree.target.pointer_bytes == 2 { TypeId::WORD } else { TypeId::LONGWORD }
    }
}
