//! Puts a block together from its declarations, leaving out those that nothing mentions.

use std::collections::BTreeSet;
use std::mem::take;

use crosspas_ir::Fault;

use super::scope::Scope;
use super::text::{Lines, enclosed};
use super::types::Kind;
use super::{Generator, Mood};

/// How many times over the loops and calls of the main program may run a statement.
const BUDGET: i64 = 300;

/// What any program may use. `zero` is 0, since there is no input.
const PRELUDE: [(&str, &str); 9] = [
    ("sum", "var sum: word;"),
    ("zero", "var zero: smallint;"),
    (
        "note",
        "procedure note(n: word);
begin
  sum := word(longint(word(sum shl 3) or (sum shr 13)) + n);
end;",
    ),
    (
        "mix",
        "function mix(n: word): word;
begin
  n := word(n shl 9) xor word(n shl 4) xor n xor 23505;
  mix := n xor (n shr 7);
end;",
    ),
    (
        "bits",
        "var bits: record case byte of
  0: (s: single); 1: (d: double); 2: (w: array [0..3] of word) end;",
    ),
    ("digits", "type digits = string[12];"),
    (
        "notetext",
        "procedure notetext(s: digits);
var copied: digits; i: byte;
begin
  copied := s;
  for i := 0 to length(copied) do note(ord(copied[i]));
end;",
    ),
    (
        "numeral",
        "function numeral(n: longint): digits;
var s: digits;
begin
  str(n, s); numeral := s;
end;",
    ),
    (
        "parsed",
        "function parsed(s: digits): smallint;
var n: longint; code: integer;
begin
  n := 77; val(s, n, code); parsed := smallint(n xor code);
end;",
    ),
];

#[derive(Default)]
pub struct Declaration {
    /// None if it is wanted regardless.
    pub name: Option<String>,
    pub lines: Lines,
    /// Statements for the start and the end of the block.
    pub setup: Lines,
    pub teardown: Lines,
}

impl Generator {
    /// The lines of the program, and the fault that it must end in.
    pub(super) fn program(&mut self) -> (Lines, Option<Fault>) {
        PRELUDE.iter().for_each(|(name, text)| self.declare(name, *text));
        self.choose_types();
        self.choose_callbacks();
        let mut scope = Scope { budget: BUDGET, nesting: 3, ..Scope::default() };
        if let Some(link) =
            self.types.iter().find(|ty| matches!(ty.kind, Kind::Pointer(_))).cloned()
        {
            self.declare_root(&link);
        }
        for ty in self.types.clone() {
            for _ in 0..self.dice.between(1, 2) {
                let variable = self.shared_variable(&scope, "g", &ty);
                scope.variables.push(variable);
            }
        }
        let table =
            self.part(|this| this.style.has_typed_constants.then(|| this.sparse_table())?);
        scope.variables.extend(table);
        let routines = if self.callbacks.is_empty() { self.dice.pick(&[0, 1, 1, 2, 2]) } else { 3 };
        let statements = self.dice.between(3, 6) - routines;
        let (mut body, _) = self.block_body(&scope, routines, statements);
        let failure = self.part(|this| (this.style.mood == Mood::Doomed).then(|| this.failure()));
        let fault = failure.map(|(lines, fault)| {
            body.extend(lines);
            fault
        });
        let mut lines = vec!["program random(input, output);".to_owned()];
        lines.extend((self.style.mood == Mood::Wrapping).then(|| "{$Q-}".to_owned()));
        let mut opening = vec!["zero := ord(eof) - 1;".into(), "sum := 0;".into()];
        // Range analysis sees that `zero` is -1 or 0, but cannot see through this.
        if self.dice.chance(50) {
            opening.push("zero := zero xor (zero + zero);".into());
        }
        lines.extend(self.block(&[], [opening, body, vec!["writeln(sum);".into()]], "end."));
        (lines, fault)
    }

    pub(super) fn declare(&mut self, name: &str, text: impl AsRef<str>) {
        let lines = text.as_ref().lines().map(String::from).collect();
        self.declarations.push(Declaration {
            name: Some(name.into()),
            lines,
            ..Declaration::default()
        });
    }

    /// Declares a label, which the caller must put on a statement.
    pub(super) fn label(&mut self) -> u32 {
        let label = self.number_for_name();
        let lines = vec![format!("label {label};")];
        self.declarations.insert(0, Declaration { lines, ..Declaration::default() });
        label
    }

    /// Declares some routines and private variables, and gives the statements and their scope.
    pub(super) fn block_body(
        &mut self,
        scope: &Scope,
        routines: i64,
        statements: i64,
    ) -> (Lines, Scope) {
        let mut scope = scope.clone();
        for _ in 0..if self.style.has_pointers { self.dice.between(0, 2) } else { 0 } {
            self.part(|this| this.declare_pointer(&mut scope));
        }
        let escape = self.part(|this| (routines > 0 && this.dice.chance(20)).then(|| this.label()));
        let inherited = scope.routines.len();
        for _ in 0..routines {
            let mut around = scope.clone();
            around.labels.extend(escape);
            scope.routines.extend(self.part(|this| Some(this.routine(&around))));
        }
        for _ in 0..self.dice.between(1, 3) {
            let ty = self.type_where(|ty| ty.is_ordinal());
            let variable = self.variable(&scope, "v", &ty);
            scope.variables.push(variable);
        }
        // A routine that is called once is inlined, so most are called twice.
        let own = scope.routines[inherited..].iter();
        let mut uncalled: Vec<_> =
            own.flat_map(|it| vec![it.clone(); self.dice.pick(&[1, 2, 2])]).collect();
        let mut lines = Lines::new();
        for turn in 0..statements.max(2 * routines) {
            if turn < statements {
                lines.extend(self.statement(&scope));
            }
            // If the call is pruned, no later turn makes up for it.
            let routine = uncalled.pop();
            let call = self.part(|this| this.call_statement(&scope, &routine?));
            lines.extend(call.unwrap_or_default());
            lines.extend(
                self.part(|_| {
                    (!scope.in_routine() && turn % 2 == 1).then(|| "writeln(sum);".into())
                }),
            );
        }
        lines.extend(escape.map(|label| format!("{label}: ;")));
        (lines, scope)
    }

    /// Takes the declarations made so far, and gives the block that they belong to. They may
    /// be given the `outer` names.
    pub(super) fn block(
        &mut self,
        outer: &[String],
        [opening, body, closing]: [Lines; 3],
        end: &str,
    ) -> Lines {
        let mut kept = mentioned(take(&mut self.declarations), &[&opening, &body, &closing]);
        let gathered =
            |lines: fn(&Declaration) -> &Lines| kept.iter().flat_map(lines).cloned().collect();
        let mut statements =
            [opening, gathered(|it| &it.setup), body, gathered(|it| &it.teardown), closing]
                .concat();
        if self.style.reuses_names && !outer.is_empty() {
            self.reuse_names(outer, &mut kept, &mut statements);
        }
        kept.into_iter().flat_map(|it| it.lines).chain(enclosed("begin", statements, end)).collect()
    }
}

fn mentioned(declarations: Vec<Declaration>, code: &[&Lines]) -> Vec<Declaration> {
    let mut words: BTreeSet<&str> = code.iter().copied().flat_map(words_of).collect();
    let mut is_kept = vec![false; declarations.len()];
    let mut grew = true;
    while take(&mut grew) {
        for (declaration, is_kept) in declarations.iter().zip(&mut is_kept).rev() {
            let Declaration { name, lines, setup, teardown } = declaration;
            if !*is_kept && name.as_deref().is_none_or(|name| words.contains(name)) {
                words.extend([lines, setup, teardown].into_iter().flat_map(words_of));
                (*is_kept, grew) = (true, true);
            }
        }
    }
    declarations
        .into_iter()
        .zip(is_kept)
        .filter_map(|(it, is_kept)| is_kept.then_some(it))
        .collect()
}

pub fn words_of(lines: &Lines) -> impl Iterator<Item = &str> {
    lines.iter().flat_map(|line| line.split(|character: char| !character.is_alphanumeric()))
}
