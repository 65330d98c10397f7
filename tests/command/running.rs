//! `crosspas run`: the console, files, reports and the ways to stop.

use std::io::Read;
use std::process::{Child, Stdio};

use crate::{CPUS, Folder};

/// Every machine that a program can run on.
fn machines() -> impl Iterator<Item = String> {
    CPUS.map(|cpu| format!("--target {cpu}")).into_iter().chain(["--interpret".to_owned()])
}

#[test]
fn the_console_carries_only_the_programs_own_text() {
    let source = "program twice(input, output); var n: integer; begin read(n); writeln(2 * n) end.";
    let folder = Folder::new().with("twice.pas", source);
    for machine in machines() {
        let answer = folder.ask(&format!("run twice.pas {machine}"), "21\n");
        assert_eq!((answer.status, &*answer.output, &*answer.errors), (0, "42\n", ""), "{machine}");
    }
}

#[test]
fn program_parameters_are_the_files_that_the_arguments_name() {
    let source = "program copy(source, copied); var source, copied: text; n: integer;
        begin reset(source); rewrite(copied); read(source, n); writeln(copied, n + 1:3) end.";
    let folder = Folder::new().with("copy.pas", source).with("in.txt", "7\n");
    folder.succeeds("run copy.pas --dialect iso -- in.txt out.txt");
    assert_eq!(folder.read("out.txt"), b"  8\n");
    folder.fails(
        "run copy.pas --dialect iso -- absent.txt out.txt",
        70,
        "copy.pas:2: run-time error",
    );
}

#[test]
fn a_failed_check_names_its_line_and_its_callers() {
    let source = "program trace(input, output);
        var table: array [1..3] of integer; n: integer;
        procedure store(index: integer);
        begin table[index] := 0 end;
        procedure descend(depth: integer);
        begin
          if depth = 0 then store(n)
          else descend(depth - 1);
          write(depth)
        end;
        begin read(n); write('before'); descend(n) end.";
    let folder = Folder::new().with("trace.pas", source);
    let report = "trace.pas:4: run-time error: array index out of range, in store
     4 |         begin table[index] := 0 end;
  the value 4 is outside 1..3
  called from trace.pas:7, in descend
  called from trace.pas:8, in descend (4 times)
  called from trace.pas:11, in trace
";
    for machine in machines() {
        for level in ["-O0", "-O2", "-Os"] {
            let answer = folder.ask(&format!("run trace.pas {machine} {level}"), "4\n");
            assert_eq!(
                (answer.status, &*answer.output, &*answer.errors),
                (70, "before", report),
                "{machine} {level}"
            );
        }
    }
}

#[test]
fn a_call_through_a_parameter_is_one_caller() {
    let source = "program passing(input, output); var n: integer;
        procedure divide;
        begin write(100 div n) end;
        procedure twice(procedure action);
        begin action; action end;
        begin read(n); twice(divide) end.";
    let folder = Folder::new().with("passing.pas", source);
    let report = "passing.pas:3: run-time error: division by zero, in divide
     3 |         begin write(100 div n) end;
  called from passing.pas:5, in twice
  called from passing.pas:6, in passing
";
    for machine in machines() {
        for level in ["-O0", "-O2"] {
            let answer = folder.ask(&format!("run passing.pas {machine} {level}"), "0\n");
            assert_eq!(answer.errors, report, "{machine} {level}");
        }
    }
}

#[test]
fn the_cycles_that_are_counted_are_the_cycles_that_are_limited() {
    let folder = Folder::new();
    for cpu in CPUS {
        let run = format!("run hello.pas --target {cpu}");
        let cycles = folder.succeeds(&format!("{run} --stats")).figure("cycles");
        folder.succeeds(&format!("{run} --max-cycles {cycles}"));
        folder.fails(
            &format!("{run} --max-cycles {}", cycles / 2),
            124,
            "hello.pas:3: stopped after",
        );
    }
}

const ENDLESS: &str = "program endless(output);\nbegin\n  while true do writeln('again')\nend.\n";

#[test]
fn an_endless_program_stops_at_the_limit() {
    let folder = Folder::new().with("endless.pas", ENDLESS);
    for machine in machines() {
        folder.fails(
            &format!("run endless.pas {machine} --max-cycles 10000"),
            124,
            "endless.pas:3: stopped",
        );
    }
}

/// Starts a program, and waits for its first byte of output.
fn start(folder: &Folder, line: &str) -> Child {
    let mut command = folder.command(line);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child
}

fn finish(child: Child) -> (Option<i32>, String) {
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_program_stops_quietly_when_its_reader_goes() {
    let folder = Folder::new().with("endless.pas", ENDLESS);
    let mut child = start(&folder, "run endless.pas");
    child.stdout = None;
    assert_eq!(finish(child), (Some(141), String::new()));
}

#[cfg(unix)]
fn interrupt(child: &Child) {
    let kill = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

#[cfg(unix)]
#[test]
fn ctrl_c_says_which_line_was_running() {
    // Looking for input delivers the prompt, and a silent loop never waits for its reader.
    let source = "program spin(input, output);\nbegin\n  write('?'); while eof do\nend.";
    let folder = Folder::new().with("spin.pas", source);
    let report = "spin.pas:3: interrupted, in spin\n     3 |   write('?'); while eof do\n";
    for line in ["run spin.pas", "run spin.pas --interpret"] {
        let mut child = start(&folder, line);
        child.stdin = None;
        interrupt(&child);
        assert_eq!(finish(child), (Some(130), report.to_owned()), "{line}");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_a_program_that_waits_for_input() {
    let folder =
        Folder::new().with("ask.pas", "program ask(input, output); begin write('?'); readln end.");
    for machine in ["--target 6502", "--interpret", "--board searle-6809", "--target 6809-flex"] {
        let mut child = start(&folder, &format!("run ask.pas {machine}"));
        let _open_input = child.stdin.take();
        interrupt(&child);
        let (status, report) = finish(child);
        assert!(report.starts_with("ask.pas:1: interrupted, in ask\n"), "{machine}: {report}");
        assert_eq!(status, Some(130));
    }
}

#[test]
fn a_run_time_error_has_the_original_compilers_words_too() {
    let source = "PROGRAM P; VAR I : INTEGER; BEGIN I := 0; WRITE(1 DIV I) END.";
    let folder = Folder::new().with("P.TXT", source);
    folder.fails("run P.TXT --dialect lucidata", 70, "WRITE(1 DIV I) END.\nDIVISION BY ZERO ***");
}

#[test]
fn a_directive_brings_the_words_of_its_dialect_for_an_error() {
    let source = "(*$dialect lucidata*) PROGRAM P(F); VAR I: INTEGER; B: BYTE; F: FILE OF CHAR;
        BEGIN READ(I); CASE I OF 0: WRITE(1 DIV I); 1: RESET(F); 256: B := I; 257: WRITE(CHR(I)) END END.";
    let folder = Folder::new().with("p.pas", source);
    for (input, words) in [
        ("0", "DIVISION BY ZERO"),
        ("1", "COULD NOT OPEN FOR READ"),
        ("256", "INTEGER TO BYTE OVERFLOW"),
        ("257", "ASCII RANGE EXCEEDED"),
    ] {
        let answer = folder.ask("run p.pas --interpret -O0 -- absent", input);
        assert!(answer.errors.ends_with(&format!("\n{words} ***\n")), "{answer:#?}");
    }
}
