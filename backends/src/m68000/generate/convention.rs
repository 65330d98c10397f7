//! Where a routine takes its parameters and leaves its result, and which registers it may change.

use crosspas_ir::{Signature, Type};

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
