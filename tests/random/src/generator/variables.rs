//! Declares variables, with code to set them at the start and to add them to the checksum at the end.

use crosspas_ir::Range;

use super::Generator;
use super::arithmetic::Number;
use super::blocks::Declaration;
use super::expressions::ordinal_of;
use super::scope::{Scope, Variable};
use super::text::{Lines, assignment, governed};
use super::types::{Class, Field, Kind, LONGINT, SMALLINT, Type, WORD, count};

impl Generator {
    /// A private variable of the block that is being written.
    pub(super) fn variable(&mut self, scope: &Scope, prefix: &str, ty: &Type) -> Variable {
        let name = self.name(prefix);
        let setup = self.initialise(&name, ty, &[]);
        let teardown = self.teardown(scope, &name, ty);
        self.declare_variable(&name, ty, setup, teardown);
        Variable { private: true, ..Variable::new(name, ty) }
    }

    /// One that other routines and pointers may reach. It may be a typed constant, which keeps its
    /// value from one call to the next.
    pub(super) fn shared_variable(&mut self, scope: &Scope, prefix: &str, ty: &Type) -> Variable {
        let constant = self.part(|this| {
            let is_wanted = this.style.has_typed_constants && this.dice.chance(40);
            let constant = is_wanted.then(|| this.typed_constant(scope, prefix, ty))??;
            Some(Variable { writable: !scope.is_pure && this.dice.chance(60), ..constant })
        });
        let variable = constant.unwrap_or_else(|| self.variable(scope, prefix, ty));
        Variable { private: false, home: Some(scope.level), ..variable }
    }

    pub(super) fn teardown(&mut self, scope: &Scope, name: &str, ty: &Type) -> Lines {
        // A routine that observes nothing at its end may end in a tail call.
        let percent = if scope.is_pure {
            0
        } else if scope.in_routine() {
            60
        } else {
            100
        };
        self.part(|this| this.dice.chance(percent).then(|| this.observe(name, ty)))
            .unwrap_or_default()
    }

    /// A variable that one statement sets and uses.
    pub(super) fn temporary(&mut self, prefix: &str, type_name: &str) -> String {
        let name = self.name(prefix);
        self.declare(&name, format!("var {name}: {type_name};"));
        name
    }

    /// Pointers start out in a ring of two nodes, and `root` stays on it.
    pub(super) fn declare_root(&mut self, link: &Type) {
        let Kind::Pointer(fields) = &link.kind else { return };
        let mut setup = vec!["new(root); new(root^.next); root^.next^.next := root;".to_owned()];
        let mut teardown = Lines::new();
        for node in ["root^.", "root^.next^."] {
            setup.extend(self.initialise_fields(node, fields, &[]));
            teardown.extend(
                self.part(|this| Some(this.observe_fields(node, fields))).unwrap_or_default(),
            );
        }
        self.declare_variable("root", link, setup, teardown);
    }

    fn declare_variable(&mut self, name: &str, ty: &Type, setup: Lines, teardown: Lines) {
        let lines = vec![format!("var {name}: {};", ty.name)];
        self.declarations.push(Declaration { name: Some(name.into()), lines, setup, teardown });
    }

    /// A loop over a whole array. `body` is given the counter.
    fn for_each(&mut self, index: &Type, body: impl FnOnce(&mut Self, &str) -> Lines) -> Lines {
        let (counter, all) = (self.temporary("i", &index.name), index.bounds().unwrap_or(WORD.1));
        let [first, last] = [all.low, all.high].map(|bound| ordinal_of(index, &bound.to_string()));
        governed(format!("for {counter} := {first} to {last} do"), body(self, &counter))
    }

    /// `counters` are those of the loops over the arrays that hold the place.
    fn initialise(&mut self, place: &str, ty: &Type, counters: &[&str]) -> Lines {
        let value = match &ty.kind {
            Kind::Array { index, element, .. } => {
                return self.for_each(index, |this, counter| {
                    this.initialise(
                        &format!("{place}[{counter}]"),
                        element,
                        &[counters, &[counter]].concat(),
                    )
                });
            }
            Kind::Record { fields, .. } => {
                return self.initialise_fields(&format!("{place}."), fields, counters);
            }
            Kind::Text(capacity) => return self.initialise_string(place, *capacity, counters),
            Kind::Pointer(_) => self.dice.pick(&["root", "root^.next"]).into(),
            Kind::Real => format!("({} - 30000.5) / 7", self.scattered(counters).text),
            Kind::Set(members) => {
                let [one, first, last] = [(); 3].map(|()| {
                    let number = self.scattered(counters);
                    self.fit(number, *members).text
                });
                format!("[{one}, {first}..{last}]")
            }
            Kind::Ordinal(_, bounds) if counters.is_empty() => {
                let number = self.dice.awkward(*bounds);
                let disguised = self.part(|this| this.dice.chance(80).then(|| disguised(number)));
                ordinal_of(ty, &disguised.unwrap_or_else(|| number.to_string()))
            }
            Kind::Ordinal(_, bounds) => {
                let mut number = self.scattered(counters);
                if count(*bounds) > count(WORD.1) {
                    let text = format!("((longint({}) - 32768) * 65521)", number.text);
                    number = Number::of_type(text, LONGINT.1);
                }
                ordinal_of(ty, &self.fit(number, *bounds).text)
            }
        };
        assignment(place, &value)
    }

    /// Sets its first character and its length by themselves, and at times nothing else.
    fn initialise_string(&mut self, place: &str, capacity: i64, counters: &[&str]) -> Lines {
        let longest = self.dice.pick(&[1, 3, 9, 9, 14]).min(capacity);
        let mut lines =
            if longest > 1 { assignment(place, &self.letters(longest)) } else { vec![] };
        let lengths = Range::new(self.dice.pick(&[0, longest / 2, longest]), longest);
        for (index, codes) in [(1, Range::new(48, 111)), (0, lengths)] {
            let code = self.scattered(counters);
            let code = self.fit(code, codes).text;
            lines.extend(assignment(&format!("{place}[{index}]"), &format!("chr({code})")));
        }
        lines
    }

    pub(super) fn initialise_fields(
        &mut self,
        prefix: &str,
        fields: &[Field],
        counters: &[&str],
    ) -> Lines {
        let each = |(name, ty): &Field| self.initialise(&format!("{prefix}{name}"), ty, counters);
        fields.iter().flat_map(each).collect()
    }

    /// A word that differs from one element to the next.
    fn scattered(&mut self, counters: &[&str]) -> Number {
        let terms = counters
            .iter()
            .zip(0..)
            .map(|(name, place)| format!(" xor word(word({name}) shl {})", 4 * place));
        let text = format!(
            "mix(word(zero + {}){})",
            self.dice.between(0, 9999),
            terms.collect::<String>()
        );
        Number::of_type(text, WORD.1)
    }

    /// Adds all of a place to the checksum.
    pub(super) fn observe(&mut self, place: &str, ty: &Type) -> Lines {
        match &ty.kind {
            Kind::Ordinal(Class::Integer, bounds) => note(&Number::of_type(place.into(), *bounds)),
            Kind::Ordinal(..) => vec![format!("note(ord({place}));")],
            Kind::Real
                if ty.name == "single" || (ty.name == "real" && self.style.real_bits == 32) =>
            {
                vec![format!("bits.s := {place}; note(bits.w[0] xor bits.w[1]);")]
            }
            Kind::Real => {
                vec![format!(
                    "bits.d := {place}; note(bits.w[0] xor bits.w[1] xor bits.w[2] xor bits.w[3]);"
                )]
            }
            Kind::Set(members) => {
                let (member, last) =
                    (self.temporary("i", "byte"), members.high.min(members.low + 40));
                let each = format!("if {member} in {place} then note({member});");
                vec![format!("for {member} := {} to {last} do {each}", members.low)]
            }
            Kind::Array { index, element, .. } => self.for_each(index, |this, counter| {
                this.observe(&format!("{place}[{counter}]"), element)
            }),
            Kind::Record { fields, .. } => self.observe_fields(&format!("{place}."), fields),
            Kind::Text(capacity) => self.observe_string(place, *capacity),
            Kind::Pointer(_) => vec![format!("note(ord({place} = root));")],
        }
    }

    fn observe_fields(&mut self, prefix: &str, fields: &[Field]) -> Lines {
        fields.iter().flat_map(|(name, ty)| self.observe(&format!("{prefix}{name}"), ty)).collect()
    }
}

/// An expression with this value that the compiler cannot work out.
pub fn disguised(number: i64) -> String {
    if number > LONGINT.1.high {
        format!("({number} + word(zero))")
    } else {
        format!("(zero + ({number}))")
    }
}

/// Adds a number to the checksum.
pub fn note(number: &Number) -> Lines {
    let text = &number.text;
    if number.values.within(WORD.1) || number.values.within(SMALLINT.1) {
        vec![format!("note(word({text}));")]
    } else {
        vec![format!("note(word({text})); note(word(longword({text}) shr 16));")]
    }
}
