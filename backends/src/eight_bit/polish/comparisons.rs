//! Drops a comparison that repeats the one that has just been branched on.

use rustc_hash::FxHashMap;

use super::Code;
use crate::eight_bit::instruction::{Action, Instruction, Label};

pub fn remove_repeats(code: &mut Code) {
    let instructions = &code.instructions;
    // For each label, the one instruction that goes there, if there is just one.
    let mut sources: FxHashMap<Label, Option<usize>> = FxHashMap::default();
    sources.extend(code.tables.iter().flatten().map(|&label| (label, None)));
    for (position, instruction) in instructions
        .iter()
        .enumerate()
        .filter(|(_, instruction)| instruction.action != Action::Label)
    {
        if let Some(label) = instruction.label() {
            sources.entry(label).and_modify(|source| *source = None).or_insert(Some(position));
        }
    }
    let only_predecessor = |&position: &usize| {
        let before = position.checked_sub(1)?;
        match instructions[position]
            .label()
            .filter(|_| instructions[position].action == Action::Label)
        {
            Some(_) if instructions[before].falls_through() => None,
            Some(label) => {
                sources.get(&label).copied().flatten().filter(|&source| source < position)
            }
            None => Some(before),
        }
    };
    let repeats = |position: usize, instruction: &Instruction| {
        let earlier = std::iter::successors(Some(position), only_predecessor).skip(1);
        let mut working = earlier
            .map(|earlier| &instructions[earlier])
            .skip_while(|earlier| earlier.label().is_some());
        instruction.action == Action::Compare
            && working.next().is_some_and(|earlier| earlier.code() == instruction.code())
    };
    let kept = instructions
        .iter()
        .enumerate()
        .filter(|&(position, instruction)| !repeats(position, instruction));
    code.instructions = kept.map(|(_, instruction)| *instruction).collect();
}
