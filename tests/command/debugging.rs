//! The tools that lead from a running program back to its source: reports, profiles, the debugger.

use std::process::Command;

use crate::{CPUS, Folder};

const GARDEN: &str = include_str!("../debugger/garden.pas");
/// Commands after `> `, each with its answer but for the lines of source.
const SESSION: &str = include_str!("../debugger/garden.session");

/// Its input chooses a check, and gives the value that fails it.
const CHECKS: &str = "program checks(input, output);
var table: array [1..10] of integer; b: byte; s: shortint; which, n, i: integer; long: longint;
  letter: 'a'..'f'; wide: array [-200..200] of byte;
procedure put(index: integer); begin table[index] := 1 end;
function deep(k: integer): integer; var own: array [0..3] of integer;
begin own[k and 3] := k; if k = n then deep := own[k] else deep := deep(k + 1) + 1 end;
begin
  wide[0] := 0; read(which, long); if which <> 6 then n := long;
  case which of
    1: put(n);
    2: begin b := n; write(b) end;
    3: begin s := n; i := s; write(wide[i], table[i]) end;
    4: begin letter := chr(n); write(letter) end;
    5: for i := 1 to n do put(i);
    6: begin i := long; write(i) end;
    7: write(deep(0));
    8: begin i := 12; put(i) end;
    9: write(wide[n])
  end;
  write(table[1])
end.";

#[test]
fn a_failed_check_gives_the_value_and_its_range() {
    let folder = Folder::new().with("checks.pas", CHECKS);
    let cases = [
        ("1 -5", "-5 is outside 1..10"),
        ("2 300", "300 is outside 0..255"),
        ("3 -3", "-3 is outside 1..10"),
        ("4 122", "'z' is outside 'a'..'f'"),
        ("5 50", "11 is outside 1..10"),
        ("6 70000", "70000 is outside -32768..32767"),
        ("7 6", "6 is outside 0..3"),
        ("8 0", "12 is outside 1..10"),
        ("9 -1000", "-1000 is outside -200..200"),
    ];
    let mut missed = Vec::new();
    for cpu in CPUS {
        for level in ["-O0", "-O2", "-Os"] {
            let image = crate::reentry::build(CHECKS, &format!("--target {cpu} {level}"), None);
            for (input, words) in cases {
                let mut host = crosspas_simulator::MemoryHost::with_input(input);
                let run = crosspas::Run { host: &mut host, arguments: &[], max_cycles: 1 << 20 };
                let report = crosspas::simulate(&image.0, run, &false.into()).unwrap().to_string();
                missed
                    .extend((!report.contains(words)).then(|| format!("{cpu} {level}: {report}")));
            }
        }
    }
    assert!(missed.is_empty(), "{}", missed.concat());
    let report = "checks.pas:4: run-time error: array index out of range, in put
     4 | procedure put(index: integer); begin table[index] := 1 end;
  the value 11 is outside 1..10
  called from checks.pas:14, in checks\n";
    assert_eq!(folder.ask("run checks.pas --interpret", "5 50").errors, report);
    folder.succeeds("compile checks.pas");
    assert_eq!(folder.ask("run checks.o --keep-code", "5 50").errors, report);
    assert_eq!(folder.ask("run checks.o --target 6809-flex", "5 50\n").errors, report);
}

#[test]
fn the_debugger_shows_the_same_on_every_cpu() {
    let folder = Folder::new().with("garden.pas", GARDEN);
    let script: String = SESSION
        .lines()
        .filter_map(|it| it.strip_prefix("> "))
        .map(|it| format!("{it}\n"))
        .collect();
    let expected: Vec<_> = SESSION.lines().filter(|line| !line.starts_with("> ")).collect();
    for machine in
        CPUS.map(|cpu| format!("--target {cpu}")).into_iter().chain(["--board searle-6502".into()])
    {
        let answer = folder.ask(&format!("debug garden.pas {machine}"), &script);
        assert!(answer.output.contains("garden.pas:36, in water\n    36 |     shared := shared"));
        let found: Vec<_> = answer.output.lines().filter(|line| !line.contains(" | ")).collect();
        assert_eq!((&*answer.errors, found.join("\n")), ("", expected.join("\n")), "{machine}");
    }
}

#[test]
fn the_debugger_shows_the_machine_and_what_a_fault_left() {
    let folder = Folder::new().with("checks.pas", CHECKS).with("input", "5 50");
    let script = "stepi\nregisters\nmemory $200 3\nc\nprint index\nup\nprint table\nstep\n";
    let answer = folder.ask("debug checks.pas --target 6502 --input input", script);
    for words in [
        "0202  9A                 txs\n",
        "pc=$202 a=$00 x=$FF",
        "0200  A2 FF 9A ",
        "the value 11 is outside 1..10\n",
        "index = 11\n",
        "table = (1, 1, 1, 1, 1, 1, 1, 1, 1, 1)\n",
    ] {
        assert!(answer.output.contains(words), "{words}: {}", answer.output);
    }
    assert_eq!((answer.status, &*answer.errors), (1, "error: the program has ended\n"));
    let answer = folder.ask("debug checks.pas -O2", "break put\nrun\n1 4\nbt\n");
    assert!(answer.output.ends_with("#0 checks.pas:4, in put\n#1 checks.pas:10, in checks\n"));
}

#[test]
fn the_debugger_explains_a_wrong_command() {
    let cases = [
        ("print i", "no routine whose source was given is active"),
        ("jump", "there is no command `jump`"),
        ("break 99", "garden.pas has no code at line 99"),
        ("break weed", "no routine `weed`"),
        ("delete 7", "there is no breakpoint 7"),
        ("memory $10000", "expected a symbol, or an address"),
        ("break 59\nrun\nframe 1", "there is no frame 1"),
        ("print depth", "there is no variable `depth` here"),
        ("print beds[red, 4]", "the index 4 is outside 1..3"),
        ("print first^.next^.next^", "the pointer is nil"),
        ("print i.x", "only a record has fields"),
        ("print i + 1", "before `+ 1`"),
    ];
    let script: String = cases.iter().map(|(command, _)| format!("{command}\n")).collect();
    let answer = Folder::new().with("garden.pas", GARDEN).ask("debug garden.pas", &script);
    assert_eq!(answer.errors.lines().count(), cases.len(), "{}", answer.errors);
    for (line, (_, words)) in answer.errors.lines().zip(cases) {
        assert!(line.contains(words), "{line}");
    }
}

#[test]
fn the_aim_65s_break_stops_only_in_the_debugger() {
    let source = "PROGRAM P; VAR I: INTEGER;\nBEGIN\nFOR I := 1 TO 3 DO\nIF I = 2 THEN BREAK;\nWRITELN(7) END.";
    let folder = Folder::new().with("P.TXT", source);
    assert_eq!(folder.succeeds("run P.TXT --dialect aim65").output, " 7\n");
    let answer = folder.ask("debug P.TXT --dialect aim65", "run\nprint i\ncontinue\n");
    let expected =
        "BREAK, P.TXT:4, in p\n     4 | IF I = 2 THEN BREAK;\ni = 2\n 7\nthe program ended";
    assert!(answer.output.starts_with(expected), "{answer:?}");
}

#[test]
fn the_debugger_unpacks_fields_that_share_their_bytes() {
    let source = "program p; var r: packed record a: 0..7; b: -4..3; c: boolean end;
        bits: packed array [0..9] of boolean; s: set of 0..20; i: integer;
        begin r.a := 5; r.b := -2; r.c := true; s := [1, 17];
        for i := 0 to 9 do bits[i] := i > 7;\nwriteln end.";
    let line = "debug p.pas --dialect cromemco --target 68000";
    let answer =
        Folder::new().with("p.pas", source).ask(line, "b 5\nc\np r\np bits[7]\np bits[8]\np s\n");
    let values = "r = (a: 5; b: -2; c: true)\nbits[7] = false\nbits[8] = true\ns = [1, 17]\n";
    assert!(answer.output.ends_with(values), "{answer:?}");
}

#[test]
fn a_profile_accounts_for_every_cycle_and_changes_none() {
    let source = "program work(output); var i, total: integer;
        function fib(n: integer): integer;
        begin if n < 2 then fib := n else fib := fib(n - 1) + fib(n - 2) end;
        function twice(n: integer): integer; begin twice := fib(n) + fib(n + 1) end;
        begin total := 0; for i := 1 to 5 do total := total + twice(8); writeln(total:1) end.";
    let folder = Folder::new().with("work.pas", source);
    for (cpu, level) in
        CPUS.map(|cpu| (cpu, "-O0")).into_iter().chain([("6502", "-Os"), ("6809", "-O2")])
    {
        let line = format!("run work.pas --target {cpu} {level} --stats");
        let cycles = folder.succeeds(&line).figure("cycles");
        let answer = folder.succeeds(&format!("{line} --profile --flame-graph work.svg"));
        assert_eq!((&*answer.output, answer.figure("cycles")), ("275\n", cycles));
        let rows: Vec<Vec<_>> =
            answer.errors.lines().map(|it| it.split_whitespace().collect()).collect();
        let routines: Vec<_> = rows[2..].iter().take_while(|row| !row.is_empty()).collect();
        let number = |text: &str| text.parse::<usize>().unwrap();
        assert_eq!(routines.iter().map(|row| number(row[1])).sum::<usize>(), cycles);
        let row = |name| routines.iter().find(|row| row[5] == name).unwrap();
        assert_eq!(number(row("twice")[3]), number(row("twice")[1]) + number(row("fib")[3]));
        if level == "-O0" {
            assert_eq!([row("work")[0], row("twice")[0], row("fib")[0]], ["1", "5", "880"]);
        }
        assert!(answer.errors.contains("work.pas:3  begin if n < 2"), "{}", answer.errors);
        let graph = String::from_utf8(folder.read("work.svg")).unwrap();
        assert!(graph.contains(&format!("<title>all: {cycles} cycles, 100.0%")));
        assert!(graph.contains(&format!("<title>fib: {} cycles", row("fib")[3])) || level != "-O0");
    }
}

fn tool(folder: &Folder, name: &str, arguments: &str) -> String {
    let mut command = Command::new(format!("m68k-linux-gnu-{name}"));
    let output = command.args(arguments.split(' ')).current_dir(&folder.0).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{name} {arguments}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs GNU binutils for the 68000"]
fn readelf_decodes_the_line_tables() {
    let folder = Folder::new().with("garden.pas", GARDEN);
    for cpu in CPUS {
        folder.succeeds(&format!("compile garden.pas --target {cpu} -O0"));
        folder.succeeds("link garden.o --keep-code --format elf --labels labels");
        let labels = String::from_utf8(folder.read("labels")).unwrap();
        let start = labels.lines().find_map(|line| line.strip_suffix(" garden.grow")).unwrap();
        let start = format!("{:#x}", u32::from_str_radix(start, 16).unwrap());
        for (file, address) in [("garden.o", "0"), ("garden.elf", &start)] {
            let table = tool(&folder, "readelf", &format!("--debug-dump=decodedline,info {file}"));
            let mut rows = table.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
            assert!(rows.any(|row| row.starts_with(&["garden.pas", "32", address])), "{table}");
        }
    }
    // GNU's linker relocates the 68000's.
    tool(&folder, "ld", "--unresolved-symbols=ignore-all -e __main garden.o -o gnu.elf");
    let symbols = tool(&folder, "nm", "gnu.elf");
    let start = symbols.lines().find_map(|line| line.strip_suffix(" t garden.grow")).unwrap();
    assert!(
        tool(&folder, "addr2line", &format!("-e gnu.elf {start}")).ends_with("garden.pas:32\n")
    );
}
