//! Objects that are optimised together, and what Pascal may assume of the code beside it.

use crate::separate::{PRINTED, SHAPES, project};
use crate::{CPUS, Folder, files_under, project_text};

#[test]
fn linked_objects_are_the_image_that_build_makes() {
    let folder = project();
    for cpu in CPUS {
        let flags = format!("--target {cpu} -Os --checks off");
        folder.compile_all(&flags);
        folder.succeeds(&format!("build main.pas -o built {flags}"));
        folder.succeeds("link scale.o main.o shapes.o -o linked");
        assert_eq!(folder.read("linked"), folder.read("built"), "{cpu}");
    }
}

#[test]
fn that_holds_in_every_dialect() {
    for dialect in ["modern", "motorola", "lucidata", "aim65", "cromemco", "rc8000"] {
        let mut files = files_under(format!("samples/{dialect}")).into_iter();
        let source = files.find(|path| path.extension().is_some_and(|it| it == "pas")).unwrap();
        let folder = Folder::new().with("sample.pas", std::fs::read(source).unwrap());
        let flags = format!("--dialect {dialect} --target 68000 -O0");
        folder.succeeds(&format!("compile sample.pas {flags}"));
        folder.succeeds(&format!("build sample.pas -o built {flags}"));
        folder.remove("sample.pas");
        folder.succeeds("link sample.o -o linked");
        assert_eq!(folder.read("linked"), folder.read("built"), "{dialect}");
    }
}

#[test]
fn an_object_carries_its_includes_and_options_but_no_comment() {
    let program = "program main; { private note }
        const raw = {$BINARY raw.dat};
        var n: 1..2;
        begin (* another
          private note *) write(raw, {$I size.inc}); // and a private note
          n := 2; n := n + 1
        end.";
    let folder = Folder::new()
        .with("main.pas", program)
        .with("raw.dat", "{kept}")
        .with("size.inc", "{$IFDEF BIG} 9 {$ELSE} 1 {$ENDIF} { a private note }");
    folder.succeeds("compile main.pas -D big");
    folder.succeeds("build main.pas -D big -o built");
    ["main.pas", "raw.dat", "size.inc"].into_iter().for_each(|name| folder.remove(name));
    assert!(!String::from_utf8_lossy(&folder.read("main.o")).contains("private note"));
    folder.succeeds("link main.o -o linked");
    assert_eq!(folder.read("linked"), folder.read("built"));
    let answer = folder.ask("run main.o", "");
    assert_eq!(answer.output, "{kept}9");
    assert!(answer.errors.starts_with("main.pas:6: run-time error"), "{answer:?}");
}

#[test]
fn pascal_that_is_withheld_or_cannot_be_read_gives_way_to_the_ir() {
    let statement = "b.width * b.height";
    let folder = project();
    folder.compile_all("");
    let kept = folder.succeeds("run main.o shapes.o scale.o --keep-code --stats").figure("bytes");
    let is_merged = |folder: &Folder| {
        let linked = folder.succeeds("run main.o shapes.o scale.o --stats");
        linked.output == PRINTED && linked.figure("bytes") < kept
    };
    let folder = folder.patch("shapes.o", statement, "b.width ? b.height");
    assert!(is_merged(&folder));
    let folder = folder.patch("shapes.o", "crosspas source 1", "crosspas source 9");
    assert!(is_merged(&folder));
    folder.succeeds("compile shapes.pas --no-source");
    assert!(!String::from_utf8_lossy(&folder.read("shapes.o")).contains(statement));
    assert!(is_merged(&folder));
}

#[test]
fn ir_that_cannot_be_read_is_ignored() {
    for (old, new) in [("crosspas ir 2", "crosspas ir 9"), ("@shapes.area", "?shapes.area")] {
        let folder = project();
        folder.compile_all("--no-source");
        let merged = folder.succeeds("run main.o shapes.o scale.o --stats");
        let folder = folder.patch("shapes.o", old, new);
        let kept = folder.succeeds("run main.o shapes.o scale.o --stats");
        assert_eq!(kept.output, PRINTED);
        assert!(kept.figure("bytes") > merged.figure("bytes"));
    }
}

#[test]
fn the_allocator_is_the_simplest_that_serves_every_module() {
    let cells = "unit cells; interface type cell = ^longint; procedure make(var c: cell);
        implementation procedure make(var c: cell); begin new(c); c^ := 5 end; end.";
    for (statements, is_general) in
        [("", false), ("dispose(a);", false), ("new(line); dispose(line);", true)]
    {
        let main = format!(
            "program main; uses cells; type row = array[1..80] of char; var a, b: cell; line: ^row;
            begin make(a); {statements} make(b); make(a); a^ := 6; write(a^, b^) end."
        );
        let folder = Folder::new().with("main.pas", main).with("cells.pas", cells);
        folder.succeeds("compile cells.pas");
        folder.succeeds("compile main.pas");
        assert_eq!(folder.succeeds("run main.o cells.o --verify --map map").output, "65");
        let map = folder.text("map");
        assert_eq!(map.contains("__heap.quick"), is_general, "{map}");
    }
}

/// A benchmark as a unit with all its declarations, and a program with its statements.
fn split(name: &str) -> Folder {
    let whole = project_text(&format!("benches/programs/{name}.pas"));
    let (heading, rest) = whole.split_once("(output);\n").unwrap();
    let (declarations, statements) = rest.rsplit_once("\nbegin\n").unwrap();
    let is_heading = |line: &&str| line.starts_with("procedure") || line.starts_with("function");
    let first = declarations.lines().find(is_heading).unwrap();
    let (data, routines) = declarations.split_at(declarations.find(first).unwrap());
    let headings: String = routines.lines().filter(is_heading).collect();
    let unit = format!("unit part; interface {data} {headings} implementation {routines} end.");
    let main = format!("{heading}; uses part; var i, j: integer; begin {statements}");
    Folder::new().with("part.pas", unit).with("main.pas", main).with("whole.pas", &whole)
}

/// `whole` is the one file with any assembly, and `parts` the objects that it was split into.
#[track_caller]
fn assert_as_good(folder: &Folder, whole: &str, parts: &str) {
    let [whole, linked] = [whole, parts].map(|it| folder.succeeds(&format!("run {it} --stats")));
    assert_eq!(linked.output, whole.output);
    for figure in ["bytes", "cycles"] {
        let is_close = linked.figure(figure) * 100 <= whole.figure(figure) * 102;
        assert!(is_close, "{parts}: {linked:?} {whole:?}");
    }
}

#[test]
fn a_program_split_into_units_is_within_two_per_cent_of_one_file() {
    for name in ["tree", "matrix"] {
        let folder = split(name);
        for cpu in CPUS {
            folder.succeeds(&format!("compile part.pas --target {cpu}"));
            folder.succeeds(&format!("compile main.pas --target {cpu}"));
            for parts in ["main.o part.o", "main.pas part.o"] {
                assert_as_good(&folder, &format!("whole.pas --target {cpu}"), parts);
            }
        }
    }
}

const TYPES: &str = "type row = array[1..40] of integer; link = ^integer;";
const VARIABLES: &str = "var a, b: row; i, sum: integer; p: link;";
const DOT: &str = "procedure dot(x: row; var y: row; var sum: integer)";
const DOT_BLOCK: &str =
    "var i: integer; begin for i := 1 to 40 do sum := sum + half(x[i]) * y[i] end;";
const HALF: &str = "function half(n: integer): integer";
const HALF_BLOCK: &str = "begin half := n div 2 end;";
const STATEMENTS: &str = "for i := 1 to 40 do begin a[i] := i; b[i] := 3 end;
    sum := 0; for i := 1 to 5 do dot(a, b, sum); new(p); p^ := sum; write(p^:1)";

#[test]
fn two_per_cent_holds_whatever_the_modules_do() {
    for (flags, declaration, statement) in [
        ("", "", ""),
        ("", "type raw = ^byte;", "write(raw(p)^)"),
        ("", "", "p := @i; write(p^)"),
        ("", "", "asm nop end"),
        ("idle.s", "procedure idle; external;", "idle"),
        ("--checks full", "", ""),
    ] {
        let body = format!("{VARIABLES} {declaration} begin {STATEMENTS}; {statement} end.");
        let routines = format!("{HALF}; {HALF_BLOCK} {DOT}; {DOT_BLOCK}");
        let unit = |name, uses, heading, block| {
            format!(
                "unit {name}; interface {uses} {heading}; implementation {heading}; {block} end."
            )
        };
        let folder = Folder::new()
            .with("idle.s", " xdef idle\nidle: rts\n")
            .with("whole.pas", format!("program whole; {TYPES} {routines} {body}"))
            .with("low.pas", unit("low", "", HALF, HALF_BLOCK))
            .with("high.pas", unit("high", &format!("uses low; {TYPES}"), DOT, DOT_BLOCK))
            .with("main.pas", format!("program main; uses high; {body}"));
        for cpu in CPUS {
            let (flags, checks) = (format!("{flags} --target {cpu}"), flags.replace("idle.s", ""));
            for name in ["low", "high", "main"] {
                folder.succeeds(&format!("compile {name}.pas {checks} --target {cpu}"));
            }
            let parts = format!("main.o high.o low.o {flags}");
            assert_as_good(&folder, &format!("whole.pas {flags}"), &parts);
        }
    }
}

#[test]
fn two_per_cent_holds_for_subprograms() {
    let (data, half) = (format!("{TYPES} {VARIABLES}"), format!("{HALF}; {HALF_BLOCK}"));
    let (dot, body) = (format!("{DOT}; {DOT_BLOCK}"), format!("begin {STATEMENTS} end."));
    let last = dot.trim_end_matches(';');
    let folder = Folder::new()
        .with("whole.pas", format!("program whole(output); {data} {half} {dot} {body}"))
        .with("main.pas", format!("program main(output); {data} {half} {DOT}; forward; {body}"))
        .with("part.pas", format!("subprogram part(output); {data} {HALF}; forward; {last}."));
    for cpu in CPUS {
        let flags = format!("--dialect motorola --target {cpu}");
        folder.succeeds(&format!("compile main.pas {flags}"));
        folder.succeeds(&format!("compile part.pas {flags}"));
        assert_as_good(&folder, &format!("whole.pas {flags}"), "main.o part.o");
    }
}

#[test]
fn assembly_that_sees_no_pointer_costs_the_pascal_nothing() {
    let folder = split("matrix").with("idle.s", " xdef idle\nidle: rts\n");
    assert_as_good(&folder, "whole.pas", "main.pas idle.s");
}

/// Each program reaches one byte as two types, in a way that only the assembly knows of.
#[test]
fn assembly_may_overlay_whatever_it_is_given() {
    let same = " xdef same\nsame: tfr x,d\n rts\n";
    let both = " xdef both\n xref kind.named,kind.cell
both: ldu #kind.cell\n jmp kind.named\n";
    let unit = "unit kind; interface type words = ^word; bytes = ^byte; var cell: word;
        function through(w: words; b: bytes): word; function named(var w: word; var b: byte): word;
        implementation
        function through; begin w^ := 0; b^ := 7; through := w^ end;
        function named; begin w := 0; b := 7; named := w end; end.";
    for (assembly, program) in [
        (
            same,
            "function same(w: words): bytes; external;
            var w: words; begin new(w); write(through(w, same(w))) end.",
        ),
        (
            both,
            "function both(var w: word; var b: byte): word; external;
            var b: byte; begin write(both(cell, b)) end.",
        ),
    ] {
        let folder = Folder::new().with("kind.pas", unit).with("glue.s", assembly);
        let folder = folder.with("main.pas", format!("program main; uses kind; {program}"));
        assert_eq!(folder.succeeds("run main.pas glue.s --verify").output, "1792", "{program}");
    }
}

/// Each program does one thing that few do, and that the unit cannot know of when it is compiled.
#[test]
fn a_unit_suits_a_program_that_overlays_types_or_leaves_by_goto() {
    let unit = "unit kind; interface type words = ^word; bytes = ^byte;
        function through(w: words; b: bytes): word;
        function named(var w: word; var b: byte): word;
        procedure around(procedure p);
        implementation
        function through; begin w^ := 0; b^ := 7; through := w^ end;
        function named; begin w := 0; b := 7; named := w end;
        procedure around; begin p; write('lost') end; end.";
    for program in [
        "var w: words; begin new(w); write(through(w, bytes(w))) end.",
        "var r: record case boolean of true: (w: word); false: (b: byte) end;
         begin write(named(r.w, r.b)) end.",
        "procedure outer; label 1; procedure leave; begin goto 1 end;
         begin around(leave); 1: write(7) end; begin outer end.",
    ] {
        let folder = Folder::new().with("kind.pas", unit);
        let folder = folder.with("main.pas", format!("program main; uses kind; {program}"));
        for flags in ["", "--no-source"] {
            folder.succeeds(&format!("compile kind.pas --target 6502 {flags}"));
            folder.succeeds("compile main.pas --target 6502");
            assert_eq!(folder.succeeds("run main.o kind.o --verify").output, "7", "{program}");
        }
    }
}

#[test]
fn the_lines_of_an_object_are_quoted_while_its_source_is_unchanged() {
    let folder = project();
    folder.compile_all("-O0");
    let shown =
        |folder: &Folder| folder.succeeds("build main.o shapes.o scale.o --emit asm -o -").output;
    assert!(shown(&folder).contains("area := b.width * b.height"));
    let folder =
        folder.with("shapes.pas", SHAPES.replace("b.width * b.height", "b.width * b.width"));
    let text = shown(&folder);
    assert!(!text.contains("area := ") && text.contains("factor := 10"), "{text}");
}

#[test]
fn modules_of_one_name_keep_their_private_routines_and_variables_apart() {
    let main = "program sort; var k: integer; procedure other; external name 'SYMBOL';
        procedure swap; begin write('mine', k:1) end;
        begin k := 1; other; swap end.";
    let subprogram = "{$dialect motorola} subprogram part(output);
        procedure sort; var k: integer; procedure swap; begin write('its', k:1) end;
        begin k := 2; swap end.";
    let unit = "unit sort; interface procedure start; implementation var k: integer;
        procedure swap; begin write('its', k:1) end;
        procedure start; begin k := 2; swap end; end.";
    for (symbol, part) in [("sort", subprogram), ("sort.start", unit)] {
        let folder = Folder::new().with("main.pas", main.replace("SYMBOL", symbol));
        let folder = folder.with("part.pas", part);
        folder.succeeds("compile main.pas");
        folder.succeeds("compile part.pas");
        for files in ["main.pas part.pas", "main.o part.o", "main.pas part.o"] {
            let printed = folder.succeeds(&format!("run {files} --verify")).output;
            assert_eq!(printed, "its2mine1", "{symbol}: {files}");
        }
    }
}

#[test]
fn the_order_of_the_inputs_is_not_that_of_initialisation() {
    let unit = |name, uses| {
        format!("unit {name}; interface implementation {uses} begin write('{name}') end.")
    };
    let folder = Folder::new()
        .with("main.pas", "program main; uses a, c; begin end.")
        .with("a.pas", unit("a", "uses b;"))
        .with("b.pas", unit("b", ""))
        .with("c.pas", unit("c", ""));
    for files in ["main.pas", "c.pas main.pas", "c.pas a.pas b.pas main.pas"] {
        assert_eq!(folder.succeeds(&format!("run {files}")).output, "bac", "{files}");
    }
}

#[test]
fn full_checks_let_assembly_set_the_variables_that_it_names() {
    let main = "program main; uses kind; procedure give; external;
        begin give; write(given); write(unset) end.";
    let folder = Folder::new()
        .with("main.pas", main)
        .with("kind.pas", "unit kind; interface var given, unset: integer; implementation end.")
        .with("glue.s", " xdef give\n xref kind.given\ngive: ldd #5\n std kind.given\n rts\n");
    let answer = folder.ask("run main.pas glue.s --checks full", "");
    assert_eq!(answer.output, "5");
    assert!(answer.errors.contains("variable has no value"), "{answer:?}");
}
