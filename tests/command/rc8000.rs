//! What the RC8000's dialect does beyond one program's output: reports, listings and `replace`.

use std::sync::atomic::AtomicBool;

use crosspas::{Compiler, Input, Inputs, Layout, Run, Settings, simulate};
use crosspas_frontend::Dialect;
use crosspas_linker::Cpu;
use crosspas_simulator::MemoryHost;

use crate::{CPUS, Folder};

const FAULTS: &str = "PROGRAM faults(input, output, f);
VAR f: text; n: integer; d: 0..9; p, q: ^integer; x: real; row: ARRAY [1..3] OF char;
PROCEDURE stop;
BEGIN
  writeln('stopping');
  readln(output)
END;
PROCEDURE sink(n: integer); VAR big: ARRAY [1..2000] OF integer;
BEGIN big[n MOD 9 + 1] := n; sink(n + 1); write(big[n MOD 7 + 1]) END;
BEGIN
  read(n);
  CASE n OF
    1: stop;
    2: read(n);
    3: BEGIN new(p); new(q); dispose(p); dispose(q) END;
    4: BEGIN open(f, 'absent'); reset(f) END;
    5: BEGIN open(f, 'no/folder'); rewrite(f) END;
    6: x := arcsin(n - 5);
    7: x := sinh(n * 200);
    8: x := exp(n * 200);
    9: x := sqrt(-n);
    10: write(1:9 - n);
    11: BEGIN p := NIL; p^ := 1 END;
    12: sink(0);
    13: replace('absent');
    14: d := n;
    15: row[-n] := 'a';
    16: BEGIN read(n); (*$t-*) d := n; stop END
  END
END.";

/// The input that leads to each error, and the RC8000's words for it.
const MESSAGES: [(&str, &str); 17] = [
    ("1", "illegal zonestate\noccured in 6 = line 2 of stop\ncalled from 13 = line 3 of faults\n"),
    ("2 #x1", "b, o or h expected\n"),
    ("2 #b2", "digit expected\n"),
    ("2 8388608", "integer overflow\n"),
    ("2 \x19 3", "try to read past eof\n"),
    ("2", "try to read past eof\noccured in 14 = line 4 of faults\n"),
    ("3", "dispose outside used area\n"),
    ("6", "illegal argument to arcsin\n"),
    ("7", "illegal argument to exp or sinh\n"),
    ("8", "illegal argument to exp or sinh\n"),
    ("9", "negative argument to ln or sqrt\n"),
    ("10", "negative field width\n"),
    ("11", "illegal pointer value\n"),
    ("12", "process too small\n"),
    ("16 10", "illegal zonestate\n"),
    ("15", "index or subrange out of bounds, value is: -15\n"),
    ("14", "index or subrange out of bounds, value is: 14\n"),
];

#[test]
fn a_run_time_error_has_its_own_words_and_a_trace() {
    for target in Cpu::ALL {
        let mut settings = Settings::default();
        (settings.target, settings.dialect) = (Some(target.into()), &Dialect::RC8000);
        let mut includes = |_: &str, _: &str| Err(String::new());
        let mut compiler = Compiler::new(&settings, &mut includes);
        let pascal = vec![Input { name: "faults.pas".into(), bytes: FAULTS.into() }];
        let image =
            compiler.build(Inputs { pascal, ..Inputs::default() }, &Layout::default()).unwrap();
        for (input, message) in MESSAGES {
            let run = Run {
                host: &mut MemoryHost::with_input(input),
                arguments: &[],
                max_cycles: u64::MAX,
            };
            let outcome = simulate(&image, run, &AtomicBool::new(false)).unwrap();
            let report = compiler.wording.as_ref().unwrap().report(&outcome, None);
            assert!(report.starts_with(message), "{target}, {input:?}: {outcome}{report}");
        }
    }
}

#[test]
fn an_object_knows_its_wording_and_a_report_names_the_file() {
    let folder = Folder::new().with("faults.pas", FAULTS);
    folder.succeeds("compile faults.pas --dialect rc8000 --target 68000 -O0");
    for (input, message) in [
        ("4", "file does not exist: absent\noccured in 16 = line 6 of faults\n"),
        ("5", "file cannot be connected for I/O: no/folder\n"),
        ("13", "file does not exist: absent\n"),
    ] {
        let answer = folder.ask("run faults.o --keep-code", input);
        assert!(answer.status == 70 && answer.errors.contains(message), "{answer:#?}");
    }
}

#[test]
fn the_default_dialect_names_this_one() {
    let source = "PROGRAM p(output); VAR a: alfa; VALUE a = 'short'; BEGIN writeln(a) END.";
    Folder::new().with("p.pas", source).fails("check p.pas", 1, "compiles with `--dialect rc8000`");
}

#[test]
fn options_list_stretches_of_source_and_of_code() {
    let source = "PROGRAM p(input, output);
VAR i: integer;
(*$l+,c+ from here *)
PROCEDURE shown;
BEGIN
  read(i)
END; (*$c-,l-*)
BEGIN shown; shown; write(i) END.";
    let folder = Folder::new().with("p.pas", source);
    let listing = folder.succeeds("build p.pas --dialect rc8000 --target 68000 -O0").errors;
    let (text, code) = listing.split_once("; p.pas:").unwrap();
    let expected = "    3      (*$l+,c+ from here *)
    4      PROCEDURE shown;
    5    0 BEGIN
    6    1   read(i)
    7    2 END; (*$c-,l-*)\n";
    assert_eq!(text, expected);
    assert!(code.contains("readinteger") && !code.contains("writesigned"), "{code}");
}

#[test]
fn a_chain_of_replacements_has_no_limit_and_keeps_the_arguments() {
    let source = "PROGRAM again(input, output); VAR c: char; n: integer; a: alfa;
        BEGIN
          read(c); write(c);
          IF c <> '.' THEN replace('again');
          IF system(1, n, a) <> 0 THEN writeln(n:3)
        END.";
    let folder = Folder::new().with("again.pas", source);
    for cpu in CPUS {
        let options = format!("again.pas --dialect rc8000 --target {cpu} -O0");
        folder.succeeds(&format!("build {options} --format elf -o again"));
        let answer = folder.ask(&format!("run {options} -- 42"), "twelve links.");
        assert_eq!((answer.status, &*answer.output), (0, "twelve links. 42\n"), "{answer:#?}");
    }
}
