//! Tests of the assemblers, through their public interface.

mod any_input;
mod directives;
mod disassembly;
mod instructions;
mod listings;
mod relaxation;
mod witnesses;

use crosspas_backends::assemble;
use crosspas_linker::{Cpu, Object};

fn object(cpu: Cpu, source: &str) -> Object {
    assemble("test.s", source, cpu).unwrap_or_else(|errors| panic!("{errors}\nin:\n{source:.2000}"))
}

/// The contents of all the sections.
fn bytes(cpu: Cpu, source: &str) -> Vec<u8> {
    object(cpu, source).sections.into_iter().flat_map(|section| section.data).collect()
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}

/// Checks sources, in which ` \ ` separates lines, against their bytes in hexadecimal.
#[track_caller]
fn check(cpu: Cpu, cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        let actual = hex(&bytes(cpu, &source.replace(" \\ ", "\n")));
        assert_eq!(actual, expected.replace(' ', ""), "{source}");
    }
}

/// Checks that each source has just one error, and how it starts after the file's name.
#[track_caller]
fn refuse(cpu: Cpu, cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        let errors = assemble("test.s", &source.replace(" \\ ", "\n"), cpu).expect_err(source);
        let message = errors.to_string();
        assert!(message.starts_with(&format!("test.s:{expected}")), "{source}: {message}");
        assert_eq!(errors.0.len(), 1, "{source}: {message}");
    }
}
