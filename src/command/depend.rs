//! `--depend`: a rule that GNU make reads as it was meant, whatever the files are called.

use anyhow::{Result, bail};

/// With one of these in a name, make takes it as a pattern for the files that exist.
const WILDCARDS: [char; 3] = ['*', '?', '['];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Target,
    Prerequisite,
}

/// Each input but the first has an empty rule too, so that make goes on when one has been removed.
pub fn rule(target: &str, inputs: &[&str]) -> Result<String> {
    for name in inputs.iter().chain([&target]) {
        if let Some(cause) = obstacle(name) {
            bail!("--depend cannot name {name:?} in a rule, since make misreads {cause}");
        }
    }
    let needed: Vec<_> = inputs.iter().map(|name| escaped(name, Side::Prerequisite)).collect();
    let empty_rule = |name: &&str| format!("{}:\n", escaped(name, Side::Target));
    let empty_rules: String = inputs.iter().skip(1).map(empty_rule).collect();
    Ok(format!("{}: {}\n{empty_rules}", escaped(target, Side::Target), needed.join(" ")))
}

/// What a name has that there is no sure way to escape.
fn obstacle(name: &str) -> Option<&'static str> {
    // This is the name that make goes by.
    let name = name.trim_start_matches("./");
    let is_special = |rest: &str| {
        !rest.is_empty() && rest.chars().all(|it| it.is_ascii_uppercase() || it == '_')
    };
    let escapes = |rest: &str| rest.is_empty() || rest.starts_with([' ', '#', ':', '%', '|', '=']);
    let has_wildcard = name.contains(WILDCARDS);
    Some(if name.contains(';') {
        "a `;`"
    } else if name.contains(char::is_control) {
        "a tab, a line break or another control character"
    } else if name.contains(char::REPLACEMENT_CHARACTER) {
        "what stands for bytes that are not UTF-8"
    } else if name.match_indices('\\').any(|(at, _)| has_wildcard || escapes(&name[at + 1..])) {
        "a `\\` at the end, or together with a character that needs one"
    } else if has_wildcard && name.contains('%') {
        "a `%` together with a wildcard"
    } else if name.ends_with([')', ' ']) {
        "a `)` or a blank at the end"
    } else if name.starts_with('~') {
        "a `~` at the start"
    } else if name.strip_prefix('.').is_some_and(is_special)
        || ["define", "undefine"].contains(&name)
    {
        "a word of its own language"
    } else {
        return None;
    })
}

fn escaped(name: &str, side: Side) -> String {
    let mut text = String::new();
    for (at, character) in name.char_indices() {
        match (character, side) {
            ('$', _) => text += "$$",
            // It must not show until make has decided that the line is no assignment.
            ('=', _) => text += "$(strip =)",
            // `&:` groups targets.
            ('&', Side::Target) if at + 1 == name.len() => text += "& ",
            (' ' | '#' | ':' | '*' | '?' | '[', _)
            | ('%', Side::Target)
            | ('|', Side::Prerequisite) => text.extend(['\\', character]),
            _ => text.push(character),
        }
    }
    text
}
