//! The names that every module starts with.

use super::Checker;
use super::scope::{Binding, Bindings, Symbol};
use crate::dialect::Extension;
use crate::tree::{Constant, FileOperation, StandardFunction, TypeId, VariableId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// One that has a node of its own in the tree.
    Standard(StandardFunction),
    Chr,
    Hi,
    Lo,
    Odd,
    Ord,
    Pred,
    SizeOf,
    Succ,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Procedure {
    /// One whose only argument is a file.
    File(FileOperation),
    Break,
    Continue,
    Dec,
    Dispose,
    Exit,
    Fail,
    Halt,
    Inc,
    New,
    Pack,
    Read,
    ReadLine,
    Unpack,
    Write,
    WriteLine,
}

const fn standard(function: StandardFunction) -> Symbol {
    Symbol::Function(Function::Standard(function))
}

const fn file(operation: FileOperation) -> Symbol {
    Symbol::Procedure(Procedure::File(operation))
}

type Table = &'static [(&'static str, Symbol)];

const REQUIRED: Table = &[
    ("boolean", Symbol::Type(TypeId::BOOLEAN)),
    ("char", Symbol::Type(TypeId::CHAR)),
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
            ("halt", Symbol::Procedure(Procedure::Halt)),
            ("hi", Symbol::Function(Function::Hi)),
            ("inc", Symbol::Procedure(Procedure::Inc)),
            ("lo", Symbol::Function(Function::Lo)),
            ("sizeof", Symbol::Function(Function::SizeOf)),
        ],
    ),
];

pub const CONSOLE: [(&str, VariableId); 2] =
    [("input", VariableId::INPUT), ("output", VariableId::OUTPUT)];

/// The extension that would declare a name.
pub fn extension_with(name: &str) -> Option<Extension> {
    let declares = |table: Table| table.iter().any(|(known, _)| *known == name);
    EXTENSIONS.iter().find(|(_, table)| declares(table)).map(|&(extension, _)| extension)
}

impl Checker<'_> {
    pub(super) fn predeclared(&mut self) -> Bindings {
        let integer = self.options.integer();
        let maxint = Constant::Ordinal(self.ordinal_bounds(integer).high);
        let mut symbols = vec![
            ("integer", Symbol::Type(integer)),
            ("maxint", Symbol::Constant(maxint, integer)),
            ("real", Symbol::Type(self.options.real())),
        ];
        symbols.extend_from_slice(REQUIRED);
        for (_, table) in EXTENSIONS.iter().filter(|(extension, _)| self.has(*extension)) {
            symbols.extend_from_slice(table);
        }
        if self.has(Extension::ImplicitFiles) {
            symbols.extend(CONSOLE.map(|(name, file)| (name, Symbol::Variable(file))));
        }
        if self.options.library {
            symbols.push(("address", Symbol::Type(self.address_type())));
            symbols.push(("fail", Symbol::Procedure(Procedure::Fail)));
        }
        let bind = |(name, symbol)| {
            let binding = Binding { symbol, declared: None, last_use: None, needs_use: false };
            (self.environment.names.intern(name), binding)
        };
        symbols.into_iter().map(bind).collect()
    }

    /// The unsigned integer type as wide as a pointer.
    pub(super) fn address_type(&self) -> TypeId {
        if self.tree.target.pointer_bytes == 2 { TypeId::WORD } else { TypeId::LONGWORD }
    }
}
