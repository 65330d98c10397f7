//! A routine's text as pieces, which are kept until the calls for failed checks have been placed.

use std::collections::BTreeSet;

use crosspas_ir::{Assembly, Fault, PlaceId};

use super::instruction::Line;
use crate::generator::fault_symbol;
use crate::m68000::generate::code::Condition;

/// How far a short branch goes, less a little for sizes that are only estimated here.
const SHORT_REACH: u32 = 110;

/// The longest instruction. A directive may take more, and then some branches are longer than planned.
const MOST_LINE_BYTES: u32 = 10;

pub enum Piece<'a> {
    Assembly(&'a Assembly, Option<PlaceId>),
    Label(String),
    Line {
        line: Line,
        place: Option<PlaceId>,
        remark: Option<&'a str>,
    },
    /// A branch to a call of the routine for this fault. `check` is as in an instruction.
    Check {
        condition: Condition,
        fault: Fault,
        place: Option<PlaceId>,
        check: Option<u32>,
    },
    /// The notes for one of the routine's range checks, whose failure is the next line.
    Notes(u32),
    /// Control does not pass this point, so other code can go here.
    Gap,
}

impl Piece<'_> {
    pub fn line(line: Line, place: Option<PlaceId>) -> Self {
        Piece::Line { line, place, remark: None }
    }

    /// With its branches short.
    fn bytes(&self) -> u32 {
        match self {
            Piece::Line { line, .. } => line.bytes,
            Piece::Check { .. } => 2,
            Piece::Assembly(assembly, _) => MOST_LINE_BYTES * assembly.code().count() as u32,
            Piece::Label(_) | Piece::Notes(_) | Piece::Gap => 0,
        }
    }

    /// With its branches at a word's distance.
    pub fn most_bytes(&self) -> u32 {
        match self {
            Piece::Line { line, .. } if line.mnemonic.starts_with('j') => line.bytes.max(4),
            _ => self.bytes(),
        }
    }
}

pub fn branch(condition: Condition, label: &str) -> Line {
    Line::new(format!("j{}", condition.suffix()), label, 2)
}

pub fn failure(fault: Fault, faults: &mut BTreeSet<Fault>) -> Line {
    faults.insert(fault);
    Line::new("jbsr", fault_symbol(fault), 4)
}

struct Gap<'a> {
    position: u32,
    pieces: Vec<Piece<'a>>,
}

impl Gap<'_> {
    fn distance_from(&self, position: u32) -> u32 {
        self.position.abs_diff(position) + self.pieces.iter().map(Piece::bytes).sum::<u32>()
    }
}

/// Gives each check a call of its own, in the nearest gap. A branch that is not taken is quicker
/// if it is short.
pub fn place_failures<'a>(
    mut pieces: Vec<Piece<'a>>,
    faults: &mut BTreeSet<Fault>,
) -> Vec<Piece<'a>> {
    let mut gaps = gaps(&pieces);
    let (mut position, mut passed, mut count) = (0, 0, 0);
    for piece in &mut pieces {
        passed += usize::from(matches!(piece, Piece::Gap));
        if let Piece::Check { condition, fault, place, check } = *piece {
            let distance = |gap: usize| gaps[gap].distance_from(position);
            let behind = passed
                .checked_sub(1)
                .filter(|&gap| distance(gap) < SHORT_REACH && distance(gap) < distance(passed));
            count += 1;
            let label = format!(".{}{count}", fault.name());
            *piece = Piece::line(branch(condition, &label), place);
            let gap = &mut gaps[behind.unwrap_or(passed)].pieces;
            gap.push(Piece::Label(label));
            gap.extend(check.map(Piece::Notes));
            gap.push(Piece::line(failure(fault, faults), place));
        }
        position += piece.bytes();
    }
    let (mut gaps, mut placed) = (gaps.into_iter(), Vec::new());
    for piece in pieces {
        match piece {
            Piece::Gap => placed.extend(gaps.next().into_iter().flat_map(|gap| gap.pieces)),
            _ => placed.push(piece),
        }
    }
    placed
}

fn gaps<'a>(pieces: &[Piece]) -> Vec<Gap<'a>> {
    let (mut gaps, mut position) = (Vec::new(), 0);
    for piece in pieces {
        gaps.extend(matches!(piece, Piece::Gap).then(|| Gap { position, pieces: Vec::new() }));
        position += piece.bytes();
    }
    gaps
}
