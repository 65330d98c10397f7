//! Every opcode in every mode, compared with tools that others wrote.
//!
//! The text is our disassembly, which `disassembly` shows our assembler to turn into the same bytes.

use std::fs;
use std::path::Path;
use std::process::Command;

use crosspas_linker::Cpu;

use crate::disassembly::{TAIL, assert_same, instructions, is_duplicate, source};
use crate::hex;

/// Runs a command in a folder and gives its output.
fn run(folder: &Path, command: &str) -> String {
    let mut words = command.split(' ');
    let output = Command::new(words.next().unwrap()).args(words).current_dir(folder).output();
    let output = output.unwrap_or_else(|error| panic!("{command}: {error}"));
    assert!(
        output.status.success(),
        "{command}: {:.2000}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// Has the commands turn `in.s` into `out.bin`.
fn assembled_by(commands: &[&str], text: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in.s"), text).unwrap();
    for command in commands {
        run(folder.path(), command);
    }
    fs::read(folder.path().join("out.bin")).unwrap()
}

#[test]
#[ignore = "needs ca65"]
fn mos6502_agrees_with_ca65() {
    for tail in [[0x12, 0x34], [0xF0, 0x00]] {
        let instructions = instructions(Cpu::Mos6502, &tail);
        let commands = ["ca65 in.s -o in.o", "ld65 -t none in.o -o out.bin"];
        assert_same(&instructions, &assembled_by(&commands, &source(instructions.values())));
    }
}

#[test]
#[ignore = "needs crasm and srec_cat"]
fn m6800_agrees_with_crasm() {
    for tail in [[0x12, 0x34], [0xF0, 0x01]] {
        let instructions = instructions(Cpu::M6800, &tail);
        let text = format!(" cpu 6800\n * = 0\n code\n{} code\n", source(instructions.values()));
        let commands = ["crasm -o in.srec in.s", "srec_cat in.srec -o out.bin -binary"];
        assert_same(&instructions, &assembled_by(&commands, &text));
    }
}

#[test]
#[ignore = "needs m68k-linux-gnu-as"]
fn m68000_agrees_with_gnu_as() {
    let mut instructions = instructions(Cpu::M68000, &TAIL);
    instructions.retain(|bytes, it| !is_duplicate(Cpu::M68000, bytes, it));
    // GNU keeps a branch offset of $FF for the 68020's long branches.
    instructions.retain(|_, instruction| instruction.operands != "*+1");
    let text = source(instructions.values()).replace('$', "0x").replace('*', ".");
    let commands = [
        "m68k-linux-gnu-as -m68000 --register-prefix-optional in.s -o in.o",
        "m68k-linux-gnu-objcopy -O binary in.o out.bin",
    ];
    assert_same(&instructions, &assembled_by(&commands, &text));
}

/// The words and numbers of an instruction at `address`, whichever way they are written.
fn meaning(text: &str, address: usize) -> Vec<String> {
    let text = text.replace(['<', '>'], "").replace("lsl", "asl");
    let (mnemonic, operands) = text.split_once([' ', '\t']).unwrap_or((&text, ""));
    let term = |term: &str| {
        let (sign, digits) = term.strip_prefix('-').map_or((1, term), |digits| (-1, digits));
        let number = match digits.split_at_checked(1) {
            Some(("$", digits)) => i64::from_str_radix(digits, 16),
            Some(("*", distance)) => {
                distance.parse().map(|distance: i64| address as i64 + distance)
            }
            _ => digits.parse(),
        };
        number.map_or(term.to_owned(), |number| ((sign * number) as u16).to_string())
    };
    let spaced = operands.replace('[', "[,").replace(']', ",]").replace('#', "#,");
    std::iter::once(mnemonic.to_owned()).chain(spaced.split(',').map(str::trim).map(term)).collect()
}

#[test]
#[ignore = "needs cstool"]
fn m6809_agrees_with_capstone() {
    for tail in [[0x00, 0x34], [0x12, 0x34]] {
        let mut instructions = instructions(Cpu::M6809, &tail);
        // Capstone 4 leaves a byte's offset out of a `pcr` target, so only zero can be compared.
        let is_misread = |operands: &str| operands.contains("<*") && tail[0] != 0;
        instructions.retain(|_, it| it.operands != "#0" && !is_misread(&it.operands));
        for batch in Vec::from_iter(instructions).chunks(2000) {
            let digits: String = batch.iter().map(|(bytes, _)| hex(bytes)).collect();
            let output = run(Path::new("."), &format!("cstool m6809 {digits} 0"));
            assert_eq!(output.lines().count(), batch.len(), "{:?}", output.lines().last());
            let mut address = 0;
            for (line, (_, ours)) in output.lines().zip(batch) {
                let theirs = line.rsplit("  ").next().unwrap();
                assert_eq!(meaning(&ours.to_string(), address), meaning(theirs, address), "{line}");
                address += ours.length;
            }
        }
    }
}
