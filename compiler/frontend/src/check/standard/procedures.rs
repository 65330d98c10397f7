//! The procedures of ISO 7185, other than those for files.

use super::{Table, procedure};
use crate::check::Checker;
use crate::check::expressions::Invocation;
use crate::check::scope::Symbol;
use crate::dialect::{Extension, Restriction};
use crate::tree::*;
use crate::{Mistake, syntax};

pub const NAMES: Table = &[
    ("dispose", procedure!(dispose)),
    ("new", procedure!(allocate)),
    ("pack", procedure!(pack)),
    ("unpack", procedure!(unpack)),
];

impl Checker<'_> {
    fn allocate(&mut self, call: Invocation) -> Option<StatementKind> {
        let (pointer, tags) = self.pointer_and_tags(call, Self::target)?;
        Some(StatementKind::Standard(StandardProcedure::New { pointer, tags }))
    }

    fn dispose(&mut self, call: Invocation) -> Option<StatementKind> {
        let (pointer, tags) = self.pointer_and_tags(call, Self::expression)?;
        Some(StatementKind::Standard(StandardProcedure::Dispose { pointer, tags }))
    }

    /// The arguments of `new` or `dispose`, the first of which `check` checks.
    pub fn pointer_and_tags(
        &mut self,
        call: Invocation,
        check: fn(&mut Self, &syntax::Expression) -> Expression,
    ) -> Option<(Expression, Vec<i64>)> {
        let arguments = self.arguments(call, 1..=usize::MAX)?;
        let pointer = check(self, arguments[0]);
        let TypeKind::Pointer(Some(target)) = self.tree[pointer.ty].kind else {
            self.report_unexpected(
                Mistake::NotPointer,
                pointer.span,
                "a typed pointer",
                pointer.ty,
            );
            return None;
        };
        Some((pointer, self.tag_values(target, &arguments[1..])?))
    }

    /// The constants that select a variant of each variant part on the way into a record.
    fn tag_values(
        &mut self,
        record: TypeId,
        constants: &[&syntax::Expression],
    ) -> Option<Vec<i64>> {
        let outermost = self.environment.variant_parts.get(&record).cloned();
        let mut part = outermost.as_deref();
        let mut values = Vec::new();
        for constant in constants.iter().filter(|_| record != TypeId::ERROR) {
            if !constant.is_simple_constant() {
                self.report.require(Extension::ConstantExpressions, constant.span);
            }
            let Some(current) = part else {
                let message = "there is no variant part for this value to select in";
                self.report.mistake(Mistake::NoVariantPart, constant.span, message);
                return None;
            };
            let value = self.ordinal_constant(constant, current.tag_type)?;
            part = self.selected(current, value, constant.span)?.1.as_ref();
            values.push(value);
        }
        Some(values)
    }

    fn pack(&mut self, call: Invocation) -> Option<StatementKind> {
        let [unpacked, start, packed] = self.exactly(call)?;
        self.transfer(call, [unpacked, start, packed], true)
    }

    fn unpack(&mut self, call: Invocation) -> Option<StatementKind> {
        let [packed, unpacked, start] = self.exactly(call)?;
        self.transfer(call, [unpacked, start, packed], false)
    }

    fn transfer(
        &mut self,
        call: Invocation,
        [unpacked, start, packed]: [&syntax::Expression; 3],
        pack: bool,
    ) -> Option<StatementKind> {
        self.report.restrict(Restriction::Packing, call.name.span);
        let (unpacked, packed) =
            (self.transfer_array(unpacked, false), self.transfer_array(packed, true));
        let (unpacked, packed) = unpacked.zip(packed)?;
        let (source, destination) = if pack { (&unpacked, &packed) } else { (&packed, &unpacked) };
        self.note_read(source);
        self.note_whole_use(source);
        self.note_place_write(destination);
        let (index, element) = self.array_parts(unpacked.ty)?;
        let start = Box::new(self.compatible_ordinal(start, index));
        if !self.is_char(element) {
            self.report.restrict(Restriction::PackingAnyElements, call.name.span);
        }
        if self.tree.element(packed.ty) != Some(self.component_type(element, true)) {
            let message = "the elements of the two arrays must have the same type";
            self.report.mistake(Mistake::Packing, packed.span, message);
        } else if self.tree[element].contains_file {
            let message = "a file, or anything that contains one, cannot be assigned";
            self.report.mistake(Mistake::FileAssignment, packed.span, message);
        }
        let packed = Box::new(packed);
        Some(StatementKind::Standard(StandardProcedure::Transfer { unpacked, start, packed, pack }))
    }

    fn transfer_array(
        &mut self,
        expression: &syntax::Expression,
        packed: bool,
    ) -> Option<Expression> {
        let array = self.variable(expression);
        let wanted = if packed { "a packed array" } else { "an array that is not packed" };
        self.expect_as(Mistake::Packing, array, wanted, |checker, ty| {
            checker.array_parts(ty).is_some() && checker.tree[ty].packed == packed
        })
    }
}
