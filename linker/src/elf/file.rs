//! Lays out an ELF32 file from its sections, symbols and relocations, for objects and images alike.

use goblin::elf::header::{ET_EXEC, ET_REL};
use goblin::elf::program_header::{PF_R, PF_W, PF_X, PT_LOAD};
use goblin::elf::section_header::{SHF_ALLOC, SHN_LORESERVE, SHT_NOBITS, SHT_PROGBITS};
use goblin::elf::sym::STB_LOCAL;
use object::Endianness;
use object::elf;
use object::write::StringId;
use object::write::elf::{
    FileHeader, ProgramHeader, Rel, SectionHeader, SectionIndex, Sym, Writer,
};

use crate::{Cpu, ObjectError};

/// Tells GNU's tools that the code is for the original 68000.
const EF_M68K_M68000: u32 = 0x0100_0000;

pub struct File<'a> {
    pub cpu: Cpu,
    /// An image has one; an object does not.
    pub entry: Option<u32>,
    /// They are numbered from 1.
    pub sections: Vec<FileSection<'a>>,
    /// They are numbered from 1, and the local ones come first.
    pub symbols: Vec<FileSymbol<'a>>,
}

#[derive(Default)]
pub struct FileSection<'a> {
    pub name: &'a str,
    pub flags: u32,
    pub address: u32,
    pub alignment: u32,
    pub size: u32,
    /// Uninitialised sections have none.
    pub data: Option<&'a [u8]>,
    pub relocations: Vec<Rel>,
}

#[derive(Default)]
pub struct FileSymbol<'a> {
    pub name: &'a str,
    pub binding: u8,
    pub kind: u8,
    /// A section's number, `SHN_UNDEF` or `SHN_ABS`.
    pub section: u32,
    pub value: u32,
    pub size: u32,
}

/// What the first pass learns of a section.
struct Reservation {
    name: StringId,
    offset: u64,
    relocations: Option<(StringId, u64)>,
}

impl File<'_> {
    pub fn write(&self) -> Result<Vec<u8>, ObjectError> {
        // Each section may bring a second for its relocations, and the file has four of its own.
        if 2 * self.sections.len() + 4 >= SHN_LORESERVE as usize {
            return Err(ObjectError::Unsupported(format!("{} sections", self.sections.len())));
        }
        self.encode().map_err(ObjectError::malformed)
    }

    fn encode(&self) -> object::write::Result<Vec<u8>> {
        let relocation_names: Vec<_> =
            self.sections.iter().map(|section| format!(".rela.{}", section.name)).collect();
        let endianness =
            if self.cpu.is_big_endian() { Endianness::Big } else { Endianness::Little };
        let mut bytes = Vec::new();
        let mut writer = Writer::new(endianness, false, &mut bytes);

        writer.reserve_file_header();
        writer.reserve_program_headers(
            self.sections.iter().filter(|section| self.loads(section)).count() as u32,
        );
        let reservations = self.reserve_sections(&mut writer, &relocation_names);
        writer.reserve_null_symbol_index();
        let mut symbol_names = Vec::new();
        for symbol in &self.symbols {
            writer.reserve_symbol_index(None);
            symbol_names
                .push((!symbol.name.is_empty()).then(|| writer.add_string(symbol.name.as_bytes())));
        }
        writer.reserve_symtab_section_index();
        writer.reserve_symtab();
        writer.reserve_strtab_section_index();
        writer.reserve_strtab()?;
        writer.reserve_shstrtab_section_index();
        writer.reserve_shstrtab()?;
        writer.reserve_section_headers();

        writer.write_file_header(&self.header())?;
        self.write_program_headers(&mut writer, &reservations);
        self.write_sections(&mut writer);
        self.write_symbols(&mut writer, &symbol_names);
        writer.write_strtab();
        writer.write_shstrtab();
        self.write_section_headers(&mut writer, &reservations);
        Ok(bytes)
    }

    fn loads(&self, section: &FileSection) -> bool {
        self.entry.is_some() && section.data.is_some() && section.flags & SHF_ALLOC != 0
    }

    fn header(&self) -> FileHeader {
        FileHeader {
            os_abi: elf::ELFOSABI_NONE,
            abi_version: 0,
            e_type: elf::FileType(if self.entry.is_some() { ET_EXEC } else { ET_REL }),
            e_machine: elf::Machine(super::machine(self.cpu)),
            e_entry: self.entry.unwrap_or(0).into(),
            e_flags: elf::FileFlags(if self.cpu == Cpu::M68000 { EF_M68K_M68000 } else { 0 }),
        }
    }

    fn reserve_sections<'w>(
        &'w self,
        writer: &mut Writer<'w>,
        relocation_names: &'w [String],
    ) -> Vec<Reservation> {
        writer.reserve_null_section_index();
        let reserve = |(section, relocation_name): (&'w FileSection, &'w String)| {
            writer.reserve_section_index();
            let name = writer.add_section_name(section.name.as_bytes());
            let offset = writer.reserve(section.data.unwrap_or_default().len() as u64, 1);
            let relocations = (!section.relocations.is_empty()).then(|| {
                writer.reserve_section_index();
                let name = writer.add_section_name(relocation_name.as_bytes());
                (name, writer.reserve_relocations(section.relocations.len(), true))
            });
            Reservation { name, offset, relocations }
        };
        self.sections.iter().zip(relocation_names).map(reserve).collect()
    }

    fn write_program_headers(&self, writer: &mut Writer, reservations: &[Reservation]) {
        writer.write_align_program_headers();
        for (section, reservation) in
            self.sections.iter().zip(reservations).filter(|(section, _)| self.loads(section))
        {
            writer.write_program_header(&ProgramHeader {
                p_type: elf::ProgramType(PT_LOAD),
                p_flags: elf::ProgramFlags(PF_R | PF_W | PF_X),
                p_offset: reservation.offset,
                p_vaddr: section.address.into(),
                p_paddr: section.address.into(),
                p_filesz: section.size.into(),
                p_memsz: section.size.into(),
                p_align: 1,
            });
        }
    }

    fn write_sections(&self, writer: &mut Writer) {
        for section in &self.sections {
            writer.write(section.data.unwrap_or_default());
            if !section.relocations.is_empty() {
                writer.write_align_relocation();
            }
            for relocation in &section.relocations {
                writer.write_relocation(true, relocation);
            }
        }
    }

    fn write_symbols(&self, writer: &mut Writer, names: &[Option<StringId>]) {
        writer.write_null_symbol();
        for (symbol, &name) in self.symbols.iter().zip(names) {
            writer.write_symbol(&Sym {
                section: None,
                st_name: writer.string_offset(name),
                st_info: elf::SymbolInfo(symbol.binding << 4 | symbol.kind),
                st_other: elf::SymbolOther(0),
                st_shndx: elf::SymbolSection(symbol.section as u16),
                st_value: symbol.value.into(),
                st_size: symbol.size.into(),
            });
        }
    }

    fn write_section_headers(&self, writer: &mut Writer, reservations: &[Reservation]) {
        writer.write_null_section_header();
        for (section, reservation) in self.sections.iter().zip(reservations) {
            writer.write_section_header(&SectionHeader {
                sh_name: writer.section_name_offset(Some(reservation.name)),
                sh_type: elf::SectionType(if section.data.is_some() {
                    SHT_PROGBITS
                } else {
                    SHT_NOBITS
                }),
                sh_flags: elf::SectionFlags(section.flags.into()),
                sh_addr: section.address.into(),
                sh_offset: reservation.offset,
                sh_size: section.size.into(),
                sh_link: 0,
                sh_info: 0,
                sh_addralign: section.alignment.into(),
                sh_entsize: 0,
            });
        }
        let symbol_table = writer.symtab_index();
        for ((number, section), reservation) in (1..).zip(&self.sections).zip(reservations) {
            if let Some((name, offset)) = reservation.relocations {
                let count = section.relocations.len();
                writer.write_relocation_section_header(
                    name,
                    SectionIndex(number),
                    symbol_table,
                    offset,
                    count,
                    true,
                );
            }
        }
        let locals = self.symbols.iter().filter(|symbol| symbol.binding == STB_LOCAL).count();
        writer.write_symtab_section_header(locals as u32 + 1);
        writer.write_strtab_section_header();
        writer.write_shstrtab_section_header();
    }
}
