//! Ordinal values with the bounds that their types give them, and their conversions and checks.

use crosspas_ir::{Conversion, Fault, Op, Range, Signedness, Subject, Type, Value};

use super::emitter::Emitter;
use super::probe::Tested;
use super::symbols::integer_type;
use crate::tree::{Bounds, OrdinalClass, TypeId};

/// `bounds` hold of the mathematical value, which is signed only if they say it may be negative.
#[derive(Clone, Copy)]
pub struct Number {
    pub value: Value,
    pub bounds: Bounds,
}

impl Number {
    pub fn signedness(self) -> Signedness {
        signedness(self.bounds)
    }
}

fn signedness(bounds: Bounds) -> Signedness {
    if bounds.low < 0 { Signedness::Signed } else { Signedness::Unsigned }
}

pub fn range(bounds: Bounds) -> Range {
    Range::new(bounds.low, bounds.high)
}

pub fn intersection(first: Bounds, second: Bounds) -> Option<Bounds> {
    let both = Bounds::new(first.low.max(second.low), first.high.min(second.high));
    (both.low <= both.high).then_some(both)
}

/// Every value that has this type and signedness.
pub fn all(ty: Type, signedness: Signedness) -> Bounds {
    let range = signedness.all(ty);
    Bounds::new(range.low, range.high)
}

impl Emitter<'_, '_> {
    pub fn bounds(&self, ty: TypeId) -> Bounds {
        self.tree.bounds(ty).expect("the checker asks for an ordinal type here")
    }

    /// What a variable of the type may hold, which may be a zero that it was never given.
    pub fn held(&self, ty: TypeId) -> Bounds {
        self.plan.zeroed.widen(ty, self.accepted(ty))
    }

    /// What a variable of the type may be given, which for an enumeration may be more than its values.
    fn accepted(&self, ty: TypeId) -> Bounds {
        let bounds = self.bounds(ty);
        let is_enumeration = self.tree.class(ty) == Some(OrdinalClass::Enumeration(ty));
        let last = self.dialect.last_ordinal.filter(|_| is_enumeration);
        Bounds::new(bounds.low, last.map_or(bounds.high, |last| last.max(bounds.high)))
    }

    /// The error for a value that a type lacks: a special one if the dialect has words for it.
    pub fn range_fault(&self, ty: TypeId) -> Fault {
        let special = match ty {
            TypeId::BYTE => Fault::ByteRange,
            TypeId::CHAR => Fault::CharacterRange,
            _ if self.tree.class(ty) == Some(OrdinalClass::Enumeration(ty)) => {
                Fault::EnumerationRange
            }
            _ => Fault::Range,
        };
        self.dialect.fault_message(special).map_or(Fault::Range, |_| special)
    }

    pub fn ordinal_type(&self, ty: TypeId) -> Type {
        integer_type(self.tree[ty].size)
    }

    /// How to compare values of a type. Reals are signed and pointers are not.
    pub fn signedness(&self, ty: TypeId) -> Signedness {
        let real = self.symbols.scalar_type(ty).is_some_and(Type::is_float);
        if real || self.tree.is_signed(ty) { Signedness::Signed } else { Signedness::Unsigned }
    }

    /// Whatever the bytes of a variable of this type could hold.
    pub fn representable(&self, ty: TypeId) -> Bounds {
        all(self.ordinal_type(ty), self.signedness(ty))
    }

    pub fn constant_number(&mut self, ty: Type, number: i64) -> Number {
        Number { value: self.integer(ty, number), bounds: Bounds::new(number, number) }
    }

    /// The value of a constant.
    pub fn known(&self, number: Number) -> Option<i64> {
        let bits = self.body.as_integer(number.value)?;
        Some(number.signedness().read(self.type_of(number.value), bits))
    }

    /// Records that a parameter, load or result has a value of its declared type.
    pub fn declare_range(&mut self, value: Value, ty: TypeId) {
        self.body[value].range = self.tree.bounds(ty).map(|_| range(self.held(ty)));
    }

    /// Extends the number or takes its low bits.
    pub fn resize(&mut self, number: Number, ty: Type) -> Value {
        let from = self.type_of(number.value);
        if from == ty {
            number.value
        } else if let Some(known) = self.known(number) {
            self.integer(ty, known)
        } else if from.bits() < ty.bits() {
            self.convert(Conversion::Extend(number.signedness()), number.value, ty)
        } else {
            self.convert(Conversion::Truncate, number.value, ty)
        }
    }

    /// Checks that the number is in `wanted`, or with range checks off assumes that it is.
    pub fn confine(&mut self, number: Number, wanted: Bounds, fault: Fault) -> Number {
        self.confine_as(number, wanted, fault, false)
    }

    /// The same for the values of an ordinal type.
    pub fn confine_to(&mut self, number: Number, ty: TypeId, fault: Fault) -> Number {
        self.confine_as(number, self.bounds(ty), fault, self.is_char(ty))
    }

    pub fn is_char(&self, ty: TypeId) -> bool {
        self.tree.class(ty) == Some(OrdinalClass::Char)
    }

    fn confine_as(
        &mut self,
        number: Number,
        wanted: Bounds,
        fault: Fault,
        is_char: bool,
    ) -> Number {
        if wanted.covers(number.bounds) {
            return number;
        }
        let readable = all(self.type_of(number.value), number.signedness());
        let subject = Subject {
            allowed: Range::new(
                wanted.low,
                if wanted.high == i64::MAX { readable.high } else { wanted.high },
            ),
            possible: range(self.known(number).map_or(readable, |it| Bounds::new(it, it))),
            is_char,
        };
        if self.checks.range {
            let Range { low, high } = subject.allowed;
            self.probe(Tested::ordinal(is_char), number, Bounds::new(low, high));
        }
        let (Some(bounds), Some(allowed)) =
            (intersection(wanted, number.bounds), intersection(wanted, readable))
        else {
            if self.checks.range {
                self.fail_about(subject, fault);
            }
            return self.constant_number(self.type_of(number.value), wanted.low);
        };
        if self.checks.range {
            let check = self.emit(Op::CheckRange(number.value, range(allowed), fault), Type::Void);
            self.body[check].subject = Some(Box::new(subject));
        } else {
            self.effect(Op::Assume(number.value, range(allowed)));
        }
        Number { value: number.value, bounds }
    }

    /// The same number as a value of another ordinal type. Unchecked, it wraps if the type fills
    /// its bytes, as `byte` and `word` do.
    pub fn fit(&mut self, number: Number, ty: TypeId, fault: Fault) -> Number {
        let wanted = self.accepted(ty);
        if !self.checks.range && wanted == self.representable(ty) {
            return self.cast(number, ty);
        }
        let number = self.confine_as(number, wanted, fault, self.is_char(ty));
        self.cast(number, ty)
    }

    pub fn cast(&mut self, number: Number, ty: TypeId) -> Number {
        let value = self.resize(number, self.ordinal_type(ty));
        let representable = self.representable(ty);
        let kept = representable.covers(number.bounds);
        Number { value, bounds: if kept { number.bounds } else { representable } }
    }
}
