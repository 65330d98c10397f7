//! Shapes that one pass looks for, with numbers at the margin of what it may assume.

use crosspas_ir::Range;

use super::Generator;
use super::arithmetic::{Number, Operator};
use super::loops::BREAK_OR_CONTINUE;
use super::scope::{Scope, Variable};
use super::text::{Lines, assignment, governed, if_else};
use super::types::{BYTE, LONGINT, SMALLINT, WORD, count};
use super::variables::disguised;

impl Generator {
    /// For `tallies`: a sum that can just reach, or just pass, the end of a byte or of its type.
    pub(super) fn tally(&mut self, scope: &Scope) -> Option<Lines> {
        let (whole, rounds) = (self.dice.pick(&[BYTE, SMALLINT, WORD]), self.dice.between(1, 3));
        let trips = self.trips(&scope.repeated(rounds, &[]))?;
        let most = self.dice.pick(&[1, 1, 2, 7, 100]);
        let (all, total, beyond) = (whole.1, rounds * trips * most, i64::from(self.dares()));
        let (step, start, reached) = if self.dice.chance(70) {
            let end = self.dice.pick(&[127, 128, 255, 256, all.high]).min(all.high);
            let start = Some(end + beyond - total).filter(|&start| start >= all.low)?;
            ("inc", start, Range::new(start, (end + beyond).min(all.high)))
        } else {
            let end = self.dice.pick(&[0, -1, -128, all.low]).max(all.low);
            let start = Some(end - beyond + total).filter(|&start| start <= all.high)?;
            ("dec", start, Range::new((end - beyond).max(all.low), start))
        };
        let sum = self.temporary("s", whole.0);
        let (outer, _) = self.for_heading(scope, &SMALLINT.ty(), Range::new(1, rounds));
        let (inner, counter) = self.for_heading(scope, &SMALLINT.ty(), Range::new(1, trips));
        let inside = scope.repeated(rounds * trips, &[]).with([counter]);
        let amount = self.number(&inside, 0, Range::new(most, most));
        let amount = self.fit(amount, Range::new(0, most)).cast(BYTE).text;
        let mut body = vec![format!("{step}({sum}, {amount});")];
        if let Some(test) = self.part(|it| it.dice.chance(40).then(|| it.condition(&inside, 0))) {
            body = governed(format!("if {test} then"), body);
        }
        let result = Number { values: reached, ..Number::of_type(sum.clone(), all) };
        let counting = governed(outer, governed(inner, body));
        Some(
            [assignment(&sum, &start.to_string()), counting, self.consume(scope, result)?].concat(),
        )
    }

    /// For `count-down`: a loop that breaks long before a limit whose low byte is small.
    pub(super) fn far_limit_loop(&mut self, scope: &Scope) -> Option<Lines> {
        let (trips, step) = (self.trips(scope)?.min(17), self.dice.between(1, 3));
        let far = self.dice.pick(&[256, 512, 32512]) + self.dice.between(0, 2);
        // As far as the compiler can tell, the limit may also be near.
        let limit = format!("({far} * (zero + 1))");
        let [counter, pace] = ["i", "c"].map(|prefix| self.temporary(prefix, "smallint"));
        let paced = Variable::fixed(&pace, &SMALLINT.ty(), Range::new(step, trips * step));
        let inside = scope.repeated(trips, BREAK_OR_CONTINUE).with([paced]);
        let stepping = format!("inc({pace}, {step}); if {pace} > {} then break;", trips * step);
        let span = self.dice.pick(&[format!("1 to {limit}"), format!("{limit} downto 1")]);
        let body = [vec![stepping], self.statements(&inside)].concat();
        let lines = governed(format!("for {counter} := {span} do"), body);
        let result = self.consume(scope, Number::of_type(pace.clone(), SMALLINT.1))?;
        Some([assignment(&pace, "0"), lines, result].concat())
    }

    /// For `conditions`: a test of both bounds, where the lower is about zero.
    pub(super) fn bounds_test(&mut self, scope: &Scope) -> Option<Lines> {
        let [number, limit] = [(); 2].map(|()| self.temporary("s", "smallint"));
        let mut lines = Lines::new();
        for (name, least) in [(&number, -300), (&limit, self.dice.pick(&[0, 0, 0, -1]))] {
            let values = Range::new(least, self.dice.pick(&[3, 255, 32767]));
            let value = self.number(scope, 1, values);
            lines.extend(assignment(name, &self.fit(value, values).text));
        }
        let lower = self.dice.pick(&[">= 0", ">= 0", "> -1", "> 0", ">= -1"]);
        let upper = self.dice.pick(&["<", "<="]);
        let mut tests = [format!("({number} {lower})"), format!("({number} {upper} {limit})")];
        tests.rotate_left(self.dice.pick(&[0, 1]));
        lines.extend(if_else(&tests.join(" and "), self.statement(scope), self.statement(scope)));
        Some(lines)
    }

    /// For `tables`: a slow operation on a constant and a small counter, two loops deep.
    pub(super) fn table_loop(&mut self, scope: &Scope) -> Option<Lines> {
        let trips = self.dice.pick(&[9, 17, 20, 60]);
        let values = self.dice.window(Range::new(0, 256), trips);
        let round = self.temporary("i", "smallint");
        let ty = self.dice.pick(&[SMALLINT, WORD]);
        let (heading, counter) = self.for_heading(scope, &ty.ty(), values);
        let counter = Number { values, ..Number::of_type(counter.text, ty.1) };
        let constant = Number::constant(self.dice.pick(&[1, 3, 7, 10, 39, 129, 257, 1000]));
        let result = match self.dice.pick(&[Operator::Multiply, Operator::Div, Operator::Mod]) {
            _ if self.dice.chance(25) => self.shift(constant, counter),
            operator => self.operation(operator, counter, constant),
        };
        let body = self.consume(&scope.repeated(2 * trips, &[]), result)?;
        let rounds = format!("for {round} := 1 to {} do", disguised(2));
        (scope.budget >= 2 * trips).then(|| governed(rounds, governed(heading, body)))
    }

    /// For `planes`: an array of wide elements whose values do, or just do not, need a high byte.
    pub(super) fn narrow_array(&mut self, scope: &Scope) -> Option<Lines> {
        let length = self.dice.pick(&[5, 20, 128, 256, 257]);
        if scope.in_routine() || scope.budget < length {
            return None;
        }
        let indices = self.dice.window(Range::new(-300, 300), length);
        let whole = self.dice.pick(&[SMALLINT, WORD, LONGINT]);
        let (element, field) = match self.dice.chance(50) {
            true => (whole.0.to_owned(), ""),
            false => (format!("record mark: byte; wide: {} end", whole.0), ".wide"),
        };
        let array = self.temporary("s", &format!("array [{indices}] of {element}"));
        let least = self.dice.pick(&[0, 0, 0, -1]).max(whole.1.low);
        let values = Range::new(least, self.dice.pick(&[255, 255, 256, 32767]));
        let counter = self.temporary("i", "smallint");
        let fixed = Variable::fixed(&counter, &SMALLINT.ty(), indices);
        let value = self.varying(&scope.repeated(count(indices), &[]).with([fixed]), 1);
        let store =
            assignment(&format!("{array}[{counter}]{field}"), &self.fit(value, values).text);
        let heading = format!("for {counter} := {} to {} do", indices.low, indices.high);
        let [edge, read] = [(); 2].map(|()| {
            let index = self.number(scope, 1, indices);
            format!("{array}[{}]{field}", self.fit(index, indices).text)
        });
        let extreme = assignment(&edge, &self.dice.pick(&[values.low, values.high]).to_string());
        let mut lines = [governed(heading, store), extreme].concat();
        for text in [edge, read] {
            lines.extend(self.consume(scope, Number { values, ..Number::of_type(text, whole.1) })?);
        }
        Some(lines)
    }
}
