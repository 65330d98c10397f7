//! Reads `platform.toml`, and makes platforms of the folder that it is in.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::ops::Range;

use crosspas_linker::{Cpu, Format, FormatError, MemoryMap};
use serde::Deserialize;
use toml::Spanned;

use crate::platform::{File, Folder, Platform, find};

/// No variable may lie below this address, or this near the end of the address space: generated
/// code steps pointers a little way past their arrays.
pub(crate) const LOWEST_ADDRESS: u32 = 2;
pub(crate) const TOP_MARGIN: u32 = 16;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PlatformError {
    #[error("the platform in {folder} has no {file}")]
    Missing { folder: String, file: String },
    #[error("{file}:{line}: {cause}")]
    Wrong { file: String, line: usize, cause: String },
}

/// What a platform may offer beyond a console.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Service {
    Arguments,
    Files,
    /// Positions in files.
    Seeking,
    Clock,
}

impl Service {
    pub fn name(self) -> &'static str {
        match self {
            Service::Arguments => "arguments",
            Service::Files => "files",
            Service::Seeking => "seeking",
            Service::Clock => "clock",
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Description {
    summary: String,
    /// A built-in platform that has the files which this folder lacks.
    files_from: Option<Spanned<String>>,
    format: Spanned<String>,
    extension: Option<String>,
    system: Option<String>,
    #[serde(default)]
    restartable: bool,
    #[serde(default)]
    services: BTreeSet<Service>,
    #[serde(default)]
    defines: Vec<String>,
    cpu: Spanned<BTreeMap<Spanned<String>, Machine>>,
}

/// What differs from one CPU to another.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Machine {
    page_zero: Option<Addresses>,
    memory: Addresses,
    spare: Option<u32>,
    #[serde(default)]
    symbols: BTreeMap<String, u32>,
}

/// The first and the last.
pub(crate) type Addresses = Spanned<[u32; 2]>;

pub(crate) fn describe(folder: &Folder, shared: &[File]) -> Result<Vec<Platform>, PlatformError> {
    let source = required(folder, &folder.files, "platform.toml")?;
    let description: Description = toml::from_str(&source.text)
        .map_err(|error| wrong(source, error.span().unwrap_or_default(), error.message()))?;
    let lent = borrowed_files(source, description.files_from.as_ref())?;
    let files = [&folder.files, &lent, shared].concat();
    let format = format(source, &description.format)?;
    if description.cpu.get_ref().is_empty() {
        return Err(wrong(source, description.cpu.span(), "there must be a table for some CPU"));
    }

    let mut platforms = Vec::new();
    for (name, machine) in description.cpu.get_ref() {
        let cpu = name.get_ref().parse().map_err(|cause| wrong(source, name.span(), cause))?;
        if !format.suits(cpu) {
            return Err(wrong(source, name.span(), FormatError::WrongCpu(format, cpu)));
        }
        platforms.push(Platform {
            name: folder.name.clone(),
            cpu,
            summary: description.summary.clone(),
            memory: memory_map(source, cpu, machine, format)?,
            spare: machine.spare,
            restartable: description.restartable,
            format,
            extension: description.extension.as_deref().unwrap_or(format.name()).to_owned(),
            system: description.system.clone(),
            board: None,
            services: description.services.clone(),
            defines: description.defines.clone(),
            symbols: machine.symbols.clone().into_iter().collect(),
            unit: required(folder, &files, "platform.pas")?.clone(),
            assembly: vec![required(folder, &files, &format!("{cpu}.s"))?.clone()],
            includes: files.clone(),
        });
    }
    platforms.sort_by_key(|platform| platform.cpu);
    Ok(platforms)
}

fn required<'a>(folder: &Folder, files: &'a [File], name: &str) -> Result<&'a File, PlatformError> {
    let missing = || PlatformError::Missing { folder: folder.path.clone(), file: name.to_owned() };
    find(files, name).ok_or_else(missing)
}

pub(crate) fn wrong(source: &File, span: Range<usize>, cause: impl Display) -> PlatformError {
    let line = 1 + source.text.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
    PlatformError::Wrong { file: source.name.clone(), line, cause: cause.to_string() }
}

fn borrowed_files(
    source: &File,
    lender: Option<&Spanned<String>>,
) -> Result<Vec<File>, PlatformError> {
    let Some(name) = lender else { return Ok(Vec::new()) };
    let unknown = || wrong(source, name.span(), format!("there is no built-in platform `{name}`"));
    Ok(Folder::built_in(name.get_ref()).ok_or_else(unknown)?.files)
}

fn format(source: &File, name: &Spanned<String>) -> Result<Format, PlatformError> {
    Format::all().find(|format| format.name() == name.get_ref()).ok_or_else(|| {
        let names = Format::all().map(Format::name).collect::<Vec<_>>().join(", ");
        wrong(source, name.span(), format!("there is no format `{name}`; choose from {names}"))
    })
}

fn memory_map(
    source: &File,
    cpu: Cpu,
    machine: &Machine,
    format: Format,
) -> Result<MemoryMap, PlatformError> {
    let within = |addresses: &Addresses, lowest: u32, highest: u32| match *addresses.get_ref() {
        [first, last] if lowest <= first && first <= last && last <= highest => Ok(first..last + 1),
        _ => {
            let cause = format!("expected a first and a last address in ${lowest:X}..${highest:X}");
            Err(wrong(source, addresses.span(), cause))
        }
    };
    let direct = match (&machine.page_zero, cpu) {
        (None, Cpu::M68000) => None,
        (Some(page), Cpu::M68000) => {
            return Err(wrong(source, page.span(), "the 68000 has no page zero"));
        }
        (None, _) => {
            return Err(wrong(
                source,
                machine.memory.span(),
                format!("the {cpu} needs `page-zero`"),
            ));
        }
        (Some(page), _) => Some(within(page, LOWEST_ADDRESS, 0xFF)?),
    };
    let lowest = match &direct {
        // Page 1 is the stack.
        _ if cpu == Cpu::Mos6502 => 0x200,
        Some(page) => page.end,
        None if format.is_relocatable() => 0,
        None => LOWEST_ADDRESS,
    };
    let ram = within(&machine.memory, lowest, cpu.address_space() - TOP_MARGIN - 1)?;
    Ok(MemoryMap { direct, ram })
}
