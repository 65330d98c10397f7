//! What the command says about itself: the examples under `--help`, and completions for shells.

use clap::{Command, CommandFactory};
use clap_complete::Shell;

use super::Arguments;

/// A test runs each of these, in order, and fails if a command has none.
const EXAMPLES: &[&str] = &[
    "run main.pas --target 6502 --stats",
    "run main.pas -- one two",
    "run main.pas --profile --flame-graph main.svg",
    "debug main.pas --target 6502",
    "build main.pas --target 6809-flex -Os --map main.map",
    "build main.pas --target 68000 --emit asm -o -",
    "build main.pas --board searle-6809 --labels main.sym",
    "compile shapes.pas --target 6502",
    "compile main.pas --target 6502 --depend main.d",
    "compile main.pas --emit html",
    "asm length.s --target 6809",
    "asm length.s --target 6809 --emit listing -o -",
    "link main.o shapes.o --format srec --map main.map",
    "crolinker main shapes paslib -omain.bin -lmain.map +M",
    "lib shapes.a shapes.o",
    "dump shapes.o",
    "check main.pas --message-format json",
    "xref main.pas",
    "fmt main.pas shapes.pas",
    "fmt --check main.pas",
    "fmt main.pas --keywords upper --line-numbers --block-marks",
    "where 0214 main.pas --target 6809",
    "boards",
    "targets",
    "completions bash > crosspas.bash",
];

/// The command line, with examples under each command.
pub fn command_line() -> Command {
    let whole =
        Arguments::command().after_help("`crosspas COMMAND --help` gives options and examples.");
    whole.mut_subcommands(|command| {
        let own = EXAMPLES.iter().filter(|line| line.split(' ').next() == Some(command.get_name()));
        let lines: String = own.map(|line| format!("\n  crosspas {line}")).collect();
        let header = command.get_styles().get_header();
        let examples = format!("{header}Examples:{header:#}{lines}");
        command.after_help(examples)
    })
}

pub fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command_line(), "crosspas", &mut script);
    script
}
