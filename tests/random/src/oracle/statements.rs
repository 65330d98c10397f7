//! Statements. A check is on the line where its statement starts, or on that of an `until`.

use crosspas_ir::Fault;

use super::machine::{Code, Jump, Machine, Run, both, code, constant, map, then};
use super::reader::{PARENTHESES, Read, Reader, Symbol};
use super::standard::end_of_line;
use super::tokens::Token;
use super::types::Type;
use super::values::number_cells;

impl Reader {
    /// Statements up to and with a closing word. It takes the jumps to their labels.
    pub fn sequence(&mut self, closing: &'static str) -> Read<Code<()>> {
        let statements = self.list(";", |this| {
            let label = match this.peek() {
                Some(&Token::Integer(label)) => {
                    this.take().and(this.expect(":")).and(Ok(Some(label)))?
                }
                _ => None,
            };
            Ok((label, this.statement()?))
        })?;
        self.expect(closing)?;
        Ok(code(move |machine| {
            let mut next = 0;
            while let Some((_, statement)) = statements.get(next) {
                next = match statement(machine) {
                    Ok(()) => next + 1,
                    Err(jump @ Jump::Goto { label, frame }) if frame == machine.frame => {
                        statements.iter().position(|(own, _)| *own == Some(label)).ok_or(jump)?
                    }
                    Err(jump) => return Err(jump),
                };
            }
            Ok(())
        }))
    }

    fn statement(&mut self) -> Read<Code<()>> {
        if self.at(&[";", "end", "until", "else"]).is_some() {
            return Ok(constant(()));
        }
        let line = self.next_line();
        let statement = match self.name()?.as_str() {
            "begin" => self.sequence("end")?,
            "if" => self.if_statement()?,
            "case" => self.case_statement()?,
            "while" => {
                let goes_on = on_line(line, self.condition()?);
                repeated(goes_on, self.after("do", Self::statement)?, constant(false))
            }
            "repeat" => {
                let body = self.sequence("until")?;
                repeated(constant(true), body, on_line(self.line, self.condition()?))
            }
            "for" => self.for_statement()?,
            "with" => self.scoped(Self::with_statement)?,
            "goto" => self.goto_statement()?,
            name => self.simple_statement(name)?,
        };
        Ok(on_line(line, statement))
    }

    fn simple_statement(&mut self, name: &str) -> Read<Code<()>> {
        match (self.find(name), name) {
            (Some(Symbol::Routine(routine)), _) if routine.result.is_none() => {
                self.procedure_call(&routine)
            }
            (Some(_), _) => {
                let variable = self.variable_named(name)?;
                variable.assigned(self.after(":=", Self::expression)?)
            }
            (_, "break") => Ok(code(|_| Err(Jump::Break))),
            (_, "continue") => Ok(code(|_| Err(Jump::Continue))),
            (_, "exit") => Ok(code(|_| Err(Jump::Exit))),
            (_, "writeln") if self.at(&["("]).is_none() => Ok(end_of_line()),
            _ => self.between(PARENTHESES, |this| this.standard_procedure(name)),
        }
    }

    fn if_statement(&mut self) -> Read<Code<()>> {
        let (condition, yes) = (self.condition()?, self.after("then", Self::statement)?);
        let no = if self.accept("else") { self.statement()? } else { constant(()) };
        Ok(then(condition, move |machine, holds| if holds { yes(machine) } else { no(machine) }))
    }

    fn case_statement(&mut self) -> Read<Code<()>> {
        let selector = self.expression()?.number()?;
        self.expect("of")?;
        let mut arms = Vec::new();
        while self.at(&["else", "end"]).is_none() {
            arms.push((self.list(",", Self::span)?, self.after(":", Self::statement)?));
            self.accept(";");
        }
        let otherwise = match self.accept("else") {
            true => self.sequence("end")?,
            false => {
                self.expect("end").map(|()| code(|machine| Err(machine.fault(Fault::Case))))?
            }
        };
        Ok(then(selector, move |machine, value| {
            let arm = arms.iter().find(|(labels, _)| labels.iter().any(|(_, it)| it.has(value)));
            arm.map_or(&otherwise, |(_, statement)| statement)(machine)
        }))
    }

    /// The bounds are evaluated once, and checked only if the loop runs. If it runs to its end,
    /// the counter has no value afterwards.
    fn for_statement(&mut self) -> Read<Code<()>> {
        let counter = self.variable()?;
        let Type::Ordinal(_, bounds) = counter.ty else { return Err("expected an ordinal".into()) };
        let first = self.after(":=", Self::expression)?.number()?;
        let step = if self.accept("to") { 1 } else { self.expect("downto").map(|()| -1)? };
        let heading = both(both(first, self.expression()?.number()?), counter.address);
        let (body, size) = (self.after("do", Self::statement)?, counter.ty.size());
        Ok(then(heading, move |machine, ((first, last), counter)| {
            let trips = (last - first) * step + 1;
            if trips > 0 && !(bounds.has(first) && bounds.has(last)) {
                return Err(machine.fault(Fault::Range));
            }
            for trip in 0..trips {
                machine.store(counter, &number_cells(first + trip * step, size))?;
                if breaks(machine, &body)? {
                    return Ok(());
                }
            }
            machine.store(counter, &vec![None; size])
        }))
    }

    fn with_statement(&mut self) -> Read<Code<()>> {
        let (selecting, record) = self.variable().map(|place| self.pinned(place))?;
        let Type::Record(fields) = &record.ty else { return Err("expected a record".into()) };
        for field in fields.iter() {
            self.declare(field.name.clone(), Symbol::Variable(record.field(field)));
        }
        Ok(map(both(selecting, self.after("do", Self::statement)?), drop))
    }

    fn goto_statement(&mut self) -> Read<Code<()>> {
        let name = self.name()?;
        let (Ok(label), Some(Symbol::Label(level))) = (name.parse(), self.find(&name)) else {
            return Err(format!("`{name}` is not a label"));
        };
        Ok(code(move |machine| Err(Jump::Goto { label, frame: machine.frame_at(level) })))
    }
}

fn on_line<T: 'static>(line: u32, inner: Code<T>) -> Code<T> {
    code(move |machine| machine.reach(line).and_then(|()| inner(machine)))
}

/// A loop with a test before its body and one after.
fn repeated(goes_on: Code<bool>, body: Code<()>, is_done: Code<bool>) -> Code<()> {
    code(move |machine| {
        while goes_on(machine)? && !breaks(machine, &body)? && !is_done(machine)? {}
        Ok(())
    })
}

/// Runs the body of a loop.
fn breaks(machine: &mut Machine, body: &Code<()>) -> Run<bool> {
    match body(machine) {
        Ok(()) | Err(Jump::Continue) => Ok(false),
        Err(Jump::Break) => Ok(true),
        Err(jump) => Err(jump),
    }
}
