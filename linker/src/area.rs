//! The four areas into which Motorola's RLOAD groups sections, and what may be asked of each.

use crate::SectionKind;

/// The name of the section that is the unnamed common.
const BLANK_COMMON: &str = "CSCT";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    /// Page zero.
    Base,
    /// Code and constants.
    Program,
    /// The unnamed common.
    Common,
    /// Variables.
    Data,
}

impl Area {
    pub const ALL: [Area; 4] = [Area::Base, Area::Program, Area::Common, Area::Data];

    pub fn name(self) -> &'static str {
        match self {
            Area::Base => "BSCT",
            Area::Program => "PSCT",
            Area::Common => BLANK_COMMON,
            Area::Data => "DSCT",
        }
    }

    pub(crate) fn of(section: &str, kind: SectionKind) -> Area {
        match kind {
            SectionKind::Direct => Area::Base,
            SectionKind::Code | SectionKind::Rodata => Area::Program,
            _ if section == BLANK_COMMON => Area::Common,
            SectionKind::Data | SectionKind::Bss => Area::Data,
        }
    }
}

/// Where an area goes. One with a start or cursors is laid out whole, object after object.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct AreaPlan {
    pub start: Option<u32>,
    /// The last address that it may use.
    pub last: Option<u32>,
    /// Where objects, by name, begin in it.
    pub cursors: Vec<(String, Cursor)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cursor {
    /// This many bytes from the area's start.
    Offset(u32),
    /// At the next multiple of this.
    Multiple(u32),
}

impl AreaPlan {
    pub fn is_placed(&self) -> bool {
        self.start.is_some() || !self.cursors.is_empty()
    }

    /// Where an object begins, if the area begins at `start` and is full up to `next`.
    pub(crate) fn begin(&self, object: &str, start: u64, next: u64) -> u64 {
        let cursors = self.cursors.iter().filter(|(name, _)| name == object);
        cursors.fold(next, |next, &(_, cursor)| match cursor {
            Cursor::Offset(offset) => start + u64::from(offset),
            Cursor::Multiple(size) => next.next_multiple_of(size.max(1).into()),
        })
    }
}
