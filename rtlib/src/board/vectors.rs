//! Each CPU's vectors, and where a board has them.

use std::collections::BTreeMap;
use std::ops::Range;

use crosspas_linker::{Cpu, Rom};
use toml::Spanned;

use super::file::{Checker, overlap};
use crate::PlatformError;
use crate::description::Addresses;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Vector {
    pub name: String,
    /// Where the address of its handler is kept.
    pub address: u32,
    /// Where the CPU looks for that, unless the vector is only the board's.
    pub read_at: Option<u32>,
    pub line: Option<Line>,
}

/// The input of the CPU that leads to a vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line {
    Irq,
    Firq,
    Nmi,
    Level(u8),
}

/// Those that follow one another, from the first address given.
fn names(cpu: Cpu) -> Vec<(u32, Vec<String>)> {
    let listed = |names: &str| names.split(' ').map(String::from).collect();
    match cpu {
        Cpu::Mos6502 => vec![(0xFFFA, listed("nmi reset irq"))],
        Cpu::M6800 => vec![(0xFFF8, listed("irq swi nmi reset"))],
        Cpu::M6809 => vec![(0xFFF2, listed("swi3 swi2 firq irq swi nmi reset"))],
        Cpu::M68000 => vec![
            (0x00, listed("stack reset bus_error address_error illegal zero_divide chk trapv")),
            (0x20, listed("privilege trace line_a line_f")),
            (0x60, listed("spurious level1 level2 level3 level4 level5 level6 level7")),
            (0x80, (0..16).map(|number| format!("trap{number}")).collect()),
        ],
    }
}

fn line(name: &str) -> Option<Line> {
    match name {
        "irq" => Some(Line::Irq),
        "firq" => Some(Line::Firq),
        "nmi" => Some(Line::Nmi),
        _ => name.strip_prefix("level")?.parse().ok().map(Line::Level),
    }
}

/// A ROM that is elsewhere is taken to answer at the CPU's vectors too. A 68000 with RAM there has
/// only the first two in its ROM.
fn usual(cpu: Cpu, rom: &Range<u32>, ram: &Range<u32>) -> Vec<Vector> {
    let mut vectors = Vec::new();
    for (first, names) in names(cpu) {
        for (read_at, name) in (first..).step_by(cpu.pointer_size() as usize).zip(names) {
            let address = match cpu {
                Cpu::M68000 if ram.contains(&read_at) && read_at >= 8 => read_at,
                Cpu::M68000 => rom.start + read_at,
                _ => (rom.end + read_at).wrapping_sub(cpu.address_space()),
            };
            vectors.push(Vector { line: line(&name), name, address, read_at: Some(read_at) });
        }
    }
    vectors
}

/// The file may move a vector, give one another name, or add one.
pub(super) fn place(
    checker: &Checker,
    given: &BTreeMap<String, Spanned<u32>>,
    (rom, rom_in_file): (&Range<u32>, &Addresses),
    ram: &Range<u32>,
) -> Result<Vec<Vector>, PlatformError> {
    let (cpu, size) = (checker.cpu, checker.cpu.pointer_size());
    let mut vectors = usual(cpu, rom, ram);
    let is_inside = |it: &Vector| rom.contains(&it.address) || ram.contains(&it.address);
    checker.require(vectors.iter().all(is_inside), rom_in_file, "the vectors do not fit here")?;
    let is_first = |name: &str| [Rom::RESET, Rom::STACK].contains(&name);
    for (name, value) in given {
        let address = checker.span(*value.get_ref(), size.into(), value)?.start;
        let is_word =
            !name.is_empty() && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
        checker.require(is_word, value, "a vector's name is made of letters, digits and `_`")?;
        checker.require(address.is_multiple_of(cpu.alignment()), value, "this address is odd")?;
        let in_rom = [address, address + size - 1].map(|it| rom.contains(&it));
        checker.require(in_rom[0] == in_rom[1], value, "this vector is only partly in the ROM")?;
        checker.require(in_rom[0] || !is_first(name), value, format!("`{name}` must be in ROM"))?;
        let is_renamed = |it: &Vector| {
            it.address == address && !is_first(&it.name) && !given.contains_key(&it.name)
        };
        let known = vectors.iter().position(|it| it.name == *name);
        match known.or(vectors.iter().position(is_renamed)) {
            Some(index) => (vectors[index].name, vectors[index].address) = (name.clone(), address),
            None => vectors.push(Vector { name: name.clone(), address, read_at: None, line: None }),
        }
    }
    for (name, value) in given {
        let own = *value.get_ref()..value.get_ref() + size;
        let clashes =
            |it: &&Vector| it.name != *name && overlap(&own, &(it.address..it.address + size));
        if let Some(other) = vectors.iter().find(clashes) {
            return Err(checker.wrong(value, format!("`{name}` overlaps `{}`", other.name)));
        }
    }
    Ok(vectors)
}
