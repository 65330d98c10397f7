//! The fields of instructions and data that hold a value: their ranges, bits and relocations.

use std::ops::RangeInclusive;

use crosspas_linker::{Cpu, RelocationKind};

use super::Fallible;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Byte,
    Word,
    Long,
    /// An address in page zero, or the 6800's index offset.
    UnsignedByte,
    /// An address whose page is given in some other way.
    LowByte,
    SignedByte,
    SignedWord,
    /// The 6809's offset within its postbyte.
    Offset5,
    /// The 68000's 1 to 8, in the first byte of an opcode.
    Quick,
    /// The 68000's trap number, in the second byte of an opcode.
    Vector,
    /// The distance from the end of the field.
    Branch8,
    Branch16,
    /// As `Branch8`, but the 68000 takes zero to mean a longer branch.
    ShortBranch,
    /// The 68000's distance from the word that holds the field, in a branch or an operand.
    WordBranch,
    Displacement8,
    Displacement16,
}

impl Field {
    pub fn size(self) -> usize {
        match self {
            Field::Long => 4,
            Field::Word | Field::SignedWord => 2,
            Field::Branch16 | Field::WordBranch | Field::Displacement16 => 2,
            _ => 1,
        }
    }

    /// For a field that holds a distance, where it counts from, relative to the field's start.
    pub fn origin(self) -> Option<i64> {
        match self {
            Field::Branch8 | Field::ShortBranch => Some(1),
            Field::Branch16 => Some(2),
            Field::Displacement8 => Some(-1),
            Field::WordBranch | Field::Displacement16 => Some(0),
            _ => None,
        }
    }

    /// Plain bytes and words take the complement of any value that they take, for masks.
    fn range(self) -> RangeInclusive<i64> {
        match self {
            Field::Byte => -0x100..=0xFF,
            Field::Word | Field::Branch16 => -0x1_0000..=0xFFFF,
            Field::Long => -0x1_0000_0000..=0xFFFF_FFFF,
            Field::UnsignedByte => 0..=0xFF,
            Field::LowByte => 0..=0xFFFF,
            Field::SignedWord | Field::WordBranch | Field::Displacement16 => -0x8000..=0x7FFF,
            Field::Offset5 => -16..=15,
            Field::Quick => 1..=8,
            Field::Vector => 0..=15,
            Field::SignedByte | Field::Branch8 | Field::ShortBranch | Field::Displacement8 => {
                -0x80..=0x7F
            }
        }
    }

    pub(super) fn holds(self, value: i64) -> bool {
        self.range().contains(&value) && (self, value) != (Field::ShortBranch, 0)
    }

    /// The relocation by which the linker can fill the field.
    pub(super) fn relocation(self) -> Option<RelocationKind> {
        Some(match self {
            Field::Byte | Field::SignedByte => RelocationKind::Absolute8,
            Field::Word | Field::SignedWord => RelocationKind::Absolute16,
            Field::Long => RelocationKind::Absolute32,
            Field::UnsignedByte => RelocationKind::Direct8,
            Field::LowByte => RelocationKind::Low8,
            Field::Branch8 | Field::ShortBranch | Field::Displacement8 => RelocationKind::Relative8,
            Field::Branch16 | Field::WordBranch | Field::Displacement16 => {
                RelocationKind::Relative16
            }
            Field::Offset5 | Field::Quick | Field::Vector => return None,
        })
    }

    /// Merges the value into the field at the start of `bytes`.
    pub(super) fn store(self, value: i64, cpu: Cpu, bytes: &mut [u8]) -> Fallible {
        let bits = match self {
            Field::Offset5 => self.check(signed(value, cpu))? & 0x1F,
            Field::SignedByte | Field::SignedWord => self.check(signed(value, cpu))?,
            Field::Quick => (self.check(value)? & 7) << 1,
            _ => self.check(value)?,
        };
        let size = self.size();
        for (index, byte) in bytes[..size].iter_mut().enumerate() {
            let significance = if cpu.is_big_endian() { size - 1 - index } else { index };
            *byte |= (bits >> (8 * significance)) as u8;
        }
        Ok(())
    }

    fn check(self, value: i64) -> Fallible<i64> {
        match self {
            _ if self.holds(value) => Ok(value),
            Field::Byte => Err(format!("{value} does not fit in a byte")),
            Field::Word => Err(format!("{value} does not fit in a word")),
            Field::Long => Err(format!("{value} does not fit in 32 bits")),
            Field::ShortBranch if value == 0 => {
                Err("a short branch cannot go to the next instruction".into())
            }
            _ if self.origin().is_some() => {
                let (least, most) = self.range().into_inner();
                Err(format!("the target is {value} bytes away, out of reach ({least} to {most})"))
            }
            _ => within(value, self.range()),
        }
    }
}

/// Addresses wrap round, so a number with the top bit of an address set is also a negative one.
fn signed(value: i64, cpu: Cpu) -> i64 {
    let modulus = 1 << (8 * cpu.pointer_size());
    if (modulus / 2..modulus).contains(&value) { value - modulus } else { value }
}

pub(super) fn within(value: i64, range: RangeInclusive<i64>) -> Fallible<i64> {
    if range.contains(&value) {
        Ok(value)
    } else {
        Err(format!("{value} is out of range ({} to {})", range.start(), range.end()))
    }
}
