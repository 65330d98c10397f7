//! What a range check is about in the source's terms, which the optimiser's form of it may hide.

use std::fmt;
use std::str::FromStr;

use crate::{Range, Type};

/// The value of the source has the same low bits as the check's first operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subject {
    pub allowed: Range,
    /// Holds the value. Whoever narrows the operand narrows this, so that its bits still tell.
    pub possible: Range,
    pub is_char: bool,
}

/// What a failed check found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Offence {
    pub allowed: Range,
    /// None if the program no longer held it.
    pub value: Option<i64>,
    pub is_char: bool,
}

impl Subject {
    /// The same, given that an operand of this type is in a range, which wraps with the type.
    pub fn within(self, ty: Type, known: Range) -> Subject {
        let (possible, modulus) = (self.possible, ty.unsigned(-1) + 1);
        if possible.high - possible.low >= modulus {
            return self;
        }
        let ahead = possible.low + ty.unsigned(known.low - possible.low);
        let part = |low: i64| {
            Range::new(low.max(possible.low), (low + known.high - known.low).min(possible.high))
        };
        match [ahead - modulus, ahead].map(part).map(|it| Some(it).filter(|it| it.low <= it.high)) {
            [Some(possible), None] | [None, Some(possible)] => Subject { possible, ..self },
            _ => self,
        }
    }

    /// The offence, given as many of the value's low bytes as are known.
    pub fn offence(self, bits: i64, bytes: u32) -> Offence {
        let value = self.only_failing(0, 1).or_else(|| self.only_failing(bits, 1 << (8 * bytes)));
        Offence { allowed: self.allowed, value, is_char: self.is_char }
    }

    /// The one possible value that is not allowed and leaves this remainder.
    fn only_failing(self, remainder: i64, modulus: i64) -> Option<i64> {
        let Subject { allowed, possible, .. } = self;
        let below = (possible.low, possible.high.min(allowed.low.saturating_sub(1)));
        let above = (possible.low.max(allowed.high.saturating_add(1)), possible.high);
        let mut found = [below, above].into_iter().flat_map(|(low, high)| {
            let first = low.saturating_add(remainder.wrapping_sub(low).rem_euclid(modulus));
            [first, first.saturating_add(modulus)].into_iter().filter(move |&it| it <= high)
        });
        found.next().filter(|_| found.next().is_none())
    }
}

/// As in `1..10 of -32768..32767`, which `char` may follow.
impl fmt::Display for Subject {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Subject { allowed, possible, is_char } = self;
        write!(out, "{}..{} of {}..{}", allowed.low, allowed.high, possible.low, possible.high)?;
        out.write_str(if *is_char { " char" } else { "" })
    }
}

impl FromStr for Subject {
    type Err = ();

    fn from_str(text: &str) -> Result<Subject, ()> {
        let bound = |text: &str| text.parse().ok().filter(|it: &i64| it.unsigned_abs() <= 1 << 32);
        let range = |text: &str| {
            let (low, high) = text.split_once("..")?;
            Some(Range::new(bound(low)?, bound(high)?))
        };
        let (allowed, possible) = text.trim_end_matches(" char").split_once(" of ").ok_or(())?;
        let (allowed, possible) = range(allowed).zip(range(possible)).ok_or(())?;
        Ok(Subject { allowed, possible, is_char: text.ends_with(" char") })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_byte_tells_the_value_only_once_the_possibilities_are_few() {
        let subject: Subject = "1..10 of -32768..32767".parse().unwrap();
        assert_eq!(subject.offence(0xFFFD, 2).value, Some(-3));
        assert_eq!(subject.offence(5, 2).value, None);
        assert_eq!(subject.offence(0xFD, 1).value, None);
        let value = |known| subject.within(Type::I16, known).offence(0xFD, 1).value;
        assert_eq!(value(Range::new(0, 255)), Some(253));
        assert_eq!(value(Range::new(0xFF80, 0x1007F)), Some(-3));
        assert_eq!(value(Range::new(1, 11)), Some(11));
    }
}
