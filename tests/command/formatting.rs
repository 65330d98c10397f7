//! `crosspas fmt`.

use std::fs;
use std::path::Path;

use crosspas_backends::generator;
use crosspas_frontend::format::{LetterCase, Style, format};
use crosspas_frontend::{Dialect, Extent, Frontend, Input, Options, SourceMap, decode};
use crosspas_linker::Cpu;

use crate::{Folder, files_under};

const TIDY: &str = "unit shapes;
interface
uses tools;
type
  shape = record
    { Where it is. }
    x, y: integer;
    case round: boolean of
      true: (radius: integer);
      false: (
        width: integer;
        height: integer
      )
  end;
function area(var s: shape;
  scale: integer): integer;
implementation
procedure beep; external;
function area;
label 1;
var a: integer;
  procedure inner;
  asm
 lda #1 ; sta Area
        .Loop: nop   { END }
  end;
begin
  with s do
    if round then
      a := 3 * radius
        * radius
    else if width = 0 then begin
      goto 1
      // Nothing more.
    end
    else
    begin
      case x of
        1, 2:
          inner;
        3: repeat
          beep
        until a > 0
      else
        a := 0
      end
    end;
  {$IFDEF WIDE}
  while a > 9 do begin
  {$ELSE}
  for a := 1 to 2 do begin
  {$ENDIF}
    beep
  end;
  1: if a > 0
    then area := a
    else area := 0
end;
end.
";

fn flattened(text: &str) -> String {
    let is_assembly = |line: &str| ["lda", "nop"].iter().any(|it| line.contains(it));
    let flat =
        |line: &str| if is_assembly(line) { line.into() } else { format!("\t{} ", line.trim()) };
    let lines = text.lines().map(|line| {
        if line.contains("//") || line.ends_with("asm") { line.trim().into() } else { flat(line) }
    });
    lines.map(|line: String| line + "\n").collect()
}

#[test]
fn a_source_is_indented_in_place_and_then_passes_the_check() {
    let folder = Folder::new().with("a.pas", flattened(TIDY));
    folder.fails("fmt --check hello.pas a.pas", 1, "a.pas:1: this is not formatted");
    assert_eq!(folder.succeeds("fmt a.pas -o -").output, TIDY);
    assert_eq!(folder.ask("fmt -", &flattened(TIDY)).output, TIDY);
    assert_eq!(folder.text("a.pas"), flattened(TIDY));
    folder.succeeds("fmt a.pas hello.pas");
    assert_eq!(folder.text("a.pas"), TIDY);
    folder.succeeds("fmt --check hello.pas a.pas");
}

#[test]
fn a_listing_has_numbers_and_marks_and_only_keywords_change_case() {
    let source = "program p;\nvar value, asm: char;\nbegin\nrepeat\n\nvalue := 'end' { if }\nuntil true\nend.";
    let folder = Folder::new().with("p.pas", source);
    let line = "fmt p.pas --keywords upper --indent 3 --line-numbers --block-marks";
    let listed = [
        "    1  PROGRAM p;",
        "    2  VAR value, asm: char;",
        "    3  BEGIN",
        "    4  !  REPEAT",
        "    5  !  !",
        "    6  !  !  value := 'end' { if }",
        "    7  !  UNTIL true",
        "    8  END.",
    ];
    assert_eq!(Vec::from_iter(folder.succeeds(line).output.lines()), listed);
    assert_eq!(folder.text("p.pas"), source);
}

#[test]
fn the_encoding_the_line_ends_and_the_padding_are_kept() {
    let (before, after) =
        ("program p;\r\n begin { é }\r\nend.\r\n", "program p;\r\nbegin { é }\r\nend.\r\n");
    let forms: [fn(&str) -> Vec<u8>; 3] = [
        |text| format!("\u{FEFF}{text}").into(),
        |text| text.chars().map(|it| it as u8).chain([0x1A, 0]).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for encode in forms {
        let folder = Folder::new().with("p.pas", encode(before));
        folder.succeeds("fmt p.pas");
        assert_eq!(folder.read("p.pas"), encode(after));
    }
}

#[test]
fn a_broken_source_is_refused_and_no_file_is_changed() {
    let deep = format!("program p; begin {} end.", "if a then ".repeat(5000));
    for (source, complaint) in [
        ("program p;\n begin\n repeat\n end.", "this `repeat` has no `until`"),
        ("program p;\n begin { oops\n end.", "this comment is never closed"),
        ("program p;\n begin write('a) end.", "bad.pas:2"),
        (&deep, "nested past the limit"),
    ] {
        let folder = Folder::new().with("good.pas", " begin end").with("bad.pas", source);
        folder.fails("fmt good.pas bad.pas", 1, complaint);
        assert_eq!([folder.text("good.pas"), folder.text("bad.pas")], [" begin end", source]);
    }
}

/// What the compiler makes of a source: its complaints with their lines, or else its IR.
fn meaning(input: &Input, dialect: &'static Dialect) -> Result<String, Vec<(String, u32)>> {
    let mut frontend = Frontend::new(generator::target(Cpu::M6809));
    let mut includes = |name: &str, includer: &str| {
        let bytes = fs::read(Path::new(includer).with_file_name(name));
        Ok(Input { name: name.to_owned(), bytes: bytes.map_err(|cause| cause.to_string())? })
    };
    let checked = frontend.check(input, &Options { dialect, ..Options::default() }, &mut includes);
    let complaints = checked.diagnostics.iter();
    let complaints =
        complaints.map(|it| (it.message.to_lowercase(), frontend.sources.locate(it.span).line));
    let module = checked.module.ok_or_else(|| complaints.collect::<Vec<_>>())?;
    Ok(frontend.lower(&[module], Extent::Part).to_string())
}

/// The words of each line, comments included.
fn words(input: &Input) -> Vec<Vec<String>> {
    let text = decode(&input.bytes).to_ascii_lowercase();
    text.trim_end()
        .lines()
        .map(|line| line.split_whitespace().map(String::from).collect())
        .collect()
}

fn keeps_its_meaning_and_settles(path: &Path) -> bool {
    let in_folder = |dialect: &&&Dialect| path.iter().any(|folder| folder == dialect.name);
    let dialect = *Dialect::ALL.iter().find(in_folder).unwrap_or(&Dialect::ALL[0]);
    let name = path.display().to_string();
    let formatted = |input: &Input| {
        let style = Style { indent: Some(3), keywords: Some(LetterCase::Upper) };
        let result = format(input, dialect, style, &mut SourceMap::default()).ok()?;
        Some(Input { name: name.clone(), bytes: result.encoded_like(&input.bytes) })
    };
    let original = Input { name: name.clone(), bytes: fs::read(path).unwrap() };
    let Some(once) = formatted(&original) else {
        assert!(meaning(&original, dialect).is_err(), "{name} compiles but is refused");
        return false;
    };
    assert!(words(&once) == words(&original), "{name} has other words");
    assert!(meaning(&once, dialect) == meaning(&original, dialect), "{name} has another meaning");
    assert!(
        formatted(&once).is_some_and(|twice| twice.bytes == once.bytes),
        "{name} does not settle"
    );
    true
}

#[test]
fn every_source_in_the_project_keeps_its_meaning_and_settles_at_once() {
    let all =
        ["benches", "compiler", "rtlib", "samples", "tests"].into_iter().flat_map(files_under);
    let sources = all.filter(|path| path.extension().is_some_and(|it| it == "pas"));
    let check = || sources.filter(|path| keeps_its_meaning_and_settles(path)).count();
    let worker = std::thread::Builder::new().stack_size(crosspas::STACK_BYTES).spawn(check);
    assert!(worker.unwrap().join().unwrap() > 250);
}
