//! A unit's interface as Pascal text, from which its users can be compiled without its source.

use crate::lexer::{self, Kind, Token};
use crate::names::Names;
use crate::report::Report;
use crate::{Checked, Frontend, Includes, Input, Options, SourceMap};

/// The words up to and including a semicolon that is outside parentheses.
type Clause<'a> = [&'a str];

impl Frontend {
    /// Checks the text that [`interface`] made. Its routines are defined elsewhere.
    pub fn check_interface(&mut self, input: &Input, options: &Options) -> Checked {
        self.environment.interface_only = true;
        let checked = self.check(input, options, &mut |_, _| Err("it is an interface".to_owned()));
        self.environment.interface_only = false;
        checked
    }
}

/// What users depend on of a unit that has no errors; none if it is not a unit. Comments and layout
/// leave no trace, and conditionals and includes have been obeyed. Of the implementation there
/// remain its `uses`, which a program must initialise, and any `external` for an exported routine.
pub fn interface(input: &Input, options: &Options, includes: &mut Includes) -> Option<String> {
    let (mut sources, mut names) = (SourceMap::default(), Names::default());
    let mut report = Report::new(options);
    let tokens = lexer::tokenise(input, options, includes, &mut sources, &mut names, &mut report);
    let spell = |token: &Token| match (token.kind, sources.text(token.span)) {
        // What `{$BINARY}` brought in is written out.
        (Kind::String(index), text) if text.starts_with(['{', '(']) => {
            let codes = tokens.strings[index as usize].iter().map(|code| format!("#{code}"));
            format!("''{}", codes.collect::<String>())
        }
        (_, text) => text.to_owned(),
    };
    let spelt = tokens.list.iter().filter(|token| token.kind != Kind::EndOfFile).map(spell);
    let spelt: Vec<String> = spelt.collect();
    let words: Vec<&str> = spelt.iter().map(String::as_str).collect();
    words.first().filter(|word| is(word, "unit"))?;
    let opens_implementation = |three: &[&str]| {
        (three[0] == ";" || is(three[0], "interface"))
            && is(three[1], "implementation")
            && ![":", ",", "="].contains(&three[2])
    };
    let (public, private) = words.split_at(words.windows(3).position(opens_implementation)? + 2);
    let (mut kept, private) = (clauses(public), clauses(private));
    let exported: Vec<&str> = kept.iter().filter_map(|clause| routine_name(clause)).collect();
    kept.extend(private.first().filter(|clause| is(clause[0], "uses")));
    let is_external = |word| is(word, "external") || is(word, "cexternal");
    for pair in private.windows(2).filter(|pair| is_external(pair[1][0])) {
        if routine_name(pair[0]).is_some_and(|name| exported.iter().any(|each| is(each, name))) {
            kept.extend(pair);
        }
    }
    let lines: String = kept.iter().map(|clause| clause.join(" ") + "\n").collect();
    let has_percent = |token: &Token| {
        matches!(token.kind, Kind::Identifier(_)) && sources.text(token.span).contains('%')
    };
    let option = if tokens.list.iter().any(has_percent) { "{$%+}\n" } else { "" };
    Some(format!("{option}{lines}end.\n"))
}

fn is(word: &str, wanted: &str) -> bool {
    word.eq_ignore_ascii_case(wanted)
}

fn clauses<'a, 'w>(words: &'a [&'w str]) -> Vec<&'a Clause<'w>> {
    let (mut found, mut start, mut depth) = (Vec::new(), 0, 0);
    for (index, &word) in words.iter().enumerate() {
        depth += i32::from(word == "(") - i32::from(word == ")");
        if (word == ";" && depth == 0) || index + 1 == words.len() {
            found.push(&words[start..=index]);
            start = index + 1;
        }
    }
    found
}

fn routine_name<'w>(clause: &Clause<'w>) -> Option<&'w str> {
    let keyword = clause.iter().position(|word| is(word, "procedure") || is(word, "function"))?;
    clause.get(keyword + 1).copied()
}
