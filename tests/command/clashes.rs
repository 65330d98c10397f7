//! The warnings of a handler that shares the library's state with the code that it interrupts.

use crate::{CPUS, Folder};

/// The handler's statements are on line 4, and the program's on line 6.
fn program(in_handler: &str, in_program: &str) -> Folder {
    let source = format!(
        "program p; var f: text; n, k: integer; s, t: string[30]; x: real; d: double; l: longint;
          q: ^integer; a: set of char;
        procedure tick; interrupt 'irq';
        begin {in_handler} end;
        begin
          {in_program}
        end."
    );
    Folder::new().with("p.pas", source)
}

fn warnings(folder: &Folder, line: &str) -> Vec<String> {
    let errors = folder.succeeds(line).errors;
    errors.lines().filter(|line| line.contains("interrupt handler")).map(String::from).collect()
}

#[test]
fn what_is_one_thing_draws_a_warning() {
    for (in_handler, in_program, state) in [
        ("new(q)", "dispose(q); new(q)", "the heap"),
        ("write(n)", "writeln('a')", "the file `output`"),
        ("read(n)", "readln", "the file `input`"),
        ("write(n)", "read(n)", "the platform's input and output"),
        ("write(f, n)", "rewrite(f)", "the table of open files"),
    ] {
        let found = warnings(&program(in_handler, in_program), "build p.pas");
        let start = format!("warning: p.pas:4: the interrupt handler `tick` uses {state}");
        let tells = |it: &String| it.starts_with(&start) && it.contains("`p` at p.pas:6, which");
        assert!(found.iter().any(tells), "{in_handler}: {found:?}");
    }
}

#[test]
fn what_only_one_side_uses_draws_none() {
    for (in_handler, in_program) in [("new(q)", "write(n)"), ("write(n)", "new(q); halt(1)")] {
        assert_eq!(warnings(&program(in_handler, in_program), "build p.pas"), [""; 0]);
    }
}

#[test]
fn strings_numbers_and_sets_draw_none() {
    let work = "str(n, s); str(l:9, s); str(x:8:2, s); str(d, s); val(s, n, k); val(s, l, k); \
        val(s, x, k); val(s, d, k); x := sin(x) + cos(x) / ln(x) * sqrt(x) + arctan(x) + exp(x); \
        d := sin(d) + cos(d) / ln(d) * sqrt(d) + arctan(d) + exp(d); l := l * round(d) div k; \
        s := copy(s + t, 2, n); insert(t, s, 2); delete(s, 1, 2); k := pos(t, s) + ioresult; \
        a := a + [s[1]..s[2]]; move(s, t, n); fillchar(t, n, 0); if s < t then halt(3)";
    let folder = program(work, &format!("{work}; new(q); read(n, x); writeln(n, x, s)"));
    for target in CPUS.into_iter().chain(["6502-c64", "6809-flex", "68000-linux"]) {
        let line = format!("build p.pas -O0 --emit ir -o p.ir --target {target}");
        assert_eq!(warnings(&folder, &line), [""; 0], "{target}");
    }
}

#[test]
fn two_handlers_may_interrupt_each_other() {
    let source = "program p; var q: ^integer;
        procedure grow; begin new(q) end;
        procedure one; interrupt 'irq'; begin grow end;
        procedure other; interrupt 'nmi'; begin new(q) end;
        begin end.";
    let found = warnings(&Folder::new().with("p.pas", source), "build p.pas");
    let first =
        "p.pas:2: the interrupt handler `one` uses the heap, in `grow`, and so does `other`";
    assert!(found.len() == 2 && found[0].contains(first), "{found:?}");
}

#[test]
fn a_handler_whose_code_is_kept_cannot_preserve_the_scratch_variables() {
    let folder = program("str(n, s)", "str(k, t)");
    folder.succeeds("compile p.pas --no-source --target 68000");
    assert_eq!(warnings(&folder, "link p.o"), [""; 0]);
    let found = warnings(&folder, "link p.o --keep-code");
    let tells = |it: &String| it.contains("scratch variables") && it.contains("`--keep-code`");
    assert!(found.len() == 1 && tells(&found[0]), "{found:?}");
}
