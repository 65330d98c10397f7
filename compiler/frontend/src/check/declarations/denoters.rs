//! Turns type denoters into types.

use crate::check::Checker;
use crate::check::period::rc8000;
use crate::check::scope::Symbol;
use crate::dialect::{Extension, Restriction};
use crate::syntax::{self, Identifier};
use crate::tree::*;
use crate::{Mistake, Span, limits};

impl Checker<'_> {
    pub fn type_denoter(&mut self, denoter: &syntax::Type) -> TypeId {
        let syntax::Type { kind, packed, span } = denoter;
        match kind {
            syntax::TypeKind::Named(name) => self.resolve_type(*name),
            syntax::TypeKind::Enumeration(names) => self.enumeration(names),
            syntax::TypeKind::Subrange(bounds) => {
                self.subrange(bounds, *span).unwrap_or(TypeId::ERROR)
            }
            syntax::TypeKind::Pointer(target) => self.pointer(*target),
            syntax::TypeKind::Array { indices, element } => self.array(indices, element, denoter),
            syntax::TypeKind::Record(fields) => self.record(fields, denoter),
            syntax::TypeKind::String(name, capacity) => {
                self.sized_string(*name, capacity).unwrap_or(TypeId::ERROR)
            }
            syntax::TypeKind::Set(element) => self.set(element, *packed),
            syntax::TypeKind::Blocks => self.untyped_file(),
            syntax::TypeKind::File(element) => self.file(element, denoter),
        }
    }

    /// Whether a denoter is the name of a type that is declared `volatile`.
    pub fn denotes_volatile(&self, denoter: &syntax::Type) -> bool {
        matches!(denoter.kind, syntax::TypeKind::Named(name) if self.names_volatile(name))
    }

    /// Adds a type unless it is too large or too deep.
    pub fn structured_type(&mut self, kind: TypeKind, denoter: &syntax::Type) -> TypeId {
        let ty = self.tree.add_type(kind, denoter.packed);
        self.lay_out(ty);
        if self.tree[ty].depth > limits::NESTING {
            let message =
                format!("this type is nested past the limit of {} levels", limits::NESTING);
            return self.fail_type(Mistake::Other, denoter.span, message);
        }
        let limit = self.ordinal_bounds(self.address_type()).high.min(limits::TYPE_BYTES.into());
        if i64::from(self.tree[ty].size) <= limit {
            return ty;
        }
        let message = format!("this type is larger than the target's limit of {limit} bytes");
        self.fail_type(Mistake::LargeType, denoter.span, message)
    }

    fn enumeration(&mut self, names: &[Identifier]) -> TypeId {
        let first = self.options.dialect.first_ordinal;
        let bounds = Bounds::new(first, first + names.len() as i64 - 1);
        let ty = self.ordinal_type(OrdinalClass::Integer, bounds);
        self.tree[ty].kind = TypeKind::Ordinal { class: OrdinalClass::Enumeration(ty), bounds };
        self.environment.enumerations.insert(ty, names.iter().map(|name| name.span).collect());
        for (value, &name) in (first..).zip(names) {
            self.declare_in_block(name, Symbol::Constant(Constant::Ordinal(value), ty));
        }
        self.lay_out(ty)
    }

    fn subrange(&mut self, [first, last]: &[syntax::Expression; 2], span: Span) -> Option<TypeId> {
        let (low, ty) = self.constant(first)?;
        self.expect_ordinal(Mistake::LowerBound, ty, first.span)?;
        let (Some(class), Constant::Ordinal(low)) = (self.tree.class(ty), low) else { return None };
        let high = self.ordinal_constant(last, ty);
        self.report.refine(last.span, Mistake::UpperBound);
        let bounds = Bounds::new(low, high?);
        let message = if bounds.low > bounds.high {
            "the lower bound is above the upper bound"
        } else if class == OrdinalClass::Integer && self.integer_type_for(bounds).is_none() {
            "no integer type holds both of these bounds"
        } else {
            let ty = self.ordinal_type(class, bounds);
            return Some(self.lay_out(ty));
        };
        self.report.mistake(Mistake::Bounds, span, message);
        None
    }

    fn pointer(&mut self, target: Identifier) -> TypeId {
        let ty = self.tree.add_type(TypeKind::Pointer(Some(TypeId::ERROR)), false);
        match &mut self.pointers {
            Some(pending) => pending.push((ty, target)),
            None => self.point(ty, target),
        }
        ty
    }

    pub fn point(&mut self, pointer: TypeId, name: Identifier) {
        let target = self.resolve_type(name);
        if self.is_file(target) {
            self.report.restrict(Restriction::FilePointers, name.span);
        }
        self.tree[pointer].kind = TypeKind::Pointer(Some(target));
        self.tree.set_volatile(Holder::Component(pointer), self.names_volatile(name));
    }

    /// `array [a, b] of t` is `array [a] of array [b] of t`, with both packed or neither.
    fn array(
        &mut self,
        indices: &[syntax::Type],
        element: &syntax::Type,
        denoter: &syntax::Type,
    ) -> TypeId {
        let indices: Vec<_> =
            indices.iter().map(|index| self.ordinal_denoter(index, Mistake::IndexType)).collect();
        if indices.iter().any(|&index| [TypeId::SMALLINT, TypeId::LONGINT].contains(&index)) {
            self.report.restrict(Restriction::IntegerIndices, denoter.span);
        }
        let (is_volatile, element) = (self.denotes_volatile(element), self.type_denoter(element));
        let element = self.component_type(element, denoter.packed);
        indices.into_iter().rfold(element, |element, index| match (index, element) {
            (TypeId::ERROR, _) | (_, TypeId::ERROR) => TypeId::ERROR,
            _ => {
                let ty = self.structured_type(TypeKind::Array { index, element }, denoter);
                self.tree.set_volatile(Holder::Component(ty), is_volatile);
                ty
            }
        })
    }

    fn set(&mut self, denoter: &syntax::Type, packed: bool) -> TypeId {
        let (element, span) = (self.ordinal_denoter(denoter, Mistake::SetBase), denoter.span);
        let Some(bounds) = self.tree.bounds(element) else { return TypeId::ERROR };
        if !self.possible_members().covers(bounds) {
            let limit = self.possible_members().high;
            let message = format!("the members of a set are limited to ordinals from 0 to {limit}");
            return self.fail_type(Mistake::LargeSet, span, message);
        }
        if let Some(most) = self.report.enforced().and_then(|original| original.set_members)
            && bounds.count() > most
        {
            let feature = format!("a set of more than {most} members");
            self.report.refuse_strictly(Mistake::LargeSet, &feature, span);
        }
        if bounds.high > rc8000::HIGHEST_MEMBER {
            self.report.restrict(Restriction::HighSetMembers, span);
        }
        let ty = self.tree.add_type(TypeKind::Set { element }, packed);
        self.exports_sets |= self.in_interface && self.tree[ty].size > 1;
        self.lay_out(ty)
    }

    fn file(&mut self, component: &syntax::Type, denoter: &syntax::Type) -> TypeId {
        match self.type_denoter(component) {
            TypeId::ERROR => TypeId::ERROR,
            TypeId::CHAR if self.has(Extension::CharFilesAreText) => TypeId::TEXT,
            ty if denoter.packed && self.lays_out_words() && ty == self.declared_char() => {
                TypeId::TEXT
            }
            ty if self.tree[ty].contains_file => {
                let message = "the components of a file cannot contain files";
                self.fail_type(Mistake::FileComponent, component.span, message)
            }
            element => self.structured_type(TypeKind::File { element }, denoter),
        }
    }

    /// The type `name [capacity]`.
    fn sized_string(&mut self, name: Identifier, written: &syntax::Expression) -> Option<TypeId> {
        let ty = self.type_named(name);
        if self.tree.capacity(ty) != Some(u8::MAX) {
            self.report_unexpected(Mistake::Type, name.span, "`string` before a length", ty);
            return None;
        }
        match u8::try_from(self.ordinal_constant(written, TypeId::LONGINT)?) {
            Ok(capacity @ 1..) => Some(self.declared_string(capacity)),
            _ => {
                let message = "the length of a `string` must be from 1 to 255";
                Some(self.fail_type(Mistake::Capacity, written.span, message))
            }
        }
    }

    fn ordinal_denoter(&mut self, denoter: &syntax::Type, mistake: Mistake) -> TypeId {
        let ty = self.type_denoter(denoter);
        let ty = self.expect_ordinal(mistake, ty, denoter.span);
        ty.map_or(TypeId::ERROR, |ty| self.restricted_char(ty, mistake == Mistake::IndexType))
    }

    pub fn ordinal_type_named(&mut self, name: Identifier, mistake: Mistake) -> TypeId {
        let ty = self.resolve_type(name);
        self.expect_ordinal(mistake, ty, name.span).unwrap_or(TypeId::ERROR)
    }
}
