//! Source as people have it; directives; and modules that use one another.

use crate::{check, input, iso, messages, no_includes};
use crosspas_frontend::tree::{StatementKind, Storage};
use crosspas_frontend::{Extent, Frontend, Heading, Options, heading};
use crosspas_ir::Target;

fn lowered(source: impl AsRef<[u8]>, options: &Options) -> String {
    let (frontend, checked) = check(source, options);
    let module = checked.module.unwrap_or_else(|| panic!("{:?}", messages(&checked)));
    frontend.lower(&[module], Extent::Part).to_string()
}

#[test]
fn every_form_of_a_file_gives_the_same_code() {
    let source = "program p(output); { déjà }\nvar a: ^char; s: set of char;\nbegin\n new(a);\n s := [a^];\n write('É')\nend.\n";
    let latin1 = source.chars().map(|c| c as u8).collect();
    let utf16 =
        "\u{feff}".encode_utf16().chain(source.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let texts = [
        source.replace('\n', "\r\n") + "\x1a",
        source.replace('\n', "\r") + "\0\0\0",
        source.replace('\n', "\n\x0c").replace(' ', "\t"),
        format!("\u{feff}{}", source.trim_end()),
        source.to_uppercase(),
        source.replace('^', "↑"),
        source.replace('^', "@").replace('[', "(.").replace(']', ".)").replace('{', "(*"),
    ];
    for form in texts.map(String::into_bytes).into_iter().chain([latin1, utf16]) {
        assert_eq!(lowered(&form, &iso()), lowered(source, &iso()), "{form:?}");
    }
}

#[test]
fn conditionals_choose_text() {
    let source = "program p; {$DEFINE b} {$UNDEF c} begin
        {$IFDEF a} {$IFNDEF b} halt(1) {$ELSE} halt(2) {$ENDIF}
        {$ELSE} {$IFDEF b} ' ? {$I missing}
        {$ELSE} {$DEFINE c} {$ENDIF} {$ENDIF} {$IFDEF c} ; halt(3) {$ENDIF} end.";
    let options = Options { defines: vec!["A".into(), "C".into()], ..Options::default() };
    assert_eq!(lowered(source, &options), lowered("program p; begin\nhalt(2)\n\nend.", &options));
}

#[test]
fn broken_directives_are_one_error() {
    for (directive, words) in [
        ("{$IFDEF a}", "no `{$ENDIF}`"),
        ("{$ENDIF}", "no `{$IFDEF}`"),
        ("{$IFDEF a} {$ELSE} {$ELSE}", "no `{$IFDEF}`"),
        ("{$IFDEF}", "name of a symbol"),
        ("{$IF a}", "only conditionals"),
        ("{$I lost.inc}", "cannot include `lost.inc`: there is no such file"),
    ] {
        let (_, checked) = check(format!("program p; begin {directive}"), &Options::default());
        assert!(matches!(messages(&checked)[..], [only] if only.contains(words)), "{directive}");
    }
}

#[test]
fn switches_apply_from_the_next_statement() {
    let (frontend, checked) =
        check("program p; begin halt; {$R-} halt; {$r+,q-} halt end.", &Options::default());
    let tree = &frontend.tree;
    let body = tree[tree[checked.module.unwrap()].body].body.as_ref().unwrap();
    let StatementKind::Sequence(statements) = &body.kind else { panic!("{body:?}") };
    let switches: Vec<_> = statements.iter().map(|s| (s.checks.range, s.checks.overflow)).collect();
    assert_eq!(switches, [(true, true), (false, true), (true, false)]);
}

#[test]
fn an_error_in_an_included_file_names_that_file() {
    let mut frontend = Frontend::new(Target::M6809);
    let main = input("main.pas", "program p; {$I 'part.inc'} begin end.");
    let mut includes =
        |name: &str, from: &str| Ok(input(&format!("{from}/{name}"), "\nvar v: lost;"));
    let checked = frontend.check(&main, &Options::default(), &mut includes);
    let place = frontend.sources.locate(checked.diagnostics[0].span);
    assert_eq!((place.file, place.line), ("main.pas/part.inc", 2));
}

const COUNTER: &str = "unit Counter; interface var count: byte; procedure step(by: byte);
    implementation var hidden: byte; procedure step; begin hidden := by; count := hidden end; end.";

#[test]
fn a_unit_exports_only_its_interface() {
    let mut frontend = Frontend::new(Target::M6809);
    let mut check =
        |source| frontend.check(&input("test.pas", source), &Options::default(), &mut no_includes);
    let unit = check(COUNTER).module.unwrap();
    let checked = check("program p; uses counter; begin step(count); hidden := 0 end.");
    assert_eq!(messages(&checked), ["`hidden` is not declared"]);
    let tree = &frontend.tree;
    let storage: Vec<_> =
        tree[unit].variables.iter().map(|&variable| tree[variable].storage.clone()).collect();
    let global =
        |symbol: &str, exported| Storage::Static { symbol: symbol.into(), initial: None, exported };
    assert_eq!(storage, [global("counter.count", true), global("counter.hidden", false)]);
}

#[test]
fn programs_cannot_use_library_units() {
    let mut frontend = Frontend::new(Target::M6809);
    let library = Options { library: true, ..Options::default() };
    assert!(
        frontend.check(&input("counter.pas", COUNTER), &library, &mut no_includes).module.is_some()
    );
    let program = input("test.pas", "program p; uses counter; begin end.");
    let checked = frontend.check(&program, &Options::default(), &mut no_includes);
    assert_eq!(messages(&checked), ["there is no unit called `counter`"]);
}

#[test]
fn a_heading_lists_the_units_of_both_parts() {
    let unit = input("test.pas", "unit U; interface uses A, b; implementation uses c; end.");
    let expected = Heading {
        name: "u".into(),
        is_unit: true,
        uses: ["a", "b", "c"].map(String::from).into(),
        unit_files: Vec::new(),
    };
    assert_eq!(heading(&unit, &Options::default(), &mut no_includes), Some(expected));
}
