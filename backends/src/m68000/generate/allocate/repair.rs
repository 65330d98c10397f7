//! Sends through temporaries the operands that are not where their instructions can take them.

use crosspas_ir::{Arena, Table};

use crate::m68000::generate::code::{
    Address, Base, Class, Code, Constant, Constraint, Instruction, Kind, Op, Operand, Overflow,
    Register, Size, Variable, swap_comparison,
};
use crate::m68000::generate::frame::Frame;

/// Cells share places, so this many bytes would mean thousands of values that are live at once.
/// Should that put a variable out of reach, the assembler refuses the code.
const MOST_CELL_BYTES: i32 = 0x4000;

/// Returns whether it made any temporaries.
pub fn repair(code: &mut Code, frame: &Frame, real: &Table<Register, Option<Register>>) -> bool {
    let count = code.registers.len();
    let cells =
        code.registers.items().iter().filter(|it| it.constraint == Constraint::Only(Class::Memory));
    let cell_bytes = cells.map(|cell| cell.size.stack_bytes()).sum::<i32>().min(MOST_CELL_BYTES);
    let mut repairer = Repairer {
        variables: &mut code.registers,
        real,
        frame,
        cell_bytes,
        done: Vec::new(),
        after: Vec::new(),
    };
    for block in code.blocks.items_mut() {
        for index in 0..block.instructions.len() {
            if !block.instructions[index].op.follows_closely() {
                repairer.done.append(&mut repairer.after);
            }
            repairer.instruction(&mut block.instructions[index..]);
        }
        repairer.done.append(&mut repairer.after);
        std::mem::swap(&mut block.instructions, &mut repairer.done);
        repairer.done.clear();
    }
    code.registers.len() > count
}

struct Repairer<'a> {
    variables: &'a mut Arena<Register, Variable>,
    real: &'a Table<Register, Option<Register>>,
    frame: &'a Frame,
    /// The most that the cells can take.
    cell_bytes: i32,
    done: Vec<Instruction>,
    /// Stores of results, which wait until the flags have been tested.
    after: Vec<Instruction>,
}

impl Repairer<'_> {
    /// Repairs the first of these instructions.
    fn instruction(&mut self, instructions: &mut [Instruction]) {
        let (source, destination) = self.kinds(&instructions[0]);
        if !instructions[0].accepts(source, destination)
            && instructions[0].accepts_swapped(source, destination)
        {
            swap_comparison(instructions);
        }
        let mut instruction = instructions[0];
        let start = self.done.len();
        for operand in instruction.operands_mut() {
            if let Operand::Memory(address) = operand {
                self.address(address);
            }
        }
        self.operands(&mut instruction);
        for added in &mut self.done[start..] {
            added.place = instruction.place;
        }
        self.done.push(instruction);
    }

    fn operands(&mut self, instruction: &mut Instruction) {
        let (source, destination) = self.kinds(instruction);
        if instruction.accepts(source, destination) {
            return;
        }
        let fetching = instruction.op != Op::LoadAddress && source != Kind::None;
        if fetching && instruction.accepts(Kind::Data, destination) {
            return self.fetch_source(instruction);
        }
        let in_data =
            instruction.accepts(source, Kind::Data) || instruction.accepts(Kind::Data, Kind::Data);
        let class = match instruction.destination {
            // All parameters are in registers at once, so each keeps to its own class.
            Operand::Register(parameter)
                if matches!(instruction.op, Op::Parameter(_)) && instruction.size == Size::Long =>
            {
                self.variables[parameter].natural
            }
            _ if in_data => Class::Data,
            _ => Class::Address,
        };
        let (original, size) =
            (instruction.destination, self.movable_size(instruction.destination, instruction.size));
        let temporary = self.temporary(size, class);
        let role = instruction.op.destination_role();
        if role.reads() {
            self.done.push(Instruction::copy(size, original, temporary));
        }
        if role.writes() {
            self.after.push(Instruction::copy(size, temporary, original));
        }
        instruction.destination = temporary.into();
        if instruction.source == original && role.reads() {
            instruction.source = temporary.into();
        } else if !instruction.accepts(source, class.into()) {
            self.fetch_source(instruction);
        }
    }

    fn fetch_source(&mut self, instruction: &mut Instruction) {
        let size = self.movable_size(instruction.source, instruction.source_size());
        instruction.source = self.fetch(instruction.source, size, Class::Data).into();
    }

    /// An address register cannot move a byte.
    fn movable_size(&self, operand: Operand, size: Size) -> Size {
        if self.kind(&operand, size).is_address() { size.max(Size::Word) } else { size }
    }

    fn address(&mut self, address: &mut Address) {
        if let Base::Register(base, size) = &mut address.base
            && self.kind(&(*base).into(), *size) != Kind::Address
        {
            *base = self.fetch((*base).into(), *size, Class::Address);
        }
        if let Some((index, size)) = &mut address.index
            && self.class(*index) == Class::Memory
        {
            *index = self.fetch((*index).into(), *size, Class::Data);
        }
        if let Base::Frame(area) = address.base {
            let offsets = self.frame.offsets(area, address.displacement.offset, self.cell_bytes);
            let within = |limit: i64| -limit <= *offsets.start() && *offsets.end() < limit;
            if !within(if address.index.is_some() { 0x80 } else { 0x8000 }) {
                let pointer =
                    self.frame_pointer(Address { index: None, ..*address }, within(0x8000));
                (address.base, address.displacement) =
                    (Base::Register(pointer, Size::Long), Constant::default());
            }
        }
    }

    /// A register that points at a place in the frame.
    fn frame_pointer(&mut self, place: Address, in_reach: bool) -> Register {
        let pointer = self.temporary(Size::Long, Class::Address);
        let Base::Frame(area) = place.base else { unreachable!("the place is in the frame") };
        let (near, rest) = match in_reach {
            true => (place, 0),
            false => self.frame.halfway(area, place.displacement.offset),
        };
        let near = Address { volatile: false, exact: false, ..near };
        self.done.push(Instruction::new(Op::LoadAddress, Size::Long, near, pointer));
        if rest != 0 {
            self.done.push(Instruction::new(Op::Add(Overflow::Wraps), Size::Long, rest, pointer));
        }
        pointer
    }

    fn fetch(&mut self, operand: Operand, size: Size, class: Class) -> Register {
        let temporary = self.temporary(size, class);
        self.done.push(Instruction::copy(size, operand, temporary));
        temporary
    }

    fn temporary(&mut self, size: Size, class: Class) -> Register {
        self.variables.push(Variable::only(size, class))
    }

    fn kinds(&self, instruction: &Instruction) -> (Kind, Kind) {
        let destination = match self.kind(&instruction.destination, instruction.size) {
            Kind::HalfAddress if instruction.op != Op::Compare => Kind::Address,
            kind => kind,
        };
        (self.kind(&instruction.source, instruction.source_size()), destination)
    }

    fn kind(&self, operand: &Operand, size: Size) -> Kind {
        let Some(register) = operand.register() else { return Kind::of(operand) };
        match self.class(register) {
            Class::Address if size < self.variables[register].size => Kind::HalfAddress,
            class => class.into(),
        }
    }

    fn class(&self, register: Register) -> Class {
        match self.variables[register].constraint {
            Constraint::Only(class) => class,
            _ => self.real[register].map_or(Class::Memory, Register::class),
        }
    }
}
