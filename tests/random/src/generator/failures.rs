//! Statements that must fail one particular check, each by the smallest margin.

use crosspas_ir::{Fault, Range};

use super::Generator;
use super::text::{Lines, assignment, enclosed, governed, if_else};
use super::types::{LONGINT, SMALLINT, WORD};
use super::variables::disguised;

/// The comment on the line that fails.
pub const MARK: &str = "{ fails }";

impl Generator {
    /// A loop that runs well until its last turn, or fails in its first on a value that never changes.
    pub(super) fn failure(&mut self) -> (Lines, Fault) {
        let length = self.dice.pick(&[2, 5, 128, 256]);
        let valid = self.dice.window(Range::new(-1000, 1000), length);
        let (turn, is_rising) = (self.temporary("i", "smallint"), self.dice.chance(50));
        let is_invariant = self.dice.chance(30);
        let counter = if is_invariant { self.temporary("s", "smallint") } else { turn.clone() };
        let (first, fatal, way) = match is_rising {
            true => (valid.low, valid.high + 1, "to"),
            false => (valid.high, valid.low - 1, "downto"),
        };
        let left = if is_rising {
            format!("({fatal} - {counter})")
        } else {
            format!("({counter} - ({fatal}))")
        };
        let (statement, fault) = match self.dice.between(0, 8) {
            0 => {
                (format!("{} := {counter}", self.temporary("s", &valid.to_string())), Fault::Range)
            }
            1 => (
                format!(
                    "{}[{counter}] := 1",
                    self.temporary("s", &format!("array [{valid}] of byte"))
                ),
                Fault::Index,
            ),
            2 => (format!("note(word(1000 div {left}))"), Fault::DivideByZero),
            3 => (format!("note(1000 mod {left})"), Fault::Modulus),
            4 => (format!("case {counter} of {valid}: note(1) end"), Fault::Case),
            5 => {
                let pointer = self.temporary("s", "^byte");
                (
                    format!(
                        "if {left} = 0 then {pointer} := nil else new({pointer}); {pointer}^ := 1"
                    ),
                    Fault::Nil,
                )
            }
            _ => (self.overflow(&left), Fault::Overflow),
        };
        let last = if self.dice.chance(50) { disguised(fatal) } else { fatal.to_string() };
        let mut failing = vec![format!("{statement}; {MARK}")];
        if self.dice.chance(50) {
            failing = self.called_from_two_lines(failing, &counter);
        }
        let body =
            [vec![format!("if {turn} = {first} + zero then writeln(sum);")], failing].concat();
        let mut lines =
            if is_invariant { assignment(&counter, &disguised(fatal)) } else { Lines::new() };
        lines.extend(governed(format!("for {turn} := {first} {way} {last} do"), body));
        (lines, fault)
    }

    /// Puts statements in a procedure, and calls it in two ways that end alike.
    fn called_from_two_lines(&mut self, statements: Lines, counter: &str) -> Lines {
        let name = self.name("q");
        let block =
            enclosed("begin", [vec!["note(sum); note(5);".into()], statements].concat(), "end;");
        self.declare(&name, format!("procedure {name};\n{}", block.join("\n")));
        let [then, otherwise] = [1, 2].map(|step| vec![format!("sum := sum xor {step}; {name};")]);
        if_else(&format!("odd({counter})"), then, otherwise)
    }

    /// Statements that overflow when `left`, which counts down, reaches zero.
    fn overflow(&mut self, left: &str) -> String {
        let choices =
            if self.style.integer_bits == 16 { &[SMALLINT, WORD, LONGINT][..] } else { &[LONGINT] };
        let whole = self.dice.pick(choices);
        let (name, Range { low, high }) = (self.temporary("s", whole.0), whole.1);
        let factor = self.dice.between(2, 100);
        let operand = if self.dice.chance(50) {
            format!("byte{}", disguised(factor))
        } else {
            factor.to_string()
        };
        let (start, operator) = self.dice.pick(&[
            (format!("{} - longint{left}", high - factor + 1), "+"),
            (format!("{} + longint{left}", low + factor - 1), "-"),
            (format!("{} - longint{left}", high / factor + 1), "*"),
        ]);
        format!("{name} := {start}; {name} := {name} {operator} {operand}")
    }
}
