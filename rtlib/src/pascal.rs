//! Lists the library's Pascal.

use crate::Platform;
use crate::source::{Source, sources};

/// The Pascal units that follow the platform's, each after those that it uses. They are in the
/// `modern` dialect, with a 16-bit `integer` and no checks but their own.
pub const UNITS: &[Source] = sources![
    "pascal/jumps.pas",
    "pascal/products.pas",
    "pascal/blocks.pas",
    "pascal/sets.pas",
    "pascal/heap.pas",
    "pascal/files.pas",
    "pascal/shadow.pas",
    "pascal/lifetimes.pas",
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
    "pascal/bases.pas",
    "pascal/strings.pas",
    "pascal/enumerations.pas",
    "pascal/conversions.pas",
    "pascal/naming.pas",
    "pascal/machine.pas",
    "pascal/registers.pas",
    "pascal/gcc.pas",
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
    "pascal/decimal_interface.inc",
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
    INCLUDES.iter().copied().find(|source| source.file_name() == name)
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
