//! A routine as blocks of 68000 instructions: what selection makes and the later stages rewrite.

mod condition;
mod forms;
mod instruction;
mod operand;
mod register;

use crosspas_ir::{Arena, Block, Flow, Id, Value};

pub use condition::Condition;
pub use forms::{Kind, swap_comparison};
pub use instruction::{Call, Extension, Instruction, Op, Overflow, Role, Shift};
pub use operand::{Address, Area, Base, Constant, Helper, Operand, Symbol};
pub use register::{Class, Register, Registers, Size};

use super::witness::Check;
use crate::generator::Shape;

/// Until the frame has been laid out, no edge leads from a block with several successors to one
/// with several predecessors, so that every edge has a place for code.
pub struct Code {
    pub blocks: Arena<Block, CodeBlock>,
    /// The first entries stand for the real registers.
    pub registers: Arena<Register, Variable>,
    pub checks: Vec<Check>,
}

#[derive(Clone, Default)]
pub struct CodeBlock {
    pub instructions: Vec<Instruction>,
    pub successors: Vec<Block>,
}

/// What is known of a virtual register.
#[derive(Clone, Copy)]
pub struct Variable {
    /// No instruction reads more of it than this.
    pub size: Size,
    /// The class that it takes when nothing speaks for another.
    pub natural: Class,
    pub constraint: Constraint,
    /// The stack cell that keeps it during calls.
    pub home: Option<Register>,
    pub subject: Option<Value>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constraint {
    Free,
    /// This class, or else memory.
    Settled(Class),
    Only(Class),
}

impl Variable {
    pub fn new(size: Size, natural: Class) -> Variable {
        Variable { size, natural, constraint: Constraint::Free, home: None, subject: None }
    }

    pub fn only(size: Size, class: Class) -> Variable {
        Variable { constraint: Constraint::Only(class), ..Variable::new(size, class) }
    }

    pub fn allows(&self, class: Class) -> bool {
        match self.constraint {
            Constraint::Free => class != Class::Address || self.size != Size::Byte,
            Constraint::Settled(settled) => class == settled || class == Class::Memory,
            Constraint::Only(only) => class == only,
        }
    }
}

impl CodeBlock {
    /// The instruction that says where control goes next.
    pub fn ending(&self) -> Option<&Instruction> {
        self.instructions.last().filter(|last| last.op.ends_block())
    }

    /// Adds code at the start, after the arrival of the parameters.
    pub fn prepend(&mut self, code: impl IntoIterator<Item = Instruction>) {
        let arrivals = self.instructions.iter().take_while(|it| matches!(it.op, Op::Parameter(_)));
        let start = arrivals.count();
        self.instructions.splice(start..start, code);
    }
}

impl Code {
    pub fn new(block_count: usize) -> Code {
        let real = |index| Variable::only(Size::Long, Register::new(index).class());
        Code {
            blocks: (0..block_count).map(|_| CodeBlock::default()).collect(),
            checks: Vec::new(),
            registers: (0..Register::REAL_COUNT).map(real).collect(),
        }
    }

    pub fn entry(&self) -> Block {
        Block::new(0)
    }

    pub fn shape(&self) -> Shape {
        Shape::new(
            self.blocks.len(),
            |block| self.blocks[block].successors.iter().copied(),
            |block| self.blocks[block].ending().is_some_and(|last| matches!(last.op, Op::Fail(_))),
        )
    }

    pub fn flow(&self) -> Flow {
        Flow::of_graph(self.blocks.len(), |block| self.blocks[block].successors.iter().copied())
    }

    pub fn clear_unreachable(&mut self) {
        let flow = self.flow();
        for block in self.blocks.ids().filter(|&block| !flow.is_reachable(block)) {
            self.blocks[block] = CodeBlock::default();
        }
    }

    /// Unreachable blocks are kept empty, so these are all instructions that can run.
    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.items().iter().flat_map(|block| &block.instructions)
    }

    pub fn instructions_mut(&mut self) -> impl Iterator<Item = &mut Instruction> {
        self.blocks.items_mut().iter_mut().flat_map(|block| &mut block.instructions)
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&Instruction) -> bool) {
        self.blocks.items_mut().iter_mut().for_each(|block| block.instructions.retain(&mut keep));
    }

    pub fn insert_on_edge(&mut self, from: Block, to: Block, code: &[Instruction]) {
        if self.blocks[from].ending().is_none() {
            self.blocks[from].instructions.extend(code);
        } else {
            self.blocks[to].prepend(code.iter().copied());
        }
    }

    /// Every real register that the routine or its callees may change.
    pub fn changed(&self) -> Registers {
        changed_by(self.instructions())
    }
}

pub fn changed_by<'c>(instructions: impl Iterator<Item = &'c Instruction>) -> Registers {
    let changes = instructions.filter(|it| !matches!(it.op, Op::Parameter(_)));
    changes.fold(Registers::NONE, |set, it| set | it.writes()) & Registers::ALL
}
