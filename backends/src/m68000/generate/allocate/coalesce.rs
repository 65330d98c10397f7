//! Makes one virtual register of two that a move joins, hottest move first.

use crosspas_ir::{Partition, Table};

use super::costs::Costs;
use crate::generator::{Goal, Shape};
use crate::m68000::generate::code::{Class, Code, Op, Register};
use crate::m68000::generate::liveness::{Intervals, Occupancy};
use crate::m68000::generate::price::Price;

/// A narrow value that lives for more points than this stays narrow, in case it has to be stored.
const BRIEF: usize = 24;

pub fn coalesce(code: &mut Code, shape: &Shape, goal: Goal) {
    let intervals = Intervals::new(code, &shape.flow);
    let Costs { mut classes, .. } = Costs::new(code, shape, goal);
    // A narrow value may join a wide one only if neither belongs in an address register, where
    // a word is more than the low half of a long word.
    let is_data = |register: Register| classes[register][Class::Data] <= classes[register].least();
    let mut copies: Vec<_> = shape
        .flow
        .order
        .iter()
        .flat_map(|&block| {
            // If the moves are all that an edge does, being rid of them also saves a jump.
            let instructions = &code.blocks[block].instructions;
            let only_moves = instructions.iter().all(|it| it.op == Op::Move);
            let frequency = shape.frequencies[block] * if only_moves { 2.0 } else { 1.0 };
            instructions.iter().map(move |it| (it, frequency))
        })
        .filter_map(|(instruction, frequency)| {
            let (from, to) =
                instruction.as_copy().filter(|it| !it.0.is_real() && !it.1.is_real())?;
            let whole = [from, to].map(|it| code.registers[it].size) == [instruction.size; 2];
            (whole || is_data(from) && is_data(to)).then_some((from, to, frequency, whole))
        })
        .collect();
    copies.sort_by(|first, second| second.3.cmp(&first.3).then(second.2.total_cmp(&first.2)));

    let mut leaders = Partition::of(&code.registers);
    let mut groups: Table<Register, Option<Occupancy>> = code.registers.table(None);
    for (from, to, frequency, _) in copies {
        let (mut small, mut large) = (leaders.leader(from), leaders.leader(to));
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
        let is_brief = |register: Register| {
            let group = groups[register].as_ref().filter(|group| group.segment_count() == 1);
            group.is_some_and(|group| group.segments()[0].len() <= BRIEF)
        };
        let sizes = [small, large].map(|register| code.registers[register].size);
        if sizes[0] != sizes[1] && !is_brief(if sizes[0] < sizes[1] { small } else { large }) {
            continue;
        }
        let segments = groups[small].iter().flat_map(Occupancy::segments).collect::<Vec<_>>();
        if let Some(group) = groups[large].as_mut().filter(|group| group.is_free(&segments)) {
            group.add(&segments, large);
            leaders.join(small, large);
            (classes[large], groups[small]) = (together, None);
            let joining = code.registers[small];
            let variable = &mut code.registers[large];
            variable.size = variable.size.max(joining.size);
            variable.subject = variable.subject.or(joining.subject);
            if joining.natural == Class::Address {
                variable.natural = Class::Address;
            }
        }
    }
    super::merge(code, |register| leaders.leader(register));
}
