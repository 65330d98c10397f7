//! Where a routine takes its parameters and leaves its result, and which registers it may change.

use crosspas_ir::{self as ir, Assembly, Function, Signature, Type};

use super::code::{Register, Registers, Size};

/// The registers that the standard convention passes parameters in, and does not preserve.
pub const SCRATCH: Registers = Registers::first(3, 2);
/// The registers that private routines take parameters in. A few are left for the caller to
/// work with while it fills them.
const PRIVATE_PARAMETERS: Registers = Registers::first(6, 4);

#[derive(Clone, Debug)]
pub struct Convention {
    pub parameters: Vec<Location>,
    pub result: Option<Register>,
    pub clobbers: Registers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    Register(Register),
    /// This many bytes above the return address.
    Stack(i32),
    /// In whichever register suits the routine, which has yet to be compiled.
    Open,
    Unused,
}

impl Convention {
    pub fn standard(signature: &Signature) -> Convention {
        Convention::new(signature, SCRATCH, SCRATCH)
    }

    /// The convention of a function that is not a private one with a body.
    pub fn declared(function: &Function) -> Convention {
        let standard = Convention::standard(&function.signature);
        let clobbers = match (function.convention, &function.assembly) {
            (_, Some(assembly)) if assembly.code().next().is_none() => Registers::NONE,
            (_, Some(assembly)) => SCRATCH | registers_named(assembly),
            (ir::Convention::Standard | ir::Convention::C { .. }, _) => SCRATCH,
            (ir::Convention::Interrupt, _) => Registers::NONE,
            (ir::Convention::Stack { .. }, _) => Registers::ALL,
        };
        Convention { clobbers, ..standard }
    }

    /// For a private routine that is called before its code is known.
    pub fn recursive(signature: &Signature) -> Convention {
        Convention::new(signature, PRIVATE_PARAMETERS, Registers::ALL)
    }

    /// For a private routine that is compiled before all its callers.
    pub fn open(signature: &Signature) -> Convention {
        let mut convention = Convention::recursive(signature);
        for location in &mut convention.parameters {
            if let Location::Register(_) = location {
                *location = Location::Open;
            }
        }
        convention
    }

    fn new(signature: &Signature, registers: Registers, clobbers: Registers) -> Convention {
        let mut data = (registers & Registers::DATA).iter();
        let mut address = (registers & Registers::ADDRESS).iter();
        let mut stacked = 0;
        let locate = |&ty: &Type| {
            let register = if ty == Type::Address { address.next() } else { data.next() };
            register.map(Location::Register).unwrap_or_else(|| {
                let offset = stacked;
                stacked += Size::of(ty).stack_bytes();
                Location::Stack(offset)
            })
        };
        let result = match signature.result {
            Type::Void => None,
            Type::Address => Some(Register::address(0)),
            _ => Some(Register::data(0)),
        };
        Convention {
            parameters: signature.parameters.iter().map(locate).collect(),
            result,
            clobbers,
        }
    }

    /// The registers that the routine must put back before it returns.
    pub fn preserved(&self) -> Registers {
        Registers::ALL - self.clobbers
    }
}

/// The registers that inline assembly names, alone or in a range such as `d3-d7`.
fn registers_named(assembly: &Assembly) -> Registers {
    let register =
        |word: &str| Registers::ALL.iter().find(|it| word.eq_ignore_ascii_case(&it.to_string()));
    let is_separator = |letter: char| !letter.is_ascii_alphanumeric() && letter != '-';
    let mut named = Registers::NONE;
    for range in assembly.texts().flat_map(|text| text.split(is_separator)) {
        let mut ends = range.split('-').filter_map(register);
        if let Some(first) = ends.next() {
            // A range that ends at `a7` names no register that `register` knows.
            let last = if range.contains('-') {
                ends.next_back().unwrap_or(Register::STACK)
            } else {
                first
            };
            named |= Registers::ALL
                .iter()
                .filter(|it| (first..=last).contains(it))
                .collect::<Registers>();
        }
    }
    named
}

/// Where a routine from another compiler wants its parameters.
pub struct Foreign {
    /// The offset of each parameter above the return address. The address for a double has none.
    pub offsets: Vec<Option<i32>>,
    pub bytes: i32,
    /// Whether the callee removes the parameters, and leaves its result above them.
    pub callee_removes: bool,
    pub double: bool,
}

impl Foreign {
    pub fn of(function: &Function) -> Option<Foreign> {
        let (callee_removes, double) = match function.convention {
            ir::Convention::C { double } => (false, double),
            ir::Convention::Stack { double } => (true, double),
            ir::Convention::Standard | ir::Convention::Interrupt => return None,
        };
        let types = &function.signature.parameters;
        let mut order: Vec<usize> = (usize::from(double)..types.len()).collect();
        if callee_removes {
            order.reverse();
        }
        let (mut offsets, mut bytes) = (vec![None; types.len()], 0);
        for index in order {
            offsets[index] = Some(bytes);
            bytes += Size::of(types[index]).stack_bytes();
        }
        Some(Foreign { offsets, bytes, callee_removes, double })
    }
}
