//! The routines and variables, other than for files, that Cromemco Pascal has beyond ISO 7185's.

mod files;
mod layout;
mod segments;

pub use files::{BlockFiles, NAMES as FILE_NAMES};
pub use layout::WordTypes;

use crate::Span;
use crate::check::Checker;
use crate::check::expressions::Invocation;
use crate::check::nodes::{boolean, cast_pointer, library};
use crate::check::scope::Symbol;
use crate::check::standard::library::Parameter::{self, Byte, Source, Target};
use crate::check::standard::library::{CHAR, COUNT, LONGINT, SMALLINT, STRING};
use crate::check::standard::{Extended, function, procedure, routine};
use crate::dialect::Extension;
use crate::tree::*;

pub const NAMES: Extended = &[
    (
        Extension::ByteRoutines,
        &[
            ("fillchar", routine!("cromemco.fillchar"(Target, LONGINT, Byte))),
            ("insert", procedure!(checked_insert)),
            ("moveleft", routine!("cromemco.moveleft"(Source, Target, LONGINT))),
            ("moveright", routine!("cromemco.moveright"(Source, Target, LONGINT))),
            ("ord", function!(ord_or_address)),
            ("pointer", function!(pointer_at)),
            ("scaneq", routine!("cromemco.scaneq"(SMALLINT, CHAR, Source) -> SMALLINT)),
            ("scanne", routine!("cromemco.scanne"(SMALLINT, CHAR, Source) -> SMALLINT)),
            ("sizeof", function!(size_of)),
        ],
    ),
    (
        Extension::CommandLine,
        &[
            ("argc", Symbol::Supplied(Supplied::ArgumentCount)),
            ("argv", Symbol::Supplied(Supplied::Arguments)),
            ("call", function!(call_program)),
        ],
    ),
    (
        Extension::HeapMarks,
        &[
            ("dispose", procedure!(forget)),
            ("mark", routine!("cromemco.mark"(Parameter::Pointer))),
            ("memavail", routine!("cromemco.memavail"() -> LONGINT)),
            ("release", routine!("cromemco.release"(Parameter::Pointer))),
        ],
    ),
    (
        Extension::LongNumbers,
        &[
            ("double", Symbol::Type(TypeId::DOUBLE)),
            ("longint", Symbol::Type(TypeId::LONGINT)),
            ("ord4", function!(ord4)),
            ("pwroften", routine!("cromemcoreals.pwroften"(SMALLINT) -> SINGLE)),
            (
                "round",
                function!(saturate, "cromemcoreals.roundsingle", "cromemcoreals.rounddouble"),
            ),
            (
                "trunc",
                function!(saturate, "cromemcoreals.truncsingle", "cromemcoreals.truncdouble"),
            ),
        ],
    ),
    (Extension::RoutineExits, &[("exit", procedure!(leave_routine))]),
];

/// A variable that the library makes when it is first used.
#[derive(Clone, Copy, Debug)]
pub enum Supplied {
    ArgumentCount,
    Arguments,
    Errors,
}

/// The most arguments that a platform gives.
const ARGUMENTS: i64 = 255;

impl Checker<'_> {
    /// The argument of `ord` or `ord4`, where a pointer counts as its address.
    fn ordinal_or_address(&mut self, call: Invocation) -> Option<Expression> {
        let fits = |checker: &Self, ty| checker.is_ordinal(ty) || checker.is_pointer(ty);
        let value = self.only_value(call, "an ordinal type", fits)?;
        Some(match self.is_pointer(value.ty) {
            true => value.converted(Conversion::Cast, TypeId::LONGINT),
            false => value,
        })
    }

    fn ord_or_address(&mut self, call: Invocation) -> Option<Expression> {
        let value = self.ordinal_or_address(call)?;
        self.ordinal_of(value)
    }

    fn ord4(&mut self, call: Invocation) -> Option<Expression> {
        let value = self.ordinal_or_address(call)?;
        Some(self.convert_ordinal(value, TypeId::LONGINT))
    }

    fn pointer_at(&mut self, call: Invocation) -> Option<Expression> {
        Some(cast_pointer(self.only_integer(call)?, TypeId::POINTER))
    }

    /// `round` or `trunc`, whose routines give `maxint` where no integer will do.
    fn saturate(
        &mut self,
        call: Invocation,
        single: &'static str,
        double: &'static str,
    ) -> Option<Expression> {
        let value = self.only_value(call, "a real", Self::is_real)?;
        let routine = if value.ty == TypeId::SINGLE { single } else { double };
        Some(library(routine, [Operand::Value(value)]).giving(TypeId::SMALLINT, call.span))
    }

    /// `call(path, input, output, words, count)`.
    fn call_program(&mut self, call: Invocation) -> Option<Expression> {
        let [path, input, output, words, count] = self.exactly(call)?;
        let mut operands = self.operands(STRING, path)?;
        for file in [input, output] {
            operands.push(Operand::Target(self.text_variable(file)?));
        }
        let holds_strings = |checker: &Self, ty: TypeId| {
            let pointer = checker.tree.element(ty).filter(|&it| checker.is_pointer(it));
            let target = pointer.and_then(|pointer| checker.tree.element(pointer));
            checker.tree.element_count(ty).is_some()
                && target.is_some_and(|it| checker.is_varying(it))
        };
        let words = self.target(words);
        let words = self.expect(words, "an array of pointers to strings", holds_strings)?;
        let most = self.tree.element_count(words.ty)?.min(i16::MAX as u64);
        let counts = self.ordinal_type(OrdinalClass::Integer, Bounds::new(0, most as i64));
        let count = self.expression_for(count, counts);
        let count = self.convert_ordinal(count, TypeId::SMALLINT);
        operands.extend([Operand::Source(words), Operand::Value(count)]);
        Some(library("cromemco.call", operands).giving(TypeId::SMALLINT, call.span))
    }

    pub fn supplied_variable(&mut self, variable: Supplied, span: Span) -> Expression {
        let tracked = self.options.full_checks;
        let (routine, ty) = match variable {
            Supplied::ArgumentCount if tracked => ("cromemco.trackedargc", TypeId::SMALLINT),
            Supplied::ArgumentCount => ("cromemco.argc", TypeId::SMALLINT),
            Supplied::Arguments if tracked => ("cromemco.trackedargv", self.arguments_type()),
            Supplied::Arguments => ("cromemco.argv", self.arguments_type()),
            Supplied::Errors => ("cromemcotexts.errors", TypeId::TEXT),
        };
        let pointer = self.tree.add_type(TypeKind::Pointer(Some(ty)), false);
        // The cast tells full checks that not every pointer comes from `new`.
        let address =
            library(routine, []).giving(if tracked { TypeId::POINTER } else { pointer }, span);
        Expression::new(
            ExpressionKind::Dereference(Box::new(cast_pointer(address, pointer))),
            ty,
            span,
        )
    }

    fn arguments_type(&mut self) -> TypeId {
        let string = self.declared_string(u8::MAX);
        let element = self.tree.add_type(TypeKind::Pointer(Some(string)), false);
        let index = self.ordinal_type(OrdinalClass::Integer, Bounds::new(1, ARGUMENTS));
        self.tree.add_type(TypeKind::Array { index, element }, false)
    }

    /// `insert(part, string, position)`, whose result must fit if ranges are checked.
    fn checked_insert(&mut self, call: Invocation) -> Option<StatementKind> {
        let parameters = [STRING, Parameter::StringVariable, COUNT];
        let mut insert = self.library_call(call, "cromemco.insert", &parameters)?;
        insert.operands.push(Operand::Value(boolean(self.checks.range, call.name.span)));
        Some(insert.statement())
    }

    /// The `dispose` of a heap that only `release` cuts back: it sets its pointer to nil.
    fn forget(&mut self, call: Invocation) -> Option<StatementKind> {
        let (pointer, _) = self.pointer_and_tags(call, Self::target)?;
        let value = Expression::constant(Constant::Nil, pointer.ty, call.name.span);
        Some(StatementKind::Assign { target: pointer, value })
    }
}
