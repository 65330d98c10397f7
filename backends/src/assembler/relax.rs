//! Gives each jump the shortest form that reaches, and so lays out the sections.
//!
//! Jumps start short and only grow. Each round takes linear time, and real code settles in a few.

use arrayvec::ArrayVec;

use super::error::Position;
use super::sections::Draft;
use super::value::{Base, Part, Value};
use super::{Assembler, Expression, Field};

/// After this many rounds, a jump is kept short only if it would reach with all others long. That
/// ends a chain in which each jump that grows puts just one more out of reach.
const EXACT_ROUNDS: usize = 24;

/// One way to encode a jump: some bytes, then a field that gives the target.
#[derive(Clone, Copy)]
pub(crate) struct Form {
    prefix: [u8; 8],
    prefix_length: u8,
    pub(super) field: Field,
}

impl Form {
    pub fn new(bytes: &[u8], field: Field) -> Self {
        let mut prefix = [0; 8];
        prefix[..bytes.len()].copy_from_slice(bytes);
        Form { prefix, prefix_length: bytes.len() as u8, field }
    }

    pub(super) fn prefix(&self) -> &[u8] {
        &self.prefix[..self.prefix_length.into()]
    }

    pub(super) fn size(&self) -> u32 {
        u32::from(self.prefix_length) + self.field.size() as u32
    }

    /// Whether it reaches a target so far from its first byte.
    fn reaches(&self, distance: i64) -> bool {
        self.field.origin().is_none_or(|origin| {
            self.field.holds(distance.saturating_sub(i64::from(self.prefix_length) + origin))
        })
    }
}

/// Part of a section whose size depends on the layout.
pub(super) struct Stretch {
    /// How many fixed bytes come before it.
    pub at: u32,
    /// What its end is sure to be a multiple of.
    pub end_alignment: u32,
    pub kind: Stretchy,
}

pub(super) enum Stretchy {
    Padding,
    Jump { forms: ArrayVec<Form, 3>, chosen: usize, target: Expression, position: Position },
}

/// A jump's target in its own section: an offset, moved on by so many stretches.
type Target = Option<(i64, usize)>;

impl Assembler {
    pub(super) fn lay_out(&mut self) {
        self.settle_all();
        self.borrow_local_constants();
        self.settle_all();
        for section in 0..self.sections.drafts.len() as u32 {
            let targets: Vec<Target> = (self.sections[section].stretches.iter())
                .map(|stretch| self.target(section, stretch))
                .collect();
            relax(&mut self.sections[section], &targets);
        }
        self.settle_all();
    }

    fn target(&self, own: u32, stretch: &Stretch) -> Target {
        let Stretchy::Jump { target, .. } = stretch.kind else { return None };
        let Ok(Value { base, offset, part: Part::Whole }) = self.evaluate(target) else {
            return None;
        };
        match base {
            Base::Section { section, stretches } if section == own => {
                Some((offset, stretches as usize))
            }
            Base::Zero => Some((offset.saturating_sub(self.sections[own].address?.into()), 0)),
            _ => None,
        }
    }
}

fn relax(draft: &mut Draft, targets: &[Target]) {
    for round in 0.. {
        let pessimistic = round == EXACT_ROUNDS;
        draft.growth = growth(draft, pessimistic);
        if !lengthen_jumps(draft, targets) && !pessimistic {
            return;
        }
    }
}

/// The running total of the stretches' sizes: as they stand, or at their largest.
fn growth(draft: &Draft, largest: bool) -> Vec<u32> {
    let mut totals = Vec::with_capacity(draft.stretches.len() + 1);
    let mut total = 0;
    totals.push(total);
    for stretch in &draft.stretches {
        total += match &stretch.kind {
            Stretchy::Padding if largest => stretch.end_alignment - 1,
            Stretchy::Padding => {
                let address = draft.address.unwrap_or(0).wrapping_add(stretch.at + total);
                address.wrapping_neg() % stretch.end_alignment
            }
            Stretchy::Jump { forms, .. } if largest => forms[forms.len() - 1].size(),
            Stretchy::Jump { forms, chosen, .. } => forms[*chosen].size(),
        };
        totals.push(total);
    }
    totals
}

/// Moves each jump that falls short on to its next form, and says whether any did.
fn lengthen_jumps(draft: &mut Draft, targets: &[Target]) -> bool {
    let mut grew = false;
    for (index, (stretch, target)) in draft.stretches.iter_mut().zip(targets).enumerate() {
        let Stretchy::Jump { forms, chosen, .. } = &mut stretch.kind else { continue };
        let start = i64::from(stretch.at + draft.growth[index]);
        let reaches = target.is_some_and(|(offset, stretches)| {
            let distance = offset.saturating_add(i64::from(draft.growth[stretches]) - start);
            forms[*chosen].reaches(distance)
        });
        if !reaches && *chosen + 1 < forms.len() {
            *chosen += 1;
            grew = true;
        }
    }
    grew
}
