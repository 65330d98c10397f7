//! Any bytes as Pascal. What the checker accepts must get through every later stage.

#![no_main]

use crosspas_backends::generator::{self, Goal};
use crosspas_frontend::{Dialect, Extent, Frontend, Input, Options};
use crosspas_ir::Module;
use crosspas_linker::Cpu;
use crosspas_optimiser::{Level, Library};

/// As much as the command has.
const STACK_BYTES: usize = 256 << 20;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES);
    std::thread::scope(|scope| drop(worker.spawn_scoped(scope, || compile(bytes)).unwrap()));
});

/// The length chooses the settings, so that a Pascal file is an input as it stands.
fn compile(bytes: &[u8]) {
    let cpu = Cpu::ALL[bytes.len() % Cpu::ALL.len()];
    let dialect = Dialect::ALL[bytes.len() / Cpu::ALL.len() % Dialect::ALL.len()];
    let target = generator::target(cpu);
    let mut frontend = Frontend::new(target);
    let input = Input { name: "fuzz.pas".into(), bytes: bytes.into() };
    let options = Options { dialect, ..Options::default() };
    let checked = frontend.check(&input, &options, &mut |_, _| Err("there is none".into()));
    for diagnostic in &checked.diagnostics {
        diagnostic.render(&frontend.sources, false);
    }
    let Some(module) = checked.module else { return };
    let module = frontend.lower(&[module], Extent::Part);
    crosspas_ir::verify(&module).unwrap();

    let (level, library) = (Level::Speed, Library::Imported);
    let options = crosspas_optimiser::Options { level, library, ..Default::default() };
    let module =
        crosspas_optimiser::optimise(module, &Module::new(target), &options).unwrap().module;
    crosspas_ir::verify_legalised(&module).unwrap();
    let options = generator::Options {
        goal: Goal::Quick,
        checks: true,
        whole_program: false,
        direct_bytes: 0,
    };
    crosspas_backends::generate(&module, cpu, &options);
}
