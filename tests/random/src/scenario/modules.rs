//! Puts the scopes together as the files of a program.

use std::collections::BTreeSet;

use super::Writer;
use super::handlers::Handler;
use super::model::Code;
use super::scopes::Scope;
use crate::case::{Form, Source};
use crate::generator::text::{Lines, enclosed};

fn words(lines: &[String]) -> impl Iterator<Item = String> {
    lines.iter().flat_map(|it| it.split(|c: char| !c.is_ascii_alphanumeric())).map(String::from)
}

impl Writer {
    /// The program's files, each after those that it uses, and the statements of them all.
    pub(super) fn sources(&mut self, body: Code, forms: &[Form]) -> (Vec<Source>, Code) {
        let (mut sources, mut statements) = (Vec::new(), Vec::new());
        let (mut body, mut mentioned) = (Some(body), BTreeSet::new());
        if self.style.handler == Some(Handler::Linked) {
            sources.push(Source::new("serve.s", &self.linked_handler(), Form::Source));
        }
        while let Some(mut scope) = self.scopes.pop() {
            let level = self.scopes.len();
            let prologue = std::mem::take(&mut scope.prologue);
            let is_program = body.is_some();
            let code = Code::sequence(prologue.into_iter().chain(body.take()));
            let mut lines = match is_program {
                true => scope.declarative_part(),
                false => parts_of_unit(&scope, &mentioned),
            };
            lines.extend(enclosed("begin", code.lines.clone(), "end."));
            mentioned.extend(words(&lines));
            let types = if level == 0 { self.type_definitions(&mut mentioned) } else { Vec::new() };
            let name = if is_program { "main".into() } else { format!("u{level}") };
            let lines = [self.opening(&name, level, is_program), types, lines].concat();
            sources.insert(0, Source::new(&format!("{name}.pas"), &lines, forms[level]));
            statements.insert(0, code);
        }
        (sources, Code::sequence(statements))
    }

    fn opening(&self, name: &str, level: usize, is_program: bool) -> Lines {
        let options = match self.dialect.name {
            "modern" => "{$Q-}".into(),
            dialect => format!("(*$dialect {dialect}*)"),
        };
        let heading = match is_program {
            true => format!("program {name}(input, output);"),
            false => format!("unit {name}; interface"),
        };
        let units: Vec<_> = (0..level).map(|unit| format!("u{unit}")).collect();
        let uses = (level > 0).then(|| format!("uses {};", units.join(", ")));
        [options, heading].into_iter().chain(uses).collect()
    }

    /// Only those that are used.
    fn type_definitions(&self, mentioned: &mut BTreeSet<String>) -> Lines {
        let mut lines = Lines::new();
        for (name, definition) in self.definitions.iter().rev() {
            if mentioned.contains(name) {
                lines.insert(0, format!("type {name} = {definition}"));
                mentioned.extend(words(&lines[..1]));
            }
        }
        lines
    }
}

/// It exports its variables, and the routines that later modules mention.
fn parts_of_unit(scope: &Scope, mentioned: &BTreeSet<String>) -> Lines {
    let exported = scope.routines.iter().filter(|it| mentioned.contains(&it.name));
    let mut lines = scope.declarations.clone();
    lines.extend(exported.map(|it| it.heading.clone()));
    lines.push("implementation".into());
    lines.extend(scope.routines.iter().flat_map(|it| it.lines()));
    lines
}
