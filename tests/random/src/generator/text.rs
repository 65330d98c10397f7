//! Lines of Pascal. Every statement ends in a semicolon and every body is compound, so any
//! statement can be left out.

use crosspas_ir::Range;

pub type Lines = Vec<String>;

pub fn indented(lines: Lines) -> Lines {
    lines.into_iter().map(|line| format!("  {line}")).collect()
}

pub fn enclosed(opening: impl Into<String>, body: Lines, closing: impl Into<String>) -> Lines {
    [vec![opening.into()], indented(body), vec![closing.into()]].concat()
}

/// A statement such as `while ... do` or `if ... then`, with its body.
pub fn governed(heading: impl AsRef<str>, body: Lines) -> Lines {
    enclosed(format!("{} begin", heading.as_ref()), body, "end;")
}

pub fn if_else(condition: &str, then: Lines, otherwise: Lines) -> Lines {
    let mut lines = enclosed(format!("if {condition} then begin"), then, "end else begin");
    lines.extend(indented(otherwise));
    lines.push("end;".into());
    lines
}

pub fn assignment(target: &str, value: &str) -> Lines {
    vec![format!("{target} := {value};")]
}

pub fn subrange(range: Range) -> String {
    if range.low == range.high { range.low.to_string() } else { range.to_string() }
}

/// A name with its arguments or parameters, if it has any.
pub fn applied(name: &str, items: &[String], separator: &str) -> String {
    if items.is_empty() { name.into() } else { format!("{name}({})", items.join(separator)) }
}
