//! The run-time library, made ready for one build: its Pascal as IR, and its assembly as objects.

use crosspas_frontend::{Dialect, Extent, Frontend, Input, Options};
use crosspas_ir::Module;
use crosspas_linker::{Cpu, Object};
use crosspas_optimiser::Level;
use crosspas_rtlib::Source;

use crate::settings::Checks;
use crate::{Error, Settings};

fn input(source: Source) -> Input {
    Input { name: source.name.to_owned(), bytes: source.text.into() }
}

pub fn module(settings: &Settings) -> Result<Module, Error> {
    let options = Options {
        dialect: &Dialect::MODERN,
        checks: false,
        full_checks: false,
        wide_integer: false,
        wide_real: false,
        defines: crosspas_rtlib::defines(
            settings.cpu(),
            settings.checks != Checks::Off,
            settings.level == Level::Size,
        ),
        library: true,
    };
    let mut includes = |name: &str, _: &str| {
        crosspas_rtlib::include(name)
            .map(input)
            .ok_or_else(|| "it is not part of the library".to_owned())
    };
    let mut frontend = Frontend::new(crosspas_backends::generator::target(settings.cpu()));
    let mut units = Vec::new();
    for &unit in crosspas_rtlib::UNITS {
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
    Ok(frontend.lower(&units, Extent::Part))
}

pub fn objects(cpu: Cpu) -> Result<Vec<Object>, Error> {
    let assemble = |source: &Source| crosspas_backends::assemble(source.name, source.text, cpu);
    let objects = crosspas_rtlib::assembly(cpu).iter().map(assemble).collect::<Result<_, _>>();
    objects.map_err(|errors| {
        Error::Internal("the run-time library does not assemble", errors.to_string())
    })
}
