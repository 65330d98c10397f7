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
