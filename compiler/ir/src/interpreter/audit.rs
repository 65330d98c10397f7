//! Tests each access against the rules for memory that passes and back ends rely on.
//!
//! - An access stays inside the variable that its address comes from, and that still exists.
//! - An address without an origin reaches only a variable that has been exposed.
//! - A constant is never written.
//! - An aligned access is aligned by its variable, not by where that happens to lie.
//! - Typed accesses overlap only if they have one type and one address.

use rustc_hash::FxHashMap;

use super::layout::Layout;
use super::marks::Marks;
use super::memory::Memory;
use super::origins::{Owner, Variable, Variables, plain};
use super::steps::{Code, Scalar};
use crate::evaluate::Bits;
use crate::{Access, Module, Type};

/// The error completes a sentence about the access.
pub(super) type Verdict<T = ()> = Result<T, String>;

/// In the mark of a byte: that an address with an origin was stored from there up.
const HOLDS_POINTER: u8 = 0x80;

/// The rest of the mark: the type of a typed access to the byte, and which of its bytes it is.
fn claim(ty: Type, byte: u8) -> u8 {
    (ty as u8) << 3 | byte
}

pub(super) struct Auditor<'a> {
    module: &'a Module,
    pub variables: Variables,
    marks: Marks,
    /// The addresses that have been stored, with their origins, by where they are.
    pointers: FxHashMap<Bits, Bits>,
}

impl<'a> Auditor<'a> {
    pub fn new(module: &'a Module, layout: &Layout) -> Auditor<'a> {
        let marks = Marks::new(Memory::size(&module.target));
        let variables = Variables::new(module, layout);
        Auditor { module, variables, marks, pointers: FxHashMap::default() }
    }

    pub fn enter(&mut self, code: &Code, frame: Bits, registers: &mut [Bits]) {
        self.variables.enter(self.module, code, frame, registers);
        self.marks.mask(frame, code.frame_size, 0);
    }

    /// Gives back `bits`, with their origin if they are an address that had one.
    pub fn load(&mut self, pointer: Bits, scalar: Scalar, bits: Bits) -> Verdict<Bits> {
        let Scalar { ty, size, access } = scalar;
        self.admit(pointer, size.into(), size > 1, false)?;
        if access == Access::Typed {
            self.stake(pointer, scalar)?;
        }
        if ty != Type::Address || *self.marks.at(plain(pointer)) & HOLDS_POINTER == 0 {
            return Ok(bits);
        }
        Ok(Some(self.pointers[&plain(pointer)]).filter(|&it| plain(it) == bits).unwrap_or(bits))
    }

    pub fn store(&mut self, pointer: Bits, scalar: Scalar, bits: Bits) -> Verdict {
        let Scalar { ty, size, access } = scalar;
        self.write_block(pointer, size.into(), size > 1)?;
        if access == Access::Typed {
            self.stake(pointer, scalar)?;
        }
        if ty == Type::Address && bits != plain(bits) {
            self.variables.expose(bits);
            *self.marks.at(plain(pointer)) |= HOLDS_POINTER;
            self.pointers.insert(plain(pointer), bits);
        }
        Ok(())
    }

    pub fn read_block(&mut self, pointer: Bits, size: Bits, aligned: bool) -> Verdict {
        if size > 0 { self.admit(pointer, size, aligned, false).map(drop) } else { Ok(()) }
    }

    /// A variable keeps its types for life. The heap is used again, so there a write ends them.
    #[inline(always)]
    pub fn write_block(&mut self, pointer: Bits, size: Bits, aligned: bool) -> Verdict {
        if size > 0 {
            let kept = if self.admit(pointer, size, aligned, true)? { !HOLDS_POINTER } else { 0 };
            self.marks.mask(plain(pointer), size, kept);
        }
        Ok(())
    }

    /// Tests where an access lies, and returns whether that is in a variable.
    #[inline(always)]
    fn admit(&self, pointer: Bits, size: Bits, aligned: bool, writes: bool) -> Verdict<bool> {
        let address = plain(pointer);
        let variable = match self.variables.source_of(pointer) {
            None if pointer != address => {
                return Err("uses a slot after its routine has ended".into());
            }
            None | Some(Variable { owner: Owner::Elsewhere, .. }) => {
                match self.variables.at(address) {
                    Some(variable) if variable.exposed => variable,
                    Some(variable) => {
                        return self.refuse(
                            "reaches",
                            variable,
                            ", whose address it was not given",
                        );
                    }
                    None => return Ok(false),
                }
            }
            Some(variable) => variable,
        };
        // Code that has seen an address as a number may have tested its alignment.
        let is_lucky = variable.alignment < self.module.target.alignment && !variable.exposed;
        if address < variable.start || address + size > variable.end {
            self.stray(variable, address, size)
        } else if writes && variable.constant {
            self.refuse("writes to", variable, ", which is constant")
        } else if aligned && is_lucky {
            self.refuse("takes", variable, " to be aligned, which it need not be")
        } else {
            Ok(true)
        }
    }

    /// Marks the bytes of a typed access, unless another has claimed them.
    #[inline(always)]
    fn stake(&mut self, pointer: Bits, Scalar { ty, size, .. }: Scalar) -> Verdict {
        for byte in 0..size {
            let mark = self.marks.at(plain(pointer) + Bits::from(byte));
            match *mark & !HOLDS_POINTER {
                0 => *mark |= claim(ty, byte),
                earlier if earlier == claim(ty, byte) => {}
                _ => return self.clash(plain(pointer)),
            }
        }
        Ok(())
    }

    #[cold]
    fn clash(&self, address: Bits) -> Verdict {
        let variable = self.variables.at(address);
        let name = variable.map_or("the heap".into(), |variable| variable.name(self.module));
        Err(format!("overlaps a typed access to {name} that had another type or address"))
    }

    #[cold]
    fn stray(&self, variable: &Variable, address: Bits, size: Bits) -> Verdict<bool> {
        let first = address as i64 - variable.start as i64;
        let verb = format!("reaches bytes {first}..{} of", first + size as i64 - 1);
        self.refuse(&verb, variable, &format!(", which has {}", variable.end - variable.start))
    }

    #[cold]
    fn refuse(&self, verb: &str, variable: &Variable, reason: &str) -> Verdict<bool> {
        Err(format!("{verb} {}{reason}", variable.name(self.module)))
    }
}
