//! The choice of statement; assignments, output, and the statements that open up records.

use crosspas_ir::Range;

use super::Generator;
use super::arithmetic::{Number, Operator};
use super::expressions::number_of;
use super::scope::{Scope, Variable};
use super::text::{Lines, assignment, governed, if_else};
use super::types::{Kind, SMALLINT, Type, field_list, packing};
use super::variables::note;

/// Gives None if the scope lacks what the statement needs.
type Maker = fn(&mut Generator, &Scope) -> Option<Lines>;

/// Each kind of statement, with how often it comes.
const SIMPLE: &[(usize, Maker)] = &[
    (6, Generator::assign),
    (4, Generator::accumulate),
    (2, Generator::observe_number),
    (1, Generator::write),
    (1, Generator::swap),
    (1, Generator::divide_both_ways),
    (2, Generator::guarded_assignment),
    (3, Generator::call),
    (2, Generator::recursive_call),
    (2, Generator::leave),
    (1, Generator::extreme),
    (3, Generator::hold),
    (7, Generator::edit_string),
    (5, Generator::read_number),
    (2, Generator::write_string),
    (4, Generator::repoint),
];
const STRUCTURED: &[(usize, Maker)] = &[
    (3, Generator::if_statement),
    (2, Generator::guarded_statements),
    (2, Generator::related_tests),
    (1, Generator::flagged),
    (2, Generator::again),
    (2, Generator::case_statement),
    (3, Generator::for_loop),
    (5, Generator::array_loop),
    (2, Generator::array_idiom),
    (3, Generator::long_array_idiom),
    (1, Generator::rotating_loop),
    (3, Generator::counted_loop),
    (1, Generator::halving_loop),
    (6, Generator::conformant_loop),
    (1, Generator::list_loop),
    (1, Generator::labelled),
    (1, Generator::with_statement),
    (1, Generator::variant),
    (2, Generator::tally),
    (1, Generator::far_limit_loop),
    (1, Generator::bounds_test),
    (2, Generator::table_loop),
    (2, Generator::narrow_array),
    (4, Generator::trailing_pointer),
];

impl Generator {
    pub(super) fn statement(&mut self, scope: &Scope) -> Lines {
        let statement = self.part(|this| {
            let is_structured = this.dice.chance([0, 25, 35, 60][scope.nesting.min(3) as usize]);
            let (kinds, first_bit) =
                if is_structured { (STRUCTURED, SIMPLE.len()) } else { (SIMPLE, 0) };
            let enabled = kinds
                .iter()
                .zip(first_bit..)
                .filter(|(_, bit)| this.style.statements >> bit & 1 == 1);
            let makers: Vec<Maker> =
                enabled.flat_map(|(&(weight, maker), _)| [maker].repeat(weight)).collect();
            let scope = Scope { nesting: scope.nesting.saturating_sub(1), ..scope.clone() };
            (0..5)
                .find_map(|_| this.dice.pick_from(&makers)?(this, &scope))
                .or_else(|| this.assign(&scope))
        });
        statement.unwrap_or_default()
    }

    pub(super) fn statements(&mut self, scope: &Scope) -> Lines {
        (0..self.dice.pick(&[1, 1, 2, 2, 3])).flat_map(|_| self.statement(scope)).collect()
    }

    pub(super) fn assign(&mut self, scope: &Scope) -> Option<Lines> {
        let target = self.target(scope, |_| true)?;
        Some(assignment(&target.text, &self.value(scope, &target.ty, self.style.expression_depth)?))
    }

    /// An assignment that builds on the old value.
    pub(super) fn accumulate(&mut self, scope: &Scope) -> Option<Lines> {
        use Operator::*;
        let target = self.target(scope, |ty| ty.is_integer())?;
        let (old, bounds) = (number_of(&target), target.ty.bounds()?);
        let operand = match self.dice.chance(25) {
            true => Number::constant(self.dice.pick(&[1, 1, 2, 256])),
            false => self.varying(scope, self.style.expression_depth - 1),
        };
        let operator = self.dice.pick(&[Add, Add, Subtract, Xor, Xor, Or, And]);
        let new = self.operation(operator, old, operand);
        Some(assignment(&target.text, &self.fit_checked(new, bounds).text))
    }

    fn observe_number(&mut self, scope: &Scope) -> Option<Lines> {
        (!scope.is_pure).then(|| note(&self.varying(scope, self.style.expression_depth)))
    }

    fn write(&mut self, scope: &Scope) -> Option<Lines> {
        let number = self.varying(scope, 1);
        let is_cheap = number.ty.within(SMALLINT.1) || self.dice.chance(30);
        (!scope.is_pure && is_cheap)
            .then(|| vec![format!("writeln({}:{});", number.text, self.dice.between(1, 7))])
    }

    /// The indices may change between the steps, but any values that they take are valid.
    fn swap(&mut self, scope: &Scope) -> Option<Lines> {
        let first = self.target(scope, |ty| ty.is_scalar())?;
        let second = self.target(scope, |ty| *ty == first.ty)?.text;
        let (spare, first) = (self.temporary("s", &first.ty.name), first.text);
        Some(vec![format!("{spare} := {first}; {first} := {second}; {second} := {spare};")])
    }

    fn divide_both_ways(&mut self, scope: &Scope) -> Option<Lines> {
        let (dividend, divisor) = (self.varying(scope, 0), self.number(scope, 0, SMALLINT.1));
        let divisor = self.fit(divisor, Range::new(1, SMALLINT.1.high));
        let mut lines = Lines::new();
        for operator in
            self.dice.pick(&[[Operator::Div, Operator::Mod], [Operator::Mod, Operator::Div]])
        {
            lines.extend(self.consume(scope, self.exact(operator, &dividend, &divisor)?)?);
        }
        Some(lines)
    }

    /// Holds the old value of a place across a call, or a store that may be to the same place.
    pub(super) fn hold(&mut self, scope: &Scope) -> Option<Lines> {
        self.hold_across(scope, |this, ty| {
            let call = this.part(|this| this.dice.chance(40).then(|| this.call(scope))?);
            call.or_else(|| {
                let target = this.target(scope, |other| other == ty)?;
                Some(assignment(&target.text, &this.value(scope, ty, 0)?))
            })
        })
    }

    /// `change` is given the type of the place.
    pub(super) fn hold_across(
        &mut self,
        scope: &Scope,
        change: impl FnOnce(&mut Self, &Type) -> Option<Lines>,
    ) -> Option<Lines> {
        let place = self.place(scope, 0, &|place| place.ty.is_ordinal() && !place.private)?;
        let change = change(self, &place.ty)?;
        let old = Variable::new(self.temporary("s", &place.ty.name), &place.ty);
        let both = self.operation(Operator::Xor, number_of(&old), number_of(&place));
        Some([assignment(&old.text, &place.text), change, self.consume(scope, both)?].concat())
    }

    /// The same expression before and after a statement that may change its value.
    fn again(&mut self, scope: &Scope) -> Option<Lines> {
        let depth = self.dice.pick(&[0, 0, 1]);
        let number = self.varying(scope, depth);
        let before = self.consume(scope, number.clone())?;
        Some([before, self.statement(scope), self.consume(scope, number)?].concat())
    }

    /// Makes a number count: it goes into the checksum or into a variable.
    pub(super) fn consume(&mut self, scope: &Scope, number: Number) -> Option<Lines> {
        if !scope.is_pure && self.dice.chance(50) {
            return Some(note(&number));
        }
        let target = self.target(scope, |ty| ty.is_integer())?;
        Some(assignment(&target.text, &self.fit_checked(number, target.ty.bounds()?).text))
    }

    fn with_statement(&mut self, scope: &Scope) -> Option<Lines> {
        let record = self.place(scope, 1, &|place| matches!(place.ty.kind, Kind::Record { .. }))?;
        let Kind::Record { fields, packed } = &record.ty.kind else { return None };
        let inside = scope.with(record.fields("", fields, *packed));
        Some(governed(format!("with {} do", record.text), self.statements(&inside)))
    }

    /// Makes one of two variants active, copies the record, and uses the variant that the tag names.
    fn variant(&mut self, scope: &Scope) -> Option<Lines> {
        let (variants, packed) = ([self.fields(), self.fields()], self.dice.chance(25));
        let [yes, no] = variants.each_ref().map(|fields| field_list(fields));
        let definition = format!(
            "{}record case tag: boolean of true: ({yes}); false: ({no}) end",
            packing(packed)
        );
        let ty = self.define(&definition, Kind::Record { fields: Vec::new(), packed });
        let (original, copy) = (self.temporary("r", &ty.name), self.temporary("r", &ty.name));
        let [yes, no] = [0, 1].map(|index| {
            let tag = assignment(&format!("{original}.tag"), ["true", "false"][index]);
            [tag, self.initialise_fields(&format!("{original}."), &variants[index], &[])].concat()
        });
        let mut lines = if_else(&self.condition(scope, 1), yes, no);
        let used = self.dice.pick(&[&original, &copy]);
        lines.extend((*used == copy).then(|| format!("{copy} := {original};")));
        let [yes, no] = variants.each_ref().map(|fields| {
            self.statements(&scope.with(Variable::new(used, &ty).fields(
                &format!("{used}."),
                fields,
                packed,
            )))
        });
        lines.extend(if_else(&format!("{used}.tag"), yes, no));
        Some(lines)
    }
}
