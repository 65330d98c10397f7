//! What a platform and a user tell the linker.

use std::ops::Range;

use crate::{AreaPlan, Cpu, Rom};

/// The symbol at which a program starts, unless another is chosen.
pub const ENTRY: &str = "__start";

/// The memory that a platform gives to a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MemoryMap {
    /// The free part of page zero. If there is none, direct sections go at the bottom of `ram`.
    pub direct: Option<Range<u32>>,
    /// For code, constants, variables, heap and stack, in that order.
    pub ram: Range<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinkOptions {
    pub cpu: Cpu,
    pub memory: MemoryMap,
    pub rom: Option<Rom>,
    /// Whether start-up sets the initialised variables, so that the program can be run again.
    pub restartable: bool,
    pub entry: String,
    /// The size of the stack in bytes.
    pub stack: Option<u32>,
    /// The size of the heap in bytes.
    pub heap: Option<u32>,
    /// Absolute symbols to define.
    pub definitions: Vec<(String, u32)>,
    /// Addresses for sections, by name. Sections that share the name follow one another.
    pub placements: Vec<(String, u32)>,
    /// The least alignments of sections, by name.
    pub alignments: Vec<(String, u32)>,
    /// Symbols to define, each with the symbol that it stands for.
    pub aliases: Vec<(String, String)>,
    /// In the order of [`Area::ALL`](crate::Area::ALL).
    pub areas: [AreaPlan; 4],
}

impl LinkOptions {
    pub fn new(cpu: Cpu, memory: MemoryMap) -> Self {
        LinkOptions {
            cpu,
            memory,
            rom: None,
            restartable: false,
            entry: ENTRY.to_owned(),
            stack: None,
            heap: None,
            definitions: Vec::new(),
            placements: Vec::new(),
            alignments: Vec::new(),
            aliases: Vec::new(),
            areas: Default::default(),
        }
    }

    pub(crate) fn placement(&self, section: &str) -> Option<u32> {
        self.placements.iter().rev().find(|(name, _)| name == section).map(|&(_, address)| address)
    }
}
