//! How diagnostics look.

use crate::{check, iso};
use crosspas_frontend::Options;

fn rendered(source: &str, options: &Options) -> String {
    let (frontend, checked) = check(source, options);
    let messages: Vec<_> =
        checked.diagnostics.iter().map(|d| d.render(&frontend.sources, false)).collect();
    messages.join("\n\n")
}

#[test]
fn errors_of_meaning() {
    let source = "program meaning;
type point = record column, row: integer end;
var total: integer; p: point; total: real;
    count: integer;
begin
\tcuont := 1;
\tcount := p.colum;
\tcount := 1 / 2;
\twith p do writeln('é', rwo)
end.";
    insta::assert_snapshot!(rendered(source, &Options::default()));
}

#[test]
fn errors_of_syntax() {
    let source = "program syntax(output);
var i: integer;
begin
  i := $10
  writeln(“hello”);
  writeln('open);
  i := 2; { never closed
end.";
    insta::assert_snapshot!(rendered(source, &iso()));
}

#[test]
fn warnings() {
    let source = "program warnings;\nvar spare, i: byte;\nbegin\n  write(i);\n  i := 256\nend.";
    insta::assert_snapshot!(rendered(source, &Options::default()));
}

#[test]
fn an_empty_file() {
    insta::assert_snapshot!(rendered("", &Options::default()));
}

#[test]
fn a_habit_from_elsewhere_gets_one_error_with_advice() {
    let statements = [
        ("if i == 1 then", "a single `=`"),
        ("if i := 1 then", "equality is `=`"),
        ("if i != 1 then", "`<>`"),
        ("if (i > 1) && (i < 9) then", "`and`"),
        ("i += 1", "write it out"),
        ("i := 0x10", "starts with `$`"),
        ("write(.5)", "as in `0.5`"),
        ("write(1 + .5)", "as in `0.5`"),
        ("write('it's')", "written twice"),
        ("/* none */", "a comment goes between"),
        ("for i := 1 to 9 step 2 do", "counts in ones"),
        ("var j: integer;", "before the `begin`"),
        ("write(a(1))", "between `[` and `]`"),
        ("write(q.f)", "`^` after a pointer"),
    ];
    let declarations = [
        ("var label: integer", "is reserved"),
        ("var c: char; label: char", "is reserved"),
        ("var v: array [10] of char", "both its bounds"),
        ("procedure n(c: char, b: byte); begin end", "`;` comes between"),
        ("procedure n(const c: char); begin end", "no `const` parameters"),
        ("procedure n(s: string[9]); begin end", "only the name of a type"),
        ("procedure n(v: array [1..9] of char); begin end", "only the name of a type"),
        ("function n: ^char; begin end", "only the name of a type"),
        ("function n: byte; begin result := 1 end", "assigned to its name, `n`"),
    ];
    let variables = "type r = record f: char end; var i: integer; a: array [1..2] of char; q: ^r";
    let statements =
        statements.map(|(text, advice)| (format!("{variables}; begin {text}"), advice));
    let declarations = declarations.map(|(text, advice)| (format!("{text}; begin"), advice));
    for (text, advice) in statements.into_iter().chain(declarations) {
        let shown = rendered(&format!("program p; {text}\nend."), &Options::default());
        assert!(shown.contains(advice) && shown.matches("error:").count() == 1, "{shown}");
    }
}

#[test]
fn arithmetic_that_only_checks_keep_exact_is_reported_once_they_are_off() {
    let warnings = |checks, statement: &str| {
        let source = format!(
            "program p; var a, b: byte; w: word; n: longint; r: real;
             begin read(a, b, w, n, r); {statement} end."
        );
        let (_, checked) = check(source, &Options { checks, ..Options::default() });
        crate::messages(&checked).iter().filter(|message| message.contains("wraps")).count()
    };
    let differing = [
        "n := a * b",
        "r := sqr(a)",
        "write(a * 256 + b)",
        "w := a * b div 256",
        "if a * b > n then",
        "a := (not b) shr 4",
    ];
    for statement in differing {
        assert_eq!([warnings(true, statement), warnings(false, statement)], [0, 1], "{statement}");
    }
    for statement in ["w := a * b", "n := word(a) * b", "n := a * 100 + b", "write(hi(a * b))"] {
        assert_eq!(warnings(false, statement), 0, "{statement}");
    }
}
