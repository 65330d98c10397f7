//! Units as objects: their interfaces, their IR, and what may not be linked with what.

use crate::{CPUS, Folder};

const MAIN: &str = "program main; uses shapes;
    var b: box;
    begin b.width := side; b.height := 7; write(greeting, area(b)) end.";
const SHAPES: &str = "unit shapes; interface
    const side = 6; greeting = 'it''s; ';
    type box = record width, height: integer end;
    function area(var b: box): integer;
    implementation uses scale;
    function area(var b: box): integer; begin area := b.width * b.height * factor end; end.";
const SCALE: &str = "unit scale; interface var factor: integer;
    implementation begin factor := 10 end.";
const PRINTED: &str = "it's; 420";

fn project() -> Folder {
    Folder::new().with("main.pas", MAIN).with("shapes.pas", SHAPES).with("scale.pas", SCALE)
}

impl Folder {
    fn compile_all(&self, flags: &str) {
        for name in ["scale", "shapes", "main"] {
            self.succeeds(&format!("compile {name}.pas {flags}"));
        }
    }

    /// Changes a text, wherever it is in a file, for another of the same length.
    fn patch(self, name: &str, old: &str, new: &str) -> Folder {
        let mut bytes = self.read(name);
        assert!(bytes.windows(old.len()).any(|found| found == old.as_bytes()));
        while let Some(at) = bytes.windows(old.len()).position(|found| found == old.as_bytes()) {
            bytes[at..][..old.len()].copy_from_slice(new.as_bytes());
        }
        self.with(name, bytes)
    }
}

#[test]
fn a_unit_is_used_and_initialised_without_its_source() {
    for cpu in CPUS {
        let folder = project();
        for name in ["scale", "shapes", "main"] {
            folder.succeeds(&format!("compile {name}.pas --target {cpu}"));
            if name != "main" {
                folder.remove(&format!("{name}.pas"));
            }
        }
        folder.succeeds("lib units.a shapes.o scale.o");
        for files in ["main.pas", "main.o shapes.o scale.o", "main.o units.a", "main.pas units.a"] {
            for flags in ["", "--keep-code"] {
                let line = format!("run {files} {flags} --target {cpu}");
                assert_eq!(folder.succeeds(&line).output, PRINTED, "{line}");
            }
        }
    }
}

#[test]
fn units_are_found_on_the_search_path_and_named_in_a_rule_for_make() {
    let folder = Folder::new().with("main.pas", MAIN).with("one/shapes.pas", SHAPES);
    let folder = folder.with("two/keep", "").with("scale.txt", SCALE);
    folder.succeeds("compile scale.txt -o two/scale.obj");
    folder.fails("run main.pas -I one", 1, "there is no unit called `scale`");
    assert_eq!(folder.succeeds("run main.pas -I one -I two").output, PRINTED);
    insta::assert_snapshot!(folder.succeeds("compile main.pas -I one -I two --depend -").output, @r"
    main.o: main.pas one/shapes.pas two/scale.obj
    one/shapes.pas:
    two/scale.obj:
    ");
}

#[test]
fn an_interface_holds_what_was_compiled_and_the_symbols_of_external_routines() {
    let unit = "unit port; interface {$I size.inc} procedure star;
        implementation procedure star; external name 'twinkle'; end.";
    let folder = Folder::new()
        .with("unit.txt", unit)
        .with("size.inc", "const size = {$IFDEF BIG} 9 {$ELSE} 1 {$ENDIF};")
        .with("main.pas", "program main; uses port; begin star; write(size) end.")
        .with("star.s", " xdef twinkle\ntwinkle: lda #'*'\n sta $FF00\n rts\n");
    folder.succeeds("compile unit.txt -D big -o port.o");
    folder.remove("size.inc");
    assert_eq!(folder.succeeds("run main.pas star.s").output, "*9");
}

#[test]
fn only_a_changed_interface_makes_its_users_stale() {
    let folder = project();
    folder.compile_all("");
    let reworded = SHAPES.replace("* factor", "+ factor").replace("const", "{ new }\n  const");
    let folder = folder.with("shapes.pas", reworded);
    folder.succeeds("compile shapes.pas");
    assert_eq!(folder.succeeds("run main.o shapes.o scale.o").output, "it's; 52");
    let folder = folder.with("shapes.pas", SHAPES.replace("side = 6", "side = 5"));
    folder.succeeds("compile shapes.pas");
    let stale = "main.o was compiled against another interface of the unit `shapes` than that in";
    folder.fails("link main.o shapes.o scale.o", 1, &format!("{stale} shapes.o"));
    folder.fails("build main.o shapes.pas", 1, &format!("{stale} shapes.pas"));
}

#[test]
fn modules_must_share_their_conventions() {
    let folder = project();
    folder.compile_all("");
    for (flags, ours, theirs) in [
        ("--target 6502", "is for the 6809", "is for the 6502"),
        ("--integer 32", "has a 16-bit `integer`", "has a 32-bit `integer`"),
        ("--real 64", "has a 32-bit `real`", "has a 64-bit `real`"),
        ("--checks full", "is compiled without `--checks full`", "is compiled with `--checks"),
    ] {
        folder.succeeds(&format!("compile scale.pas -o other.o {flags}"));
        folder.fails(
            "link main.o shapes.o other.o",
            1,
            &format!("main.o {ours}, but other.o {theirs}"),
        );
    }
    folder.remove("scale.pas");
    folder.fails(
        "compile shapes.pas --integer 32",
        1,
        "scale.o has a 16-bit `integer`, but shapes.pas",
    );
    folder.fails(
        "link main.o shapes.o scale.o scale.o",
        1,
        "both scale.o and scale.o are the unit",
    );
    let folder = folder.patch("scale.o", "runtime=1", "runtime=0");
    folder.fails("link main.o shapes.o scale.o", 1, "scale.o needs version 0 of the run-time");
}

#[test]
fn objects_are_optimised_together_as_they_were_compiled() {
    let folder = project();
    for cpu in CPUS {
        let flags = format!("--target {cpu} -Os --checks off");
        folder.compile_all(&flags);
        let whole = folder.succeeds(&format!("run main.pas --stats {flags}"));
        let linked = folder.succeeds("run main.o shapes.o scale.o --stats");
        for figure in ["bytes", "cycles"] {
            assert!(
                linked.figure(figure) * 100 <= whole.figure(figure) * 102,
                "{linked:?} {whole:?}"
            );
        }
    }
}

#[test]
fn ir_that_cannot_be_read_is_ignored() {
    for (old, new) in [("crosspas ir 1", "crosspas ir 9"), ("@shapes.area", "?shapes.area")] {
        let folder = project();
        folder.compile_all("");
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
        let map = String::from_utf8(folder.read("map")).unwrap();
        assert_eq!(map.contains("__heap.quick"), is_general, "{map}");
    }
}

/// A benchmark as a unit with all its declarations, and a program with its statements.
fn split(name: &str) -> Folder {
    let path = format!("{}/benches/programs/{name}.pas", env!("CARGO_MANIFEST_DIR"));
    let whole = std::fs::read_to_string(path).unwrap();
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

#[test]
fn a_program_split_into_units_is_within_two_per_cent_of_one_file() {
    for name in ["tree", "matrix"] {
        let folder = split(name);
        for cpu in CPUS {
            folder.succeeds(&format!("compile part.pas --target {cpu}"));
            folder.succeeds(&format!("compile main.pas --target {cpu}"));
            let whole = folder.succeeds(&format!("run whole.pas --stats --target {cpu}"));
            for files in ["main.o part.o", "main.pas part.o"] {
                let linked = folder.succeeds(&format!("run {files} --stats"));
                assert_eq!(linked.output, whole.output);
                for figure in ["bytes", "cycles"] {
                    let is_close = linked.figure(figure) * 100 <= whole.figure(figure) * 102;
                    assert!(is_close, "{name} on the {cpu}: {linked:?} {whole:?}");
                }
            }
        }
    }
}

/// Each program does one thing that the unit, if it were trusting, would assume that none does.
#[test]
fn a_unit_trusts_only_a_program_that_deserves_it() {
    let unit = "unit kind; interface type words = ^word; bytes = ^byte;
        function through(w: words; b: bytes): word;
        function named(var w: word; var b: byte): word;
        procedure around(procedure p);
        implementation
        function through; begin w^ := 0; b^ := 7; through := w^ end;
        function named; begin w := 0; b := 7; named := w end;
        procedure around; begin p; write('lost') end; end.";
    let folder = Folder::new().with("kind.pas", unit);
    folder.succeeds("compile kind.pas --target 6502");
    for program in [
        "var w: words; begin new(w); write(through(w, bytes(w))) end.",
        "var r: record case boolean of true: (w: word); false: (b: byte) end;
         begin write(named(r.w, r.b)) end.",
        "procedure outer; label 1; procedure leave; begin goto 1 end;
         begin around(leave); 1: write(7) end; begin outer end.",
    ] {
        std::fs::write(
            folder.0.path().join("main.pas"),
            format!("program main; uses kind; {program}"),
        )
        .unwrap();
        folder.succeeds("compile main.pas --target 6502");
        assert_eq!(folder.succeeds("run main.o kind.o --verify").output, "7", "{program}");
    }
}

#[test]
fn an_external_heading_must_match_the_pascal_that_defines_it() {
    let caller = |heading: &str| {
        format!(
            "program main;\nuses scale, shapes;\n{heading}; external name 'shapes.area';\nbegin end."
        )
    };
    let folder = project();
    folder.compile_all("");
    let folder = folder.with("main.pas", caller("function size(var b: box): integer"));
    folder.succeeds("build main.pas");
    let folder = folder.with("main.pas", caller("function size(b: box): integer"));
    let differs = "the heading of `shapes.area` at main.pas:3 differs from that at shapes.pas:4";
    folder.fails("build main.pas", 1, differs);
    folder.fails("build main.pas shapes.o", 1, &format!("{differs} (in shapes.o)"));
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
