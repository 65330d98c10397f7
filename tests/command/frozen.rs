//! Objects and libraries from the first release, which every later version must link and run.
//! They are never made again: a new format or run-time interface adds a folder beside them.

use std::fs;

use crate::{CPUS, Folder, project_root, project_text};

/// Each program, the other files that it links with, and its arguments.
const PROGRAMS: [(&str, &str, &str); 9] = [
    ("meter", "routines.a", ""),
    ("glossary", "", ""),
    ("mandelbrot", "", ""),
    ("concordance", "", ""),
    ("commands", "", ""),
    ("bits", "", ""),
    ("tally", "", ""),
    ("ledger", "", ""),
    ("calendar", "", "year.1981 month.8"),
];

/// A folder with the frozen files for a CPU, and the inputs and outputs that go with them.
fn release(cpu: &str) -> Folder {
    let root = project_root().join("tests/frozen/1");
    let files =
        [root.join(cpu), root.join("data")].into_iter().flat_map(|it| it.read_dir().unwrap());
    files.map(Result::unwrap).fold(Folder::new(), |folder, file| {
        folder.with(file.file_name().to_str().unwrap(), fs::read(file.path()).unwrap())
    })
}

fn text(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.0.path().join(name)).unwrap_or_default()
}

fn run_all(flags: &str) {
    for cpu in CPUS {
        let folder = release(cpu);
        for (name, others, arguments) in PROGRAMS {
            let line = format!("run {name}.o {others} {flags} -- {arguments}");
            let answer = folder.ask(&line, &text(&folder, &format!("{name}.in")));
            let expected = text(&folder, &format!("{name}.out"));
            assert!(!expected.is_empty() && answer.status == 0, "{cpu}: {line}: {answer:#?}");
            assert_eq!(answer.output, expected, "{cpu}: {line}");
        }
    }
}

#[test]
fn their_machine_code_runs_with_todays_library() {
    run_all("--keep-code");
}

#[test]
fn their_ir_is_merged() {
    run_all("-O0");
}

#[test]
fn a_new_program_uses_an_old_unit() {
    for cpu in CPUS {
        let folder = release(cpu);
        let line = format!("run meter.txt routines.a --keep-code --target {cpu}");
        assert_eq!(folder.succeeds(&line).output, text(&folder, "meter.out"), "{cpu}");
    }
}

#[test]
fn their_ir_writes_a_register_every_time() {
    let case =
        |extension| project_text(&format!("tests/modern/hardware/ports_in_a_unit.{extension}"));
    for cpu in CPUS {
        let folder = release(cpu).with("main.pas", case("pas"));
        let answer =
            folder.succeeds(&format!("run main.pas ports.o --target {cpu} --max-cycles 1000000"));
        assert_eq!(answer.output, case("out"), "{cpu}");
    }
}

#[test]
fn their_pascal_is_compiled_again() {
    let objects = ["meter_with_pascal.o", "tally_with_pascal.o"];
    for cpu in CPUS {
        // Without its IR, an object whose Pascal could not be read would stay machine code.
        let spoil = |folder: Folder, name| folder.patch(name, "crosspas ir 1", "crosspas ir 9");
        let folder = objects.into_iter().fold(release(cpu), spoil);
        let files = format!("{} routines.a -O0", objects.join(" "));
        assert_eq!(folder.succeeds(&format!("run {files}")).output, folder.text("meter.out"));
        let ir = folder.succeeds(&format!("build {files} --emit ir -o -")).output;
        assert!(ir.contains("function @__main") && !ir.contains("import function @tally."), "{ir}");
    }
}
