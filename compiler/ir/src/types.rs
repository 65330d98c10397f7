//! The types of values, and ranges of integers.

/// Integers have no sign of their own: each operation says how it reads them.
/// A Boolean is an `I8` that is 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Type {
    /// The type of an operation that has no result.
    Void,
    I8,
    I16,
    I32,
    F32,
    F64,
    Address,
}

impl Type {
    pub fn is_integer(self) -> bool {
        matches!(self, Type::I8 | Type::I16 | Type::I32)
    }

    pub fn is_float(self) -> bool {
        matches!(self, Type::F32 | Type::F64)
    }

    /// The width of an integer type. Addresses count as 32 bits here, the most that they have.
    pub fn bits(self) -> u32 {
        match self {
            Type::Void => 0,
            Type::I8 => 8,
            Type::I16 => 16,
            Type::I32 | Type::F32 | Type::Address => 32,
            Type::F64 => 64,
        }
    }

    /// The low bits of `number`, read without a sign. Constants are kept in this form.
    pub fn unsigned(self, number: i64) -> i64 {
        number & ((1 << self.bits().min(32)) - 1)
    }

    /// The low bits of `number`, read in two's complement.
    pub fn signed(self, number: i64) -> i64 {
        let unused = 64 - self.bits().clamp(8, 32);
        (number << unused) >> unused
    }
}

/// The integers `low..=high`. A value is in the range if it has the same low bits as one of
/// them, so `-1..=1` and `200..=255` both make sense for an `I8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const fn new(low: i64, high: i64) -> Range {
        Range { low, high }
    }

    pub fn all_signed(ty: Type) -> Range {
        Range::new(-(1 << (ty.bits() - 1)), (1 << (ty.bits() - 1)) - 1)
    }

    pub fn all_unsigned(ty: Type) -> Range {
        Range::new(0, ty.unsigned(-1))
    }

    /// Whether a value of type `ty` with the low bits of `number` is in the range.
    pub fn admits(self, ty: Type, number: i64) -> bool {
        ty.unsigned(number - self.low) <= self.high - self.low
    }

    pub fn within(self, outer: Range) -> bool {
        outer.low <= self.low && self.high <= outer.high
    }

    /// Bounds on a value of this range when it is read in two's complement.
    pub fn as_signed(self, ty: Type) -> Range {
        self.moved_into(Range::all_signed(ty), ty.signed(self.low))
    }

    /// Bounds on a value of this range when it is read without a sign.
    pub fn as_unsigned(self, ty: Type) -> Range {
        self.moved_into(Range::all_unsigned(ty), ty.unsigned(self.low))
    }

    fn moved_into(self, all: Range, low: i64) -> Range {
        let moved = Range::new(low, low + (self.high - self.low));
        if moved.within(all) { moved } else { all }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_wrap_with_their_type() {
        let around_zero = Range::new(-1, 1);
        assert!(around_zero.admits(Type::I8, 255));
        assert!(!around_zero.admits(Type::I16, 255));
        assert_eq!(around_zero.as_unsigned(Type::I8), Range::new(0, 255));
        assert_eq!(Range::new(200, 255).as_signed(Type::I8), Range::new(-56, -1));
        assert_eq!(Range::new(100, 200).as_signed(Type::I8), Range::new(-128, 127));
    }
}
