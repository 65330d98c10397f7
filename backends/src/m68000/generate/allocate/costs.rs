//! What each virtual register would add to the cost of the code in each class.

use std::ops::{Add, Index};

use crosspas_ir::Table;

use crate::generator::{Goal, Shape};
use crate::m68000::generate::code::{
    Class, Code, Constraint, Extension, Instruction, Kind, Op, Operand, Register, Role, Size,
};
use crate::m68000::generate::price::Price;

const CLASSES: [Class; 3] = [Class::Data, Class::Address, Class::Memory];
/// Decides between classes that cost the same.
const UNNATURAL: f32 = 0.01;

#[derive(Clone, Copy)]
pub struct ClassCosts([f32; 3]);

pub struct Costs {
    pub classes: Table<Register, ClassCosts>,
    /// Moves between registers, with what is saved if they come to nothing.
    pub copies: Vec<(Register, Register, f32)>,
}

impl ClassCosts {
    pub fn least(self) -> f32 {
        self.0.into_iter().fold(f32::INFINITY, f32::min)
    }

    pub fn least_in_register(self) -> f32 {
        self[Class::Data].min(self[Class::Address])
    }
}

impl Index<Class> for ClassCosts {
    type Output = f32;

    fn index(&self, class: Class) -> &f32 {
        &self.0[class as usize]
    }
}

impl Add for ClassCosts {
    type Output = ClassCosts;

    fn add(self, other: ClassCosts) -> ClassCosts {
        ClassCosts(CLASSES.map(|class| self[class] + other[class]))
    }
}

impl Costs {
    pub fn new(code: &Code, shape: &Shape, goal: Goal) -> Costs {
        let start = code.registers.iter().map(|(_, variable)| {
            ClassCosts(CLASSES.map(|class| match class {
                _ if !variable.allows(class) => f32::INFINITY,
                _ if class == variable.natural => 0.0,
                _ => UNNATURAL,
            }))
        });
        let mut costs = Costs { classes: start.collect(), copies: Vec::new() };
        let of_block = |&block| {
            code.blocks[block].instructions.iter().zip(std::iter::repeat(shape.frequencies[block]))
        };
        for (instruction, frequency) in shape.flow.order.iter().flat_map(of_block) {
            let extends_in_place =
                matches!(instruction.op, Op::Extend(Extension::Sign | Extension::Either, _));
            if let (Some(from), Some(to)) =
                (instruction.source.register(), instruction.destination.register())
                && (instruction.op == Op::Move || extends_in_place)
            {
                costs.copies.push((from, to, Price::SIMPLE.weigh(goal, frequency)));
            }
            instruction.for_each_register(|register, role| {
                if !matches!(code.registers[register].constraint, Constraint::Only(_)) {
                    let cost = |class| {
                        price(code, instruction, register, role, class).weigh(goal, frequency)
                    };
                    costs.classes[register] =
                        costs.classes[register] + ClassCosts(CLASSES.map(cost));
                }
            });
        }
        costs
    }
}

/// What one use of a register adds, if it is in this class and all else is where it is best.
fn price(
    code: &Code,
    instruction: &Instruction,
    register: Register,
    role: Role,
    class: Class,
) -> Price {
    let variable = &code.registers[register];
    let access = Price::EXTENSION + Price::transfer(variable.size);
    let fetch = if class == Class::Memory { Price::SIMPLE + access } else { Price::SIMPLE };
    let kind = |size: Size| match class {
        Class::Address if size < variable.size => Kind::HalfAddress,
        _ => class.into(),
    };
    let accepted = match role {
        Role::Base(size) => return if kind(size) == Kind::Address { Price::FREE } else { fetch },
        Role::Index(_) | Role::Stepped => {
            return if class == Class::Memory { fetch } else { Price::FREE };
        }
        Role::Source => {
            let source = kind(instruction.source_size());
            kinds(code, &instruction.destination).any(|other| takes(instruction, source, other))
        }
        _ => {
            let destination =
                if role == Role::Compared { kind(instruction.size) } else { class.into() };
            kinds(code, &instruction.source).any(|other| takes(instruction, other, destination))
        }
    };
    let trips = if role == Role::Modified { 2 } else { 1 };
    let with_home = instruction
        .as_copy()
        .is_some_and(|(from, to)| [Some(from), Some(to)].contains(&variable.home));
    match class {
        _ if instruction.op == Op::Undefined => Price::FREE,
        _ if !accepted => fetch * trips,
        Class::Data => Price::FREE,
        Class::Address if role == Role::Source => Price::FREE,
        Class::Address => as_address_destination(instruction),
        Class::Memory if with_home => fetch * -1,
        Class::Memory => Price::EXTENSION + Price::transfer(variable.size) * trips,
    }
}

fn takes(instruction: &Instruction, source: Kind, destination: Kind) -> bool {
    instruction.accepts(source, destination) || instruction.accepts_swapped(source, destination)
}

/// The kinds that an operand may turn out to have, short of being spilled.
fn kinds(code: &Code, operand: &Operand) -> impl Iterator<Item = Kind> {
    let both = match operand.register().map(|register| code.registers[register].constraint) {
        None => [Some(Kind::of(operand)), None],
        Some(Constraint::Only(class) | Constraint::Settled(class)) => [Some(class.into()), None],
        Some(Constraint::Free) => [Some(Kind::Data), Some(Kind::Address)],
    };
    both.into_iter().flatten()
}

/// How much dearer an instruction is with an address register than with a data register.
fn as_address_destination(instruction: &Instruction) -> Price {
    let (word, number) = (instruction.size == Size::Word, instruction.source.number());
    match instruction.op {
        Op::Move if number == Some(0) => Price::new(4, 0),
        Op::Move if number.is_some_and(|it| i8::try_from(it).is_ok()) => Price::EXTENSION,
        Op::Add(_) | Op::Subtract(_) if word => Price::new(4, 0),
        Op::Compare if number == Some(0) && word => Price::SIMPLE,
        // It is what rules out `dbra`.
        Op::Compare if number == Some(-1) && word => Price::new(14, 4),
        Op::Compare if word => Price::new(2, 0),
        Op::Extend(..) => Price::SIMPLE * -1,
        _ => Price::FREE,
    }
}
