//! Statements that choose: `if`, `case` and jumps.

use crosspas_ir::Range;

use super::Generator;
use super::arithmetic::Number;
use super::expressions::{RELATIONS, number_of};
use super::scope::{Scope, Variable};
use super::text::{Lines, assignment, enclosed, governed, if_else, subrange};
use super::types::{LONGINT, count};

impl Generator {
    pub(super) fn if_statement(&mut self, scope: &Scope) -> Option<Lines> {
        let condition = self.condition(scope, self.style.expression_depth);
        let then = self.statements(scope);
        Some(match self.part(|this| this.dice.chance(50).then(|| this.statements(scope))) {
            Some(otherwise) => if_else(&condition, then, otherwise),
            None => governed(format!("if {condition} then"), then),
        })
    }

    /// Compares the same operands again, where the first answer may settle the second.
    pub(super) fn related_tests(&mut self, scope: &Scope) -> Option<Lines> {
        let depth = self.dice.pick(&[0, 0, 1]);
        let left = self.varying(scope, depth);
        let right = if self.dice.chance(30) { Number::constant(0) } else { self.varying(scope, 0) };
        let (left, right, _) = self.reconciled(left, right);
        let [first, second] = [(); 2].map(|()| {
            let (left, right) =
                self.dice.pick(&[(&left, &right), (&left, &right), (&right, &left)]);
            format!("{} {} {}", left.text, self.dice.pick(&RELATIONS), right.text)
        });
        let (one, other) =
            (self.statement(scope), governed(format!("if {second} then"), self.statement(scope)));
        Some(match self.dice.between(0, 2) {
            0 => if_else(&first, one, other),
            1 => if_else(&first, other, one),
            _ => [governed(format!("if {first} then"), one), other].concat(),
        })
    }

    /// Records in a flag which way it went, and then tests the flag.
    pub(super) fn flagged(&mut self, scope: &Scope) -> Option<Lines> {
        let (flag, condition) = (self.temporary("s", "boolean"), self.condition(scope, 1));
        let [then, otherwise] = ["true".into(), self.condition(scope, 0)].map(|value| {
            let value = self.dice.pick(&[&value, "false"]);
            [self.statement(scope), assignment(&flag, value)].concat()
        });
        let test = governed(format!("if {flag} then"), self.statement(scope));
        Some([if_else(&condition, then, otherwise), test].concat())
    }

    /// Keeps the greater or the lesser of two numbers.
    pub(super) fn extreme(&mut self, scope: &Scope) -> Option<Lines> {
        let target = self.target(scope, |ty| ty.is_integer())?;
        let other = self.number(scope, 1, target.ty.bounds()?);
        let other = self.fit(other, target.ty.bounds()?);
        let (left, right, _) = self.reconciled(number_of(&target), other.clone());
        let test =
            format!("if {} {} {} then", left.text, self.dice.pick(&RELATIONS[2..]), right.text);
        Some(governed(test, assignment(&target.text, &other.text)))
    }

    /// A test that bounds a variable, and the variable as it is known when the test holds.
    fn guard(&mut self, variable: &Variable) -> (String, Variable) {
        let (all, name) = (number_of(variable).values, &variable.text);
        let length =
            self.dice.pick(&[4, 10, 128, 256, count(all) / 2 + 1, (count(all) - 1).max(1)]);
        let known = self.dice.window(all, length);
        let mut tests = Vec::new();
        if known.low > all.low {
            let (low, below) = (known.low, known.low - 1);
            tests.push(self.dice.pick(&[
                format!("({name} >= {low})"),
                format!("({below} < {name})"),
                format!("not ({name} < {low})"),
            ]));
        }
        if known.high < all.high || tests.is_empty() {
            let (high, above) = (known.high, known.high + 1);
            let forms = [
                format!("({name} <= {high})"),
                format!("not ({name} > {high})"),
                format!("({name} < {above})"),
            ];
            tests.push(self.dice.pick(&forms[..if known.high < all.high { 3 } else { 2 }]));
        }
        (tests.join(" and "), Variable { known: Some(known), ..variable.clone() })
    }

    /// The bounds of a variable that a call or an alias could change hold for one assignment.
    pub(super) fn guarded_assignment(&mut self, scope: &Scope) -> Option<Lines> {
        let is_plain =
            |variable: &&Variable| variable.ty.is_integer() && !variable.text.contains('[');
        let variable = self.dice.pick_from(scope.variables.iter().filter(is_plain))?;
        let (test, bounded) = self.guard(variable);
        let (known, all) = (bounded.known?, variable.ty.bounds()?);
        let name = &variable.text;
        let body = match self.dice.between(0, 3) {
            0 if variable.writable && known.high < all.high => vec![format!("inc({name});")],
            1 if variable.writable && known.low > all.low => {
                assignment(name, &format!("pred({name})"))
            }
            2 => self.accumulate(&scope.with([bounded]))?,
            _ => self.assign(&scope.with([bounded]))?,
        };
        Some(governed(format!("if {test} then"), body))
    }

    pub(super) fn guarded_statements(&mut self, scope: &Scope) -> Option<Lines> {
        let is_steady = |variable: &&Variable| {
            variable.ty.is_integer() && (variable.private || variable.known.is_some())
        };
        let variable = self.dice.pick_from(scope.variables.iter().filter(is_steady))?;
        let (test, bounded) = self.guard(variable);
        let then = self.statements(&scope.with([Variable { writable: false, ..bounded }]));
        Some(if_else(&test, then, self.statement(scope)))
    }

    /// Labels are dense or sparse. Without `else` they cover every value, unless the program dares.
    pub(super) fn case_statement(&mut self, scope: &Scope) -> Option<Lines> {
        let mut selector = self.varying(scope, 1);
        let length = self.dice.pick(&[3, 6, 9, 14, 14, 40, 300]);
        let labels = self.dice.window(selector.ty, length);
        let is_complete = count(labels) <= 14 && self.dice.chance(40);
        if is_complete {
            selector = self.fit_checked(selector, labels);
        } else if labels.within(Range::new(LONGINT.1.low + 2, LONGINT.1.high - 2))
            && self.dice.chance(80)
        {
            selector = self.fit(selector, Range::new(labels.low - 2, labels.high + 2));
        }
        let mut arms = vec![Vec::new(); self.dice.between(2, 6) as usize];
        let mut low = labels.low;
        while low <= labels.high {
            let high = labels.high.min(low + self.dice.pick(&[0, 0, 0, 0, 1, count(labels) / 8]));
            self.dice.pick_from(&mut arms)?.push(subrange(Range::new(low, high)));
            low = high + 1 + if is_complete { 0 } else { self.dice.between(0, count(labels) / 8) };
        }
        let mut body = Lines::new();
        for (arm, labels) in (1..).zip(arms).filter(|(_, labels)| !labels.is_empty()) {
            let statement = match self.dice.chance(50) {
                true => self.statement(scope),
                false => {
                    self.part(|this| this.consume(scope, Number::constant(arm))).unwrap_or_default()
                }
            };
            body.extend(governed(format!("{}:", labels.join(", ")), statement));
        }
        if !is_complete {
            body.extend(governed("else", self.statement(scope)));
        }
        Some(enclosed(format!("case {} of", selector.text), body, "end;"))
    }

    /// Statements, and a label after them to which they may jump.
    pub(super) fn labelled(&mut self, scope: &Scope) -> Option<Lines> {
        let (label, mut inside) = (self.label(), scope.clone());
        inside.labels.push(label);
        let jump = vec![format!("if {} then goto {label};", self.condition(scope, 1))];
        Some(
            [self.statement(&inside), jump, self.statements(&inside), vec![format!("{label}: ;")]]
                .concat(),
        )
    }

    pub(super) fn leave(&mut self, scope: &Scope) -> Option<Lines> {
        let jumps = scope.labels.iter().map(|label| format!("goto {label}"));
        let exits = scope.loop_exits.iter().copied().chain(scope.in_routine().then_some("exit"));
        let way = self.dice.pick_from(jumps.chain(exits.map(String::from)))?;
        Some(vec![format!("if {} then {way};", self.condition(scope, 1))])
    }
}
