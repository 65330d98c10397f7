//! The state of a running program. Memory is never used twice, and knows which of its bytes have
//! a value, so a program that the rules give no meaning is found out.

use std::mem::{replace, take};
use std::rc::Rc;

use crosspas_ir::Fault;

use super::types::Bounds;

/// A program that runs more statements than this is not worth the time.
const MOST_STATEMENTS: u64 = 1_000_000;

/// The error for such a program, which is no mistake: recursion within loops can multiply.
pub const TOO_LONG: &str = "the program runs too long";

/// Bytes, each of which may have no value.
pub type Cells = Vec<Option<u8>>;

/// The number of a block in the upper half, and an offset in the lower.
pub type Address = i64;
pub const NIL: Address = 0;

/// The number of a routine in the upper half, and the frame of the block around it in the lower.
pub type Closure = i64;

pub type Run<T> = Result<T, Jump>;
pub type Code<T> = Rc<dyn Fn(&mut Machine) -> Run<T>>;

/// Why code does not run to its end.
#[derive(Debug)]
pub enum Jump {
    Break,
    Continue,
    Exit,
    Goto { label: i64, frame: usize },
    Fault(Fault, Vec<u32>),
    Undefined(String),
}

/// That of a routine, or of the program, which is the first and has level 0.
#[derive(Clone)]
pub struct Body {
    pub level: usize,
    pub frame_size: usize,
    pub code: Code<()>,
}

/// A frame, or a variable on the heap. It is emptied when its life ends.
#[derive(Default)]
struct Block {
    cells: Cells,
    level: usize,
    outer: usize,
}

#[derive(Default)]
pub struct Machine {
    bodies: Vec<Body>,
    blocks: Vec<Block>,
    callers: Vec<u32>,
    pub frame: usize,
    pub line: u32,
    pub output: Vec<u8>,
    pub statements: u64,
}

pub fn code<T>(run: impl Fn(&mut Machine) -> Run<T> + 'static) -> Code<T> {
    Rc::new(run)
}

pub fn constant<T: Clone + 'static>(value: T) -> Code<T> {
    code(move |_| Ok(value.clone()))
}

pub fn map<A: 'static, T>(operand: Code<A>, apply: impl Fn(A) -> T + 'static) -> Code<T> {
    code(move |machine| Ok(apply(operand(machine)?)))
}

pub fn then<A: 'static, T>(
    operand: Code<A>,
    apply: impl Fn(&mut Machine, A) -> Run<T> + 'static,
) -> Code<T> {
    code(move |machine| operand(machine).and_then(|value| apply(machine, value)))
}

/// Evaluates from left to right.
pub fn both<A: 'static, B: 'static>(left: Code<A>, right: Code<B>) -> Code<(A, B)> {
    code(move |machine| Ok((left(machine)?, right(machine)?)))
}

pub fn each<T: 'static>(items: Vec<Code<T>>) -> Code<Vec<T>> {
    code(move |machine| items.iter().map(|item| item(machine)).collect())
}

pub fn pair(upper: usize, lower: usize) -> i64 {
    (upper as i64) << 32 | lower as i64
}

fn halves(pair: i64) -> (usize, usize) {
    ((pair >> 32) as usize, pair as u32 as usize)
}

impl Machine {
    pub fn new(bodies: Vec<Body>) -> Machine {
        // The first block is where `nil` points.
        Machine { bodies, blocks: vec![Block::default()], ..Machine::default() }
    }

    pub fn run(&mut self) -> Run<()> {
        self.call(pair(0, 0), Cells::new()).map(drop)
    }

    /// Starts a statement, or another test of a loop.
    pub fn reach(&mut self, line: u32) -> Run<()> {
        self.line = line;
        self.statements += 1;
        if self.statements > MOST_STATEMENTS {
            return Err(Jump::Undefined(TOO_LONG.into()));
        }
        Ok(())
    }

    pub fn fault(&self, fault: Fault) -> Jump {
        // Nothing called the program itself.
        let callers = self.callers.iter().skip(1).rev();
        Jump::Fault(fault, [&self.line].into_iter().chain(callers).copied().collect())
    }

    pub fn check(&self, value: i64, bounds: Bounds, fault: Fault) -> Run<i64> {
        if bounds.has(value) { Ok(value) } else { Err(self.fault(fault)) }
    }

    pub fn undefined(&self, cause: &str) -> Jump {
        Jump::Undefined(format!("line {}: {cause}", self.line))
    }

    /// The frame of the routine at this level that the running code lies within.
    pub fn frame_at(&self, level: usize) -> usize {
        let mut frame = self.frame;
        while self.blocks[frame].level > level {
            frame = self.blocks[frame].outer;
        }
        frame
    }

    /// Runs a routine in a frame that starts with `arguments`, and gives what is left in it.
    pub fn call(&mut self, closure: Closure, mut arguments: Cells) -> Run<Cells> {
        let (routine, outer) = halves(closure);
        let Body { level, frame_size, code } = self.bodies[routine].clone();
        arguments.resize(frame_size, None);
        let (frame, line) = (self.blocks.len(), self.line);
        self.blocks.push(Block { cells: arguments, level, outer });
        self.callers.push(line);
        let caller = replace(&mut self.frame, frame);
        let ending = code(self);
        self.callers.pop();
        (self.frame, self.line) = (caller, line);
        let cells = take(&mut self.blocks[frame].cells);
        match ending {
            Ok(()) | Err(Jump::Exit) => Ok(cells),
            Err(jump) => Err(jump),
        }
    }

    pub fn allocate(&mut self, cells: Cells) -> Address {
        self.blocks.push(Block { cells, ..Block::default() });
        pair(self.blocks.len() - 1, 0)
    }

    pub fn free(&mut self, address: Address) -> Run<()> {
        self.cells(address, 1)?;
        self.blocks[halves(address).0].cells = Cells::new();
        Ok(())
    }

    pub fn cells(&mut self, address: Address, size: usize) -> Run<&mut [Option<u8>]> {
        let (block, offset) = halves(address);
        if offset + size > self.blocks[block].cells.len() {
            return Err(self.undefined("a variable is used after its life has ended"));
        }
        Ok(&mut self.blocks[block].cells[offset..offset + size])
    }

    pub fn load(&mut self, address: Address, size: usize) -> Run<Cells> {
        Ok(self.cells(address, size)?.to_vec())
    }

    pub fn store(&mut self, address: Address, cells: &[Option<u8>]) -> Run<()> {
        self.cells(address, cells.len())?.copy_from_slice(cells);
        Ok(())
    }

    pub fn bytes(&self, cells: &[Option<u8>]) -> Run<Vec<u8>> {
        let bytes: Option<_> = cells.iter().copied().collect();
        bytes.ok_or_else(|| self.undefined("a variable that has no value is used"))
    }
}
