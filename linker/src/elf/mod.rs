//! Objects and images as ELF32 files. This file holds the numbers that reading and writing share.

mod dwarf;
mod extra;
mod file;
mod read;
mod write;

use goblin::elf::section_header::{SHF_ALLOC, SHF_EXECINSTR, SHF_WRITE};

pub use read::{read_executable, read_object};
pub use write::{write_executable, write_object};

use crate::{Cpu, ObjectError, RelocationKind, SectionKind};

/// The version of the object format, which changes whenever old objects would be misread.
pub const FORMAT_VERSION: u32 = 2;

/// Starts the name of each section that holds one of an object's attachments.
const ATTACHMENT_PREFIX: &str = ".crosspas.";

// Section flags, from the range that ELF leaves to each processor.
const SHF_DIRECT: u32 = 0x1000_0000;
const SHF_COMMON: u32 = 0x2000_0000;
const SHF_FIXED: u32 = 0x4000_0000;

/// How many more bytes of text may be copied out of a file. A file can refer to one long name many
/// times, so without a bound a small one could fill the host's memory.
struct Allowance(usize);

impl Allowance {
    fn for_file(bytes: &[u8]) -> Allowance {
        Allowance(bytes.len().saturating_mul(64).min(256 << 20))
    }

    fn take<'a>(&mut self, text: &'a str) -> Result<&'a str, ObjectError> {
        let left = self.0.checked_sub(text.len());
        self.0 = left.ok_or_else(|| ObjectError::malformed("its names are too long"))?;
        Ok(text)
    }
}

fn machine(cpu: Cpu) -> u16 {
    match cpu {
        Cpu::Mos6502 => 6502,
        Cpu::M6800 => 70,
        Cpu::M6809 => 6809,
        Cpu::M68000 => 4,
    }
}

fn section_flags(kind: SectionKind) -> u32 {
    SHF_ALLOC
        | match kind {
            SectionKind::Direct => SHF_WRITE | SHF_DIRECT,
            SectionKind::Code => SHF_EXECINSTR,
            SectionKind::Rodata => 0,
            SectionKind::Data | SectionKind::Bss => SHF_WRITE,
        }
}

/// Each kind's number on the 8-bit CPUs and on the 68000. Those below 128 are the ones that GNU's
/// tools use for the 68HC11, whose machine number the 6800 shares, and for the 68000.
const RELOCATIONS: [(RelocationKind, u32, u32); 9] = [
    (RelocationKind::Absolute8, 1, 3),
    (RelocationKind::Absolute16, 5, 2),
    (RelocationKind::Absolute32, 6, 1),
    (RelocationKind::Direct8, 128, 128),
    (RelocationKind::Low8, 3, 129),
    (RelocationKind::High8, 2, 130),
    (RelocationKind::Relative8, 4, 6),
    (RelocationKind::Relative16, 8, 5),
    (RelocationKind::Relative32, 129, 4),
];

fn relocation_numbers(cpu: Cpu) -> impl Iterator<Item = (RelocationKind, u32)> {
    RELOCATIONS.into_iter().map(move |(kind, eight_bit, m68000)| {
        (kind, if cpu == Cpu::M68000 { m68000 } else { eight_bit })
    })
}
