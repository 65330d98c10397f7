//! Makes one virtual register of two that a move joins, hottest move first.

use crosspas_ir::Table;

use super::costs::Costs;
use crate::generator::{Goal, Shape};
use crate::m68000::generate::code::{Class, Code, Register};
use crate::m68000::generate::liveness::{Intervals, Occupancy};
use crate::m68000::generate::price::Price;

pub fn coalesce(code: &mut Code, shape: &Shape, goal: Goal) {
    let intervals = Intervals::new(code, &shape.flow);
    let Costs { mut classes, .. } = Costs::new(code, shape, goal);
    let whole = |instruction: &super::Instruction, register: Register| {
        !register.is_real() && code.registers[register].size == instruction.size
    };
    let mut copies: Vec<_> = super::weighted(code, shape)
        .filter_map(|(instruction, frequency)| {
            let (from, to) = instruction.as_copy()?;
            (whole(instruction, from) && whole(instruction, to)).then_some((from, to, frequency))
        })
        .collect();
    copies.sort_by(|first, second| second.2.total_cmp(&first.2));

    let mut leaders: Table<Register, Register> = code.registers.ids().collect();
    let mut groups: Table<Register, Option<Occupancy>> = code.registers.table(None);
    for (from, to, frequency) in copies {
        let (mut small, mut large) = (leader(&mut leaders, from), leader(&mut leaders, to));
        let together = classes[small] + classes[large];
        let apart =
            classes[small].least() + classes[large].least() + Price::SIMPLE.weigh(goal, frequency);
        if small == large || together.least() > apart {
            continue;
        }
        let mut size = |register: Register| {
            let fresh = || Occupancy::of(&intervals.segments[register], register);
            groups[register].get_or_insert_with(fresh).segment_count()
        };
        if size(small) > size(large) {
            std::mem::swap(&mut small, &mut large);
        }
        let segments = groups[small].iter().flat_map(Occupancy::segments).collect::<Vec<_>>();
        if let Some(group) = groups[large].as_mut().filter(|group| group.is_free(&segments)) {
            group.add(&segments, large);
            (leaders[small], classes[large], groups[small]) = (large, together, None);
            let joining = code.registers[small];
            let variable = &mut code.registers[large];
            variable.subject = variable.subject.or(joining.subject);
            if joining.natural == Class::Address {
                variable.natural = Class::Address;
            }
        }
    }
    super::merge(code, |register| leader(&mut leaders, register));
}

fn leader(leaders: &mut Table<Register, Register>, mut register: Register) -> Register {
    while leaders[register] != register {
        leaders[register] = leaders[leaders[register]];
        register = leaders[register];
    }
    register
}
