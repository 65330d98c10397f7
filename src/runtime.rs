//! The run-time library, made ready for one build: its Pascal as IR, and its assembly as objects.
//! Each form is made once, since the tests build thousands of programs in one process.

use std::sync::{Arc, Mutex, PoisonError};

use crosspas_frontend::{Dialect, Extent, Frontend, Input, Options, heading};
use crosspas_ir::{Linkage, Module};
use crosspas_linker::{Cpu, Object};
use crosspas_optimiser::Level;
use crosspas_rtlib::{OPTIONAL_UNITS, Source};

use crate::settings::Checks;
use crate::{Error, Settings};

fn input(source: Source) -> Input {
    Input { name: source.name.to_owned(), bytes: source.text.into() }
}

/// Values that have been made, each with the key that it depends on.
struct Memo<Key, Value>(Mutex<Vec<(Key, Value)>>);

impl<Key: Copy + PartialEq, Value: Clone> Memo<Key, Value> {
    fn get(&self, key: Key, make: fn(Key) -> Result<Value, Error>) -> Result<Value, Error> {
        let mut made = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, value)) = made.iter().find(|(known, _)| *known == key) {
            return Ok(value.clone());
        }
        let value = make(key)?;
        made.push((key, value.clone()));
        Ok(value)
    }
}

/// All that the library's IR depends on.
#[derive(Clone, Copy, PartialEq)]
struct Variant {
    cpu: Cpu,
    checks: bool,
    small: bool,
    /// A bit for each of the optional units that is called directly.
    optional: u32,
}

/// The library for a program, and for the symbols that its objects want.
pub fn module(
    settings: &Settings,
    program: &Module,
    wanted: &[String],
) -> Result<Arc<Module>, Error> {
    static MODULES: Memo<Variant, Arc<Module>> = Memo(Mutex::new(Vec::new()));
    let (checks, small) = (settings.checks() != Checks::Off, settings.level() == Level::Size);
    let imports = program.functions.items().iter().filter(|it| it.linkage == Linkage::Imported);
    let symbols = imports.map(|function| &function.name).chain(wanted);
    let units = symbols.filter_map(|symbol| Some(symbol.strip_prefix("__")?.split_once('.')?.0));
    let optional = units.fold(0, |bits, unit| bits | optional_bit(unit));
    MODULES.get(Variant { cpu: settings.cpu(), checks, small, optional }, compile)
}

pub fn objects(settings: &Settings) -> Result<Vec<Object>, Error> {
    static OBJECTS: Memo<(Cpu, bool), Vec<Object>> = Memo(Mutex::new(Vec::new()));
    OBJECTS.get((settings.cpu(), settings.level() == Level::Size), assemble)
}

fn optional_bit(unit: &str) -> u32 {
    OPTIONAL_UNITS
        .iter()
        .position(|source| source.unit() == unit)
        .map_or(0, |position| 1 << position)
}

fn compile(Variant { cpu, checks, small, mut optional }: Variant) -> Result<Arc<Module>, Error> {
    let options = Options {
        dialect: &Dialect::MODERN,
        strict: false,
        checks: false,
        full_checks: false,
        wide_integer: false,
        wide_real: false,
        defines: crosspas_rtlib::defines(cpu, checks, small),
        library: true,
    };
    let mut includes = |name: &str, _: &str| {
        crosspas_rtlib::include(name)
            .map(input)
            .ok_or_else(|| "it is not part of the library".to_owned())
    };
    let mut frontend = Frontend::new(crosspas_backends::generator::target(cpu));
    let mut units = Vec::new();
    for &unit in OPTIONAL_UNITS.iter().rev() {
        if optional & optional_bit(unit.unit()) != 0 {
            let uses =
                heading(&input(unit), &options, &mut includes).into_iter().flat_map(|it| it.uses);
            optional = uses.fold(optional, |bits, used| bits | optional_bit(&used));
        }
    }
    let chosen = OPTIONAL_UNITS.iter().filter(|unit| optional & optional_bit(unit.unit()) != 0);
    for &unit in crosspas_rtlib::UNITS.iter().chain(chosen) {
        let checked = frontend.check(&input(unit), &options, &mut includes);
        units.push(checked.module.ok_or_else(|| {
            let rendered = checked
                .diagnostics
                .iter()
                .map(|diagnostic| diagnostic.render(&frontend.sources, false));
            Error::Internal(
                "the run-time library does not compile",
                rendered.collect::<Vec<_>>().join("\n"),
            )
        })?);
    }
    Ok(Arc::new(frontend.lower(&units, Extent::Part)))
}

fn assemble((cpu, small): (Cpu, bool)) -> Result<Vec<Object>, Error> {
    let assemble = |source: &Source| crosspas_backends::assemble(source.name, source.text, cpu);
    let objects =
        crosspas_rtlib::assembly(cpu, small).iter().map(assemble).collect::<Result<_, _>>();
    objects.map_err(|errors| {
        Error::Internal("the run-time library does not assemble", errors.to_string())
    })
}
