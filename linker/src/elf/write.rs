//! Describes objects and images in ELF's terms.

use gimli::SectionId;
use goblin::elf::section_header::{SHF_WRITE, SHN_ABS, SHN_UNDEF};
use goblin::elf::sym::{STB_GLOBAL, STB_LOCAL, STT_SECTION};
use object::elf::RelocationType;
use object::write::elf::Rel;

use super::dwarf::{self, Output};
use super::file::{File, FileSection, FileSymbol};
use super::{ATTACHMENT_PREFIX, SHF_COMMON, SHF_FIXED, extra, relocation_numbers, section_flags};
use crate::{
    Cpu, Definition, Image, Object, ObjectError, Relocation, RelocationKind, RelocationTarget,
    Section, SectionKind, Symbol,
};

/// The object as a relocatable ELF file.
pub fn write_object(object: &Object) -> Result<Vec<u8>, ObjectError> {
    object.validate()?;
    // Only for the 68000 do other tools know how to apply our relocations.
    let relocatable = object.cpu == Cpu::M68000;
    let dwarf = dwarf::encode(object, relocatable)?;
    // Each section has a symbol, with the same number as itself, for relocations to refer to.
    let section_symbol =
        |section| FileSymbol { kind: STT_SECTION, section, ..FileSymbol::default() };
    let mut symbols: Vec<_> =
        (1..=(object.sections.len() + dwarf.len()) as u32).map(section_symbol).collect();
    let mut named: Vec<_> = object.symbols.iter().map(file_symbol).enumerate().collect();
    named.sort_by_key(|(_, symbol)| symbol.binding);
    let mut numbers = vec![0; named.len()];
    for (index, symbol) in named {
        symbols.push(symbol);
        numbers[index] = symbols.len() as u32;
    }

    let extra = extra::encode(object);
    let names: Vec<_> =
        object.attachments.keys().map(|name| format!("{ATTACHMENT_PREFIX}{name}")).collect();
    let mut sections: Vec<_> =
        object.sections.iter().map(|section| file_section(section, object.cpu, &numbers)).collect();
    sections.extend(dwarf.iter().map(|(id, output)| FileSection {
        relocations: if relocatable {
            dwarf_relocations(output, &dwarf, object)
        } else {
            Vec::new()
        },
        ..unloaded(id.name(), output.bytes.slice())
    }));
    sections.push(unloaded(extra::SECTION_NAME, &extra));
    let attachments = names.iter().zip(object.attachments.values());
    sections.extend(attachments.map(|(name, text)| unloaded(name, text.as_bytes())));
    File { cpu: object.cpu, entry: None, sections, symbols }.write()
}

/// DWARF's sections follow the object's own.
fn dwarf_relocations(output: &Output, all: &[(SectionId, Output)], object: &Object) -> Vec<Rel> {
    let convert = |relocation: &gimli::write::Relocation| {
        let section = match relocation.target {
            gimli::write::RelocationTarget::Symbol(section) => section,
            gimli::write::RelocationTarget::Section(wanted) => {
                object.sections.len() + all.iter().position(|(id, _)| *id == wanted)?
            }
        };
        let (offset, addend) = (relocation.offset as u32, relocation.addend as i32);
        let (kind, target) = (RelocationKind::Absolute32, RelocationTarget::Section(section));
        Some(file_relocation(&Relocation { offset, kind, target, addend }, object.cpu, &[]))
    };
    output.relocations.iter().filter_map(convert).collect()
}

fn unloaded<'a>(name: &'a str, bytes: &'a [u8]) -> FileSection<'a> {
    let (size, data) = (bytes.len() as u32, Some(bytes));
    FileSection { name, alignment: 1, size, data, ..FileSection::default() }
}

fn binding(global: bool) -> u8 {
    if global { STB_GLOBAL } else { STB_LOCAL }
}

fn file_symbol(symbol: &Symbol) -> FileSymbol<'_> {
    let (section, value) = match symbol.definition {
        Definition::Undefined => (SHN_UNDEF, 0),
        Definition::Absolute(value) => (SHN_ABS, value),
        Definition::InSection { section, offset } => (section as u32 + 1, offset),
    };
    FileSymbol {
        name: &symbol.name,
        binding: binding(symbol.global),
        section,
        value,
        ..FileSymbol::default()
    }
}

fn file_section<'a>(section: &'a Section, cpu: Cpu, symbol_numbers: &[u32]) -> FileSection<'a> {
    let common = if section.common { SHF_COMMON } else { 0 };
    let fixed = if section.address.is_some() { SHF_FIXED } else { 0 };
    FileSection {
        name: &section.name,
        flags: section_flags(section.kind) | common | fixed,
        address: section.address.unwrap_or(0),
        alignment: section.alignment,
        size: section.size,
        data: section.kind.is_loaded().then_some(&section.data),
        relocations: section
            .relocations
            .iter()
            .map(|relocation| file_relocation(relocation, cpu, symbol_numbers))
            .collect(),
    }
}

fn file_relocation(relocation: &Relocation, cpu: Cpu, symbol_numbers: &[u32]) -> Rel {
    let (_, number) = relocation_numbers(cpu)
        .find(|&(kind, _)| kind == relocation.kind)
        .expect("every kind has a number");
    Rel {
        r_offset: relocation.offset.into(),
        r_sym: match relocation.target {
            RelocationTarget::Absolute => 0,
            RelocationTarget::Section(index) => index as u32 + 1,
            RelocationTarget::Symbol(index) => symbol_numbers[index],
        },
        r_type: RelocationType(number),
        r_addend: relocation.addend.into(),
    }
}

/// The image as an executable ELF file, with a section for each segment.
pub fn write_executable(image: &Image) -> Result<Vec<u8>, ObjectError> {
    let sections = image.segments.iter().map(|segment| FileSection {
        name: ".text",
        flags: section_flags(SectionKind::Code) | SHF_WRITE,
        address: segment.address,
        alignment: 1,
        size: segment.bytes.len() as u32,
        data: Some(&segment.bytes),
        relocations: Vec::new(),
    });
    let mut symbols = Vec::new();
    for (address, section) in &image.sections {
        let segment = image
            .segments
            .iter()
            .position(|segment| (segment.address..segment.end()).contains(address));
        symbols.extend(section.parts.iter().map(|part| FileSymbol {
            name: &part.name,
            binding: binding(part.global),
            section: segment.map_or(SHN_ABS, |index| index as u32 + 1),
            value: address.wrapping_add(part.offset),
            size: part.size,
            ..FileSymbol::default()
        }));
    }
    for (name, value) in &image.constants {
        symbols.push(FileSymbol {
            name,
            binding: STB_GLOBAL,
            section: SHN_ABS,
            value: *value,
            ..FileSymbol::default()
        });
    }
    symbols.sort_by_key(|symbol| symbol.binding);
    let lines = image.lines.by_segments(image.cpu, &image.segments);
    let (dwarf, extra) = (dwarf::encode(&lines, false)?, extra::encode(&lines));
    let dwarf = dwarf.iter().map(|(id, output)| unloaded(id.name(), output.bytes.slice()));
    let sections = sections.chain(dwarf).chain([unloaded(extra::SECTION_NAME, &extra)]).collect();
    File { cpu: image.cpu, entry: Some(image.entry), sections, symbols }.write()
}
