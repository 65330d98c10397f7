//! The outline of a module and its declarations.

use super::structure::Walker;
use crate::lexer::Kind::*;

impl Walker<'_> {
    pub(super) fn module(&mut self) {
        let is_unit = self.at_keyword(&["unit"]);
        if self.kind() == Program || self.at_keyword(&["unit", "subprogram"]) {
            self.note_keyword();
            self.take(0);
            self.finish_clause(0);
        }
        while let Some(word) = self.words.get(self.position) {
            let before = self.position;
            self.declarations(0, 0);
            match self.kind() {
                _ if self.at_keyword(&["interface", "implementation"]) => {
                    self.in_interface = self.at_keyword(&["interface"]);
                    self.note_keyword();
                    self.take(0);
                }
                End if is_unit && self.ahead(1) == Dot => self.resume(0),
                _ => self.sequence(0),
            }
            if self.position == before {
                let message = format!("this `{}` is out of place", word.text);
                self.outline.flaw.get_or_insert((word.span, message));
                self.take(0);
            }
        }
    }

    fn at_value_part(&self) -> bool {
        self.at_keyword(&["value"])
            && matches!((self.ahead(1), self.ahead(2)), (Identifier(_), Equal))
    }

    fn declarations(&mut self, level: usize, routine_level: usize) {
        self.repeat(|walker| match walker.kind() {
            Procedure | Function => walker.nested(|walker| walker.routine(routine_level)),
            Const | Type | Var => walker.part(level),
            _ if walker.at_value_part() => walker.part(level),
            kind if kind == Label || walker.at_keyword(&["uses"]) => {
                walker.note_keyword();
                let base = walker.take(level);
                walker.finish_clause(base);
            }
            _ => {}
        });
    }

    fn part(&mut self, level: usize) {
        self.note_keyword();
        let inside = self.take(level) + 1;
        self.repeat(|walker| {
            let has_ended = walker.at_keyword(&["implementation"]) || walker.at_value_part();
            if matches!(walker.kind(), Identifier(_)) && !has_ended {
                let base = walker.open(inside);
                walker.finish_clause(base);
            }
        });
        self.anchor = inside - 1;
    }

    fn routine(&mut self, level: usize) {
        let base = self.take(level);
        self.finish_clause(base);
        let has_block =
            !self.in_interface && !self.at_keyword(&["forward", "external", "cexternal"]);
        if self.at_keyword(&["forward", "external", "cexternal", "interrupt"]) {
            self.note_keyword();
            self.finish_clause(base);
        }
        if has_block {
            self.declarations(base, base + 1);
            if matches!(self.kind(), Begin | Asm) {
                self.statement(base);
            }
            self.eat(Semicolon, base);
        }
    }

    pub(super) fn record(&mut self, level: usize) {
        let (opener, base) = (self.position, self.take(level));
        self.fields(base + 1);
        self.close(opener, End, base);
    }

    fn fields(&mut self, level: usize) {
        self.repeat(|walker| match walker.kind() {
            Case => {
                let base = walker.take(level);
                walker.rest(base, &[Of]);
                walker.eat(Of, base + 1);
                walker.repeat(|walker| walker.variant(base + 1));
            }
            Identifier(_) => {
                let base = walker.open(level);
                walker.rest(base, &[Semicolon, RightParenthesis]);
            }
            _ => _ = walker.eat(Semicolon, level),
        });
    }

    fn variant(&mut self, level: usize) {
        if self.eat(Semicolon, level) || matches!(self.kind(), End | RightParenthesis) {
            return;
        }
        let arm = self.open(level);
        self.rest(arm, &[Colon]);
        self.eat(Colon, arm + 1);
        if self.kind() == LeftParenthesis {
            let base = self.take(arm + 1);
            self.nested(|walker| walker.fields(base + 1));
            self.eat(RightParenthesis, base);
        }
    }
}
