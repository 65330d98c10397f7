//! What the machine notes as it runs, so that a stop can be explained, and where it is to stop.

use crate::call_stack::CallStack;

/// How many instructions are remembered.
const DEPTH: usize = 64;

/// The registers that a CPU records before each instruction.
pub(crate) type Recorded = [u32; 16];

/// The state of the CPU just before one of its latest instructions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Moment {
    pub address: u32,
    /// Those that can hold data or addresses.
    pub registers: Vec<(&'static str, u32)>,
}

pub(crate) struct Trace {
    pub calls: CallStack,
    pub breakpoints: Breakpoints,
    history: [(u32, Recorded); DEPTH],
    instructions: usize,
}

impl Trace {
    pub fn new() -> Trace {
        Trace {
            calls: CallStack::new(),
            breakpoints: Breakpoints { addresses: Vec::new(), sieve: Box::new([false; 1 << 16]) },
            history: [(0, Recorded::default()); DEPTH],
            instructions: 0,
        }
    }

    /// Where to record the registers for the instruction at this address.
    #[inline(always)]
    pub fn begin(&mut self, address: u32) -> &mut Recorded {
        let entry = &mut self.history[self.instructions % DEPTH];
        self.instructions = self.instructions.wrapping_add(1);
        entry.0 = address;
        &mut entry.1
    }

    /// The latest first.
    pub fn recent(&self, names: &[&'static str]) -> Vec<Moment> {
        let moment = |number: usize| {
            let (address, values) = self.history[number % DEPTH];
            Moment { address, registers: names.iter().copied().zip(values).collect() }
        };
        (0..self.instructions).rev().take(DEPTH).map(moment).collect()
    }
}

pub(crate) struct Breakpoints {
    addresses: Vec<u32>,
    /// Whether any of them has these low 16 bits.
    sieve: Box<[bool; 1 << 16]>,
}

impl Breakpoints {
    pub fn add(&mut self, address: u32) {
        self.addresses.push(address);
        self.sieve[usize::from(address as u16)] = true;
    }

    #[inline(always)]
    pub fn contains(&self, address: u32) -> bool {
        self.sieve[usize::from(address as u16)] && self.addresses.contains(&address)
    }
}
