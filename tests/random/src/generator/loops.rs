//! Loops of every kind, among them the shapes that the optimiser rewrites.

use crosspas_ir::Range;

use super::Generator;
use super::arithmetic::{Number, union};
use super::expressions::ordinal_of;
use super::scope::{Scope, Variable};
use super::text::{Lines, assignment, enclosed, governed};
use super::types::{BYTE, Kind, LONGINT, LONGWORD, SMALLINT, Type, WHOLES, count};

/// The most elements in an argument for a conformant array.
pub const MOST_CONFORMANT_ELEMENTS: i64 = 16;

/// `continue` would skip the step of a loop that counts for itself.
const BREAK: &[&str] = &["break"];
pub const BREAK_OR_CONTINUE: &[&str] = &["break", "continue"];

impl Generator {
    pub(super) fn trips(&mut self, scope: &Scope) -> Option<i64> {
        let trips =
            self.dice.pick(&[2, 3, 4, 5, 8, 9, 10, 16, 17, 100, 129, 256, 257]).min(scope.budget);
        (trips > 1).then_some(trips)
    }

    /// The values for a counter to take, which may reach the ends of its type.
    fn counter_values(&mut self, all: Range, trips: i64) -> Range {
        let start = self.dice.pick(&[0, 1]);
        let usual = Range::new(start, start + trips - 1);
        if usual.within(all) && self.dice.chance(55) { usual } else { self.dice.window(all, trips) }
    }

    /// A constant, or a value in `values` that is known only at run time, to compare with a
    /// counter of type `ty`.
    fn bound(&mut self, scope: &Scope, constant: i64, values: Range, ty: Range) -> Number {
        let varying = self.part(|this| {
            let number = this.dice.chance(35).then(|| this.varying(scope, 1))?;
            let number = this.fit(number, values);
            Some(match this.operation_type(number.ty, ty) {
                Some(whole) if whole != LONGWORD => number,
                _ => number.cast(if ty.within(LONGINT.1) { LONGINT } else { LONGWORD }),
            })
        });
        varying.unwrap_or_else(|| Number::constant(constant))
    }

    /// The heading of a loop within `values`, and its counter.
    pub(super) fn for_heading(
        &mut self,
        scope: &Scope,
        ty: &Type,
        values: Range,
    ) -> (String, Variable) {
        let counter = self.temporary("i", &ty.name);
        let all = ty.bounds().unwrap_or(values);
        let [low, high] = [values.low, values.high].map(|end| self.bound(scope, end, values, all));
        let (low, high) = (ordinal_of(ty, &low.text), ordinal_of(ty, &high.text));
        let span = if self.dice.chance(70) {
            format!("{low} to {high}")
        } else {
            format!("{high} downto {low}")
        };
        (format!("for {counter} := {span} do"), Variable::fixed(counter, ty, values))
    }

    pub(super) fn for_loop(&mut self, scope: &Scope) -> Option<Lines> {
        let ty = if self.dice.chance(50) {
            self.whole().ty()
        } else {
            self.type_where(|ty| ty.is_ordinal())
        };
        let trips = self.trips(scope)?;
        let values = self.counter_values(ty.bounds()?, trips);
        let (heading, counter) = self.for_heading(scope, &ty, values);
        let inside = scope.repeated(count(values), BREAK_OR_CONTINUE).with([counter]);
        Some(governed(heading, self.statements(&inside)))
    }

    /// An array whose name stays good through a loop, and a heading that walks some of it.
    pub(super) fn walk(
        &mut self,
        scope: &Scope,
        margin: i64,
    ) -> Option<(Variable, String, Variable)> {
        let constants = Scope {
            variables: scope.variables.clone(),
            is_pure: scope.is_pure,
            ..Scope::default()
        };
        let array = self.place(&constants, 0, &|place| place.ty.indices().is_some())?;
        let Kind::Array { index, .. } = &array.ty.kind else { return None };
        let (all, margin) = (index.bounds()?, if index.is_integer() { margin } else { 0 });
        let values = self.dice.window(Range::new(all.low + margin, all.high), scope.budget.max(2));
        let holders = WHOLES[..4].iter().filter(|whole| all.within(whole.1) && index.is_integer());
        let ty = self.dice.pick_from(holders.map(|whole| whole.ty()).chain([index.clone()]))?;
        let (heading, counter) = self.for_heading(scope, &ty, values);
        Some((array, heading, counter))
    }

    /// A loop whose statements favour the element at the counter, and perhaps the one before it.
    pub(super) fn array_loop(&mut self, scope: &Scope) -> Option<Lines> {
        let margin = self.dice.pick(&[0, 0, 1]);
        let (array, heading, counter) = self.walk(scope, margin)?;
        let mut elements = vec![element(&array, &counter.text)?];
        if margin == 1 && counter.ty.is_integer() {
            elements.push(element(&array, &format!("{} - 1", counter.text))?);
        }
        let inside =
            scope.repeated(count(counter.known?), BREAK_OR_CONTINUE).with([counter]).with(elements);
        Some(governed(heading, self.statements(&inside)))
    }

    /// A loop that only fills, copies or slides elements.
    pub(super) fn array_idiom(&mut self, scope: &Scope) -> Option<Lines> {
        let margin = self.dice.pick(&[0, 1]);
        let (array, heading, counter) =
            self.walk(&Scope { budget: 2 * scope.budget, ..scope.clone() }, margin)?;
        let scope = scope.repeated(count(counter.known?), &[]);
        let mut body = self.element_move(&scope, &array, &counter, margin)?;
        let second = self.part(|this| {
            let array = this
                .dice
                .chance(30)
                .then(|| this.place(&scope, 0, &|place| place.ty == array.ty))??;
            this.element_move(&scope, &array, &counter, margin)
        });
        body.extend(second.unwrap_or_default());
        Some(governed(heading, body))
    }

    /// The same on arrays of its own, which are long enough for a block move to pay.
    pub(super) fn long_array_idiom(&mut self, scope: &Scope) -> Option<Lines> {
        if scope.is_pure || scope.budget < 64 {
            return None;
        }
        let (low, length) =
            self.dice.pick(&[(0, 256), (0, 256), (-128, 256), (1, 60), (0, 100), (1, 129)]);
        let index = self.subrange_type(Range::new(low, low + length - 1));
        let element = self.dice.pick(&[BYTE, BYTE, SMALLINT]).ty();
        let ty = self.array_of(index, element, false);
        let variables =
            (0..self.dice.between(1, 2)).map(|_| self.variable(scope, "v", &ty)).collect();
        self.array_idiom(&Scope { variables, budget: length, ..Scope::default() })
    }

    fn element_move(
        &mut self,
        scope: &Scope,
        array: &Variable,
        counter: &Variable,
        margin: i64,
    ) -> Option<Lines> {
        let other = self.place(scope, 0, &|place| place.ty == array.ty)?;
        let [to, from] = [array, &other].map(|array| {
            let is_behind = margin == 1 && counter.ty.is_integer() && self.dice.chance(50);
            element(array, &format!("{}{}", counter.text, if is_behind { " - 1" } else { "" }))
        });
        let to = to.filter(|to| to.writable)?;
        let value = match (self.dice.between(0, 3), to.ty.bounds()) {
            (0, Some(all)) => ordinal_of(&to.ty, &0.clamp(all.low, all.high).to_string()),
            (1, _) => self.value(scope, &to.ty, 0)?,
            _ => from?.text,
        };
        Some(assignment(&to.text, &value))
    }

    /// A `while`, `repeat` or `goto` loop that steps its own counter, which is used afterwards.
    pub(super) fn counted_loop(&mut self, scope: &Scope) -> Option<Lines> {
        let (whole, step) = (self.whole(), self.dice.pick(&[1, 1, 1, 1, -1, -1, -1, 2, 3, -2, 7]));
        let room = Range::new(whole.1.low - step.min(0), whole.1.high - step.max(0));
        let trips = self.trips(scope)?;
        let values = self.counter_values(room, trips);
        let (first, last) =
            if step > 0 { (values.low, values.high) } else { (values.high, values.low) };
        let name = self.temporary("c", whole.0);
        let mut lines = assignment(&name, &self.bound(scope, first, values, whole.1).text);
        let limit = self.bound(scope, last, values, whole.1).text;
        let (through, short_of) = if step > 0 { ("<=", "<") } else { (">=", ">") };
        let relation = self.dice.pick(&[through, short_of]);
        let mut goes_on = match step.abs() == 1 && self.dice.chance(25) {
            true => format!("({name} <> {})", Number::constant(last + step).text),
            false => format!("({name} {relation} {}({limit}))", whole.0),
        };
        let form = self.dice.pick(&["while", "while", "while", "repeat", "goto"]);
        let exits = if form == "goto" { scope.loop_exits } else { BREAK };
        let inside =
            scope.repeated(trips, exits).with([Variable::fixed(&name, &whole.ty(), values)]);
        if let Some(also) =
            self.part(|this| this.dice.chance(25).then(|| this.condition(&inside, 1)))
        {
            goes_on += &format!(" and {also}");
        }
        let stepping =
            vec![format!("{}({name}, {});", if step > 0 { "inc" } else { "dec" }, step.abs())];
        let body = [self.statements(&inside), stepping].concat();
        lines.extend(match form {
            "while" => governed(format!("while {goes_on} do"), body),
            "repeat" => enclosed("repeat", body, format!("until not ({goes_on});")),
            _ => self.goto_loop(&inside, body, &goes_on),
        });
        let values = union(values, Range::new(values.low + step, values.high + step));
        let afterwards = Number { values, ..Number::of_type(name, whole.1) };
        lines.extend(
            self.part(|this| this.dice.chance(60).then(|| this.consume(scope, afterwards))?)
                .unwrap_or_default(),
        );
        Some(lines)
    }

    /// A cycle with two ways in, so no natural loop.
    fn goto_loop(&mut self, scope: &Scope, body: Lines, goes_on: &str) -> Lines {
        let (top, middle) = (self.label(), self.label());
        let entry = vec![
            format!("if {} then goto {middle};", self.condition(scope, 1)),
            format!("{top}: ;"),
        ];
        let again = vec![format!("if {goes_on} then goto {top};")];
        [entry, self.statement(scope), vec![format!("{middle}: ;")], body, again].concat()
    }

    /// A loop in which variables change places, so that they must all be set at once.
    pub(super) fn rotating_loop(&mut self, scope: &Scope) -> Option<Lines> {
        let wants_real = self.types.iter().any(|ty| ty.kind == Kind::Real);
        let ty =
            self.type_where(|ty| if wants_real { ty.kind == Kind::Real } else { ty.is_scalar() });
        let names: Vec<_> =
            (0..self.dice.between(2, 3)).map(|_| self.temporary("s", &ty.name)).collect();
        let mut lines = Lines::new();
        for name in &names {
            lines.extend(assignment(name, &self.value(scope, &ty, 1)?));
        }
        let spare = self.temporary("s", &ty.name);
        let ring = [vec![spare.clone()], names.clone(), vec![spare]].concat();
        let mut body: Lines =
            ring.windows(2).flat_map(|pair| assignment(&pair[0], &pair[1])).collect();
        let (heading, counter) = self.for_heading(scope, &SMALLINT.ty(), Range::new(1, 11));
        let inside = scope.repeated(11, BREAK).with([counter, Variable::new(&names[0], &ty)]);
        body.extend(self.statement(&inside));
        lines.extend(governed(heading, body));
        lines.extend(
            self.part(|this| (!scope.is_pure).then(|| this.observe(&names[1], &ty)))
                .unwrap_or_default(),
        );
        Some(lines)
    }

    /// A loop over the bits or digits of a number.
    pub(super) fn halving_loop(&mut self, scope: &Scope) -> Option<Lines> {
        let whole = Some(self.whole()).filter(|_| scope.budget >= 8)?;
        let (name, start) = (self.temporary("c", whole.0), self.varying(scope, 1).cast(whole));
        let step = self.dice.pick(&["div 2", "div 10", "div 3", "shr 1", "shr 4"]);
        let test = if whole.1.low < 0 && step.starts_with("shr") { ">" } else { "<>" };
        let inside = scope.repeated(16, BREAK).with([Variable::fixed(&name, &whole.ty(), whole.1)]);
        let body =
            [self.statements(&inside), assignment(&name, &format!("{name} {step}"))].concat();
        Some(
            [assignment(&name, &start.text), governed(format!("while {name} {test} 0 do"), body)]
                .concat(),
        )
    }

    pub(super) fn conformant_loop(&mut self, scope: &Scope) -> Option<Lines> {
        let array = self.dice.pick_from(&scope.conformants)?;
        let (name, counter) = (&array.name, self.temporary("i", "smallint"));
        let (span, other) = self.dice.pick(&[
            (format!("{name}low to {name}high"), format!("{name}low + {name}high - {counter}")),
            (format!("{name}low + 1 to {name}high"), format!("{counter} - 1")),
            (format!("{name}high - 1 downto {name}low"), format!("{counter} + 1")),
            (format!("{name}high downto {name}low"), format!("{name}low")),
        ]);
        let elements = [&other, &counter].map(|index| Variable {
            writable: array.writable,
            ..Variable::new(format!("{name}[{index}]"), &array.element)
        });
        let fixed = Variable::fixed(&counter, &SMALLINT.ty(), SMALLINT.1);
        let inside = scope
            .repeated(MOST_CONFORMANT_ELEMENTS, BREAK_OR_CONTINUE)
            .with([fixed])
            .with(elements);
        Some(governed(format!("for {counter} := {span} do"), self.statements(&inside)))
    }

    /// Builds a list, walks it and disposes of it.
    pub(super) fn list_loop(&mut self, scope: &Scope) -> Option<Lines> {
        let link = self.type_where(|ty| matches!(ty.kind, Kind::Pointer(_)));
        let (Kind::Pointer(fields), false) = (&link.kind, scope.is_pure) else { return None };
        let [list, node] = [(); 2].map(|()| self.temporary("p", "link"));
        let values = Range::new(1, 3);
        let (heading, counter) = self.for_heading(scope, &SMALLINT.ty(), values);
        let visible = Variable::new("", &link).fields(&format!("{node}^."), fields, false);
        let inside = scope.repeated(3, BREAK).with(visible);
        let making = vec![format!(
            "new({node}); {node}^ := root^; {node}^.next := {list}; {list} := {node};"
        )];
        let making = [making, self.assign(&inside.with([counter]))?].concat();
        let walking =
            [self.statements(&inside), assignment(&node, &format!("{node}^.next"))].concat();
        let freeing = vec![format!("{node} := {list}; {list} := {list}^.next; dispose({node});")];
        let steps = [
            assignment(&list, "nil"),
            governed(heading, making),
            assignment(&node, &list),
            governed(format!("while {node} <> nil do"), walking),
            governed(format!("while {list} <> nil do"), freeing),
        ];
        Some(steps.concat())
    }
}

pub fn element(array: &Variable, index: &str) -> Option<Variable> {
    let Kind::Array { element, packed, .. } = &array.ty.kind else { return None };
    Some(array.component(format!("{}[{index}]", array.text), element, *packed))
}
