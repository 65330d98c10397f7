//! Reshapes the IR in ways that suit the 68000 alone, before instructions are selected.

mod blocks;
mod counted;
mod pointers;
mod steps;

use crosspas_ir::{Body, Module};

use crate::generator::Goal;

/// Values keep their numbers and new ones have no names, so the original serves for comments.
pub fn prepare(module: &Module, original: &Body, goal: Goal) -> Body {
    let mut body = original.clone();
    if goal != Goal::Quick {
        counted::count_down(&mut body, goal);
        pointers::step_at_accesses(&mut body, goal);
    }
    blocks::expand(module, &mut body, goal);
    steps::delay(&mut body);
    body
}
