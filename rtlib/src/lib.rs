//! The run-time library of crosspas, as source text.

pub mod board;
mod description;
mod platform;

use crosspas_linker::Cpu;

pub use description::{PlatformError, Service};
pub use platform::{File, Folder, Platform};

/// A file of the library.
#[derive(Clone, Copy, Debug)]
pub struct Source {
    /// The path that diagnostics and line tables give.
    pub name: &'static str,
    pub text: &'static str,
}

impl Source {
    /// The name of the unit that the file holds.
    pub fn unit(self) -> &'static str {
        self.name.rsplit('/').next().unwrap_or(self.name).trim_end_matches(".pas")
    }
}

/// Embeds files, given their paths from the root of this crate.
macro_rules! sources {
    ($($path:expr),* $(,)?) => {
        &[$(Source { name: concat!("rtlib/", $path), text: include_str!(concat!("../", $path)) }),*]
    };
}

/// The Pascal units that follow the platform's, each after those that it uses. They are in the
/// `modern` dialect, with a 16-bit `integer` and no checks but their own.
pub const UNITS: &[Source] = sources![
    "pascal/jumps.pas",
    "pascal/products.pas",
    "pascal/blocks.pas",
    "pascal/sets.pas",
    "pascal/heap.pas",
    "pascal/shadow.pas",
    "pascal/lifetimes.pas",
    "pascal/files.pas",
    "pascal/records.pas",
    "pascal/console.pas",
    "pascal/texts.pas",
    "pascal/decimal16.pas",
    "pascal/decimal32.pas",
    "pascal/real/exponents.pas",
    "pascal/real/softsingle.pas",
    "pascal/real/digitstrings.pas",
    "pascal/real/singlenumbers.pas",
    "pascal/real/doublenumbers.pas",
    "pascal/real/softdouble.pas",
    "pascal/real/quadrants.pas",
    "pascal/real/singlemaths.pas",
    "pascal/real/doublemaths.pas",
    "pascal/real/numerals.pas",
    "pascal/real/singletext.pas",
    "pascal/real/doubletext.pas",
];

/// The units that are compiled only for a program that needs them, each after those that it uses.
pub const OPTIONAL_UNITS: &[Source] = sources![
    "pascal/largesets.pas",
    "pascal/strings.pas",
    "pascal/enumerations.pas",
    "pascal/conversions.pas",
    "pascal/naming.pas",
    "pascal/machine.pas",
    "pascal/dialects/aim65.pas",
    "pascal/dialects/cromemco.pas",
    "pascal/dialects/cromemcoresults.pas",
    "pascal/dialects/cromemcofiles.pas",
    "pascal/dialects/cromemcotexts.pas",
    "pascal/dialects/cromemcoreals.pas",
    "pascal/dialects/lucidata.pas",
    "pascal/dialects/motorola.pas",
    "pascal/dialects/rc8000/rc8000files.pas",
    "pascal/dialects/rc8000/rc8000catalogue.pas",
    "pascal/dialects/rc8000/rc8000heap.pas",
    "pascal/dialects/rc8000/rc8000maths.pas",
    "pascal/dialects/rc8000/rc8000system.pas",
    "pascal/dialects/rc8000/rc8000text.pas",
];

/// The text that units share through `{$I}`.
const INCLUDES: &[Source] = sources![
    "pascal/decimal.inc",
    "pascal/real/numbers_interface.inc",
    "pascal/real/numbers.inc",
    "pascal/real/maths_interface.inc",
    "pascal/real/maths.inc",
    "pascal/real/text_interface.inc",
    "pascal/real/text.inc",
];

/// The file that `{$I name}` means in a unit of the library.
pub fn include(name: &str) -> Option<Source> {
    INCLUDES.iter().copied().find(|source| source.name.rsplit('/').next() == Some(name))
}

/// The symbols that the units test with `{$IFDEF}`.
pub fn defines(platform: &Platform, checks: bool, optimise_size: bool) -> Vec<String> {
    let cpu = platform.cpu;
    let facts = [
        ("BIG_ENDIAN", cpu.is_big_endian()),
        ("POINTER32", cpu.pointer_size() == 4),
        ("CHECKS", checks),
        ("OPTIMISE_SIZE", optimise_size),
    ];
    let holding = facts.into_iter().filter(|&(_, holds)| holds).map(|(name, _)| name.to_owned());
    let services = platform.services.iter().map(|it| format!("HAS_{}", it.name().to_uppercase()));
    holding.chain([format!("CPU{cpu}")]).chain(services).chain(platform.defines.clone()).collect()
}

/// The primitives. Each file is linked only if something refers to it.
pub fn assembly(cpu: Cpu, optimise_size: bool) -> Vec<Source> {
    let arithmetic: &[Source] = match (cpu, optimise_size) {
        (Cpu::Mos6502, false) => sources!["cpu/6502/multiply.s", "cpu/6502/divide.s"],
        (Cpu::Mos6502, true) => sources!["cpu/6502/small.s"],
        (Cpu::M6800, false) => sources!["cpu/6800/multiply.s", "cpu/6800/divide.s"],
        (Cpu::M6800, true) => sources!["cpu/6800/small.s"],
        (Cpu::M6809, false) => sources!["cpu/6809/multiply.s", "cpu/6809/divide.s"],
        (Cpu::M6809, true) => sources!["cpu/6809/small.s"],
        (Cpu::M68000, _) => &[],
    };
    [assembly_for_any_goal(cpu), arithmetic].concat()
}

fn assembly_for_any_goal(cpu: Cpu) -> &'static [Source] {
    match cpu {
        Cpu::Mos6502 => {
            sources!["cpu/scratch.s", "cpu/6502/shared.s", "cpu/6502/blocks.s", "cpu/6502/stack.s",]
        }
        Cpu::M6800 => sources!["cpu/scratch.s", "cpu/6800/shared.s", "cpu/6800/blocks.s",],
        Cpu::M6809 => sources!["cpu/scratch.s", "cpu/6809/shared.s", "cpu/6809/blocks.s",],
        Cpu::M68000 => sources![
            "cpu/68000/multiply.s",
            "cpu/68000/divide.s",
            "cpu/68000/blocks.s",
            "cpu/68000/gcc.s",
            "cpu/68000/memcpy.s",
            "cpu/68000/memset.s"
        ],
    }
}

/// The assembly for reals. Each routine takes the place of the Pascal one whose symbol it exports,
/// which then serves only the interpreter. Both goals export the same ones.
pub fn real_assembly(cpu: Cpu, optimise_size: bool) -> Vec<File> {
    macro_rules! folder {
        ($name:literal) => {
            sources![
                concat!("cpu/", $name, "/real/common.inc"),
                concat!("cpu/", $name, "/real/add.s"),
                concat!("cpu/", $name, "/real/multiply.s"),
                concat!("cpu/", $name, "/real/fractions.s"),
            ]
        };
    }
    let folder: &[Source] = match cpu {
        Cpu::Mos6502 => folder!("6502"),
        Cpu::M6800 | Cpu::M6809 => folder!("motorola"),
        Cpu::M68000 => folder!("68000"),
    };
    let [small, m6809] = [optimise_size, cpu == Cpu::M6809].map(u8::from);
    let prelude = format!("OPTIMISE_SIZE equ {small}\nCPU6809 equ {m6809}\n{}\n", folder[0].text);
    let file =
        |source: &Source| File { name: source.name.into(), text: prelude.clone() + source.text };
    folder[1..].iter().map(file).collect()
}
