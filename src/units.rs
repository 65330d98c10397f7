//! Finds the units that the sources use, and puts each source after those that it needs.

use crosspas_frontend::{Heading, Includes, Input, Options, heading};

pub struct Source {
    pub input: Input,
    /// None if it cannot be read; the checker will say why.
    heading: Option<Heading>,
    /// Whether it was asked for, rather than found.
    pub given: bool,
}

impl Source {
    pub fn unit_name(&self) -> Option<String> {
        self.heading
            .as_ref()
            .filter(|heading| heading.is_unit)
            .map(|heading| heading.name.to_lowercase())
    }
}

/// A unit that is not given is sought as `name.pas` beside its user. One that is missing, or is in
/// a cycle, is left for the checker to report.
pub fn gather(given: &[Input], options: &Options, includes: &mut Includes) -> Vec<Source> {
    let mut search =
        Search { options, includes, waiting: Vec::new(), met: Vec::new(), ordered: Vec::new() };
    search.waiting = given.iter().rev().map(|input| search.read(input.clone(), true)).collect();
    while let Some(source) = search.waiting.pop() {
        search.visit(source);
    }
    search.ordered
}

struct Search<'a, 'b> {
    options: &'a Options,
    includes: &'a mut Includes<'b>,
    /// The given sources that are still to be visited, last first.
    waiting: Vec<Source>,
    /// The units that have been visited or sought.
    met: Vec<String>,
    ordered: Vec<Source>,
}

impl Search<'_, '_> {
    fn read(&mut self, input: Input, given: bool) -> Source {
        Source { heading: heading(&input, self.options, self.includes), input, given }
    }

    fn visit(&mut self, source: Source) {
        self.met.extend(source.unit_name());
        for name in source.heading.iter().flat_map(|heading| &heading.uses) {
            if let Some(unit) = self.find(&name.to_lowercase(), &source.input.name) {
                self.visit(unit);
            }
        }
        self.ordered.push(source);
    }

    fn find(&mut self, name: &str, user: &str) -> Option<Source> {
        if self.met.iter().any(|met| met == name) {
            return None;
        }
        self.met.push(name.to_owned());
        let is_wanted = |source: &Source| source.unit_name().as_deref() == Some(name);
        if let Some(index) = self.waiting.iter().position(is_wanted) {
            return Some(self.waiting.remove(index));
        }
        let input = (self.includes)(&format!("{name}.pas"), user).ok()?;
        Some(self.read(input, false)).filter(|source| is_wanted(source) || source.heading.is_none())
    }
}
