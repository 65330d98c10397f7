//! The words that ISO 7185 reserves and a period dialect did not. Each is an identifier throughout
//! a module that declares it, and keeps its usual meaning in any other.

use super::{Kind, Lexer, Token};
use crate::Mistake;

impl Lexer<'_, '_> {
    pub(super) fn free_unreserved_words(&mut self) {
        let dialect = self.options.dialect;
        for &word in dialect.original.iter().flat_map(|original| original.unreserved) {
            let is_word = |token: &Token| token.kind.spelling() == Some(word);
            let list = &mut self.tokens.list;
            if list.windows(3).any(|three| is_word(&three[1]) && is_declaration(three)) {
                let identifier = Kind::Identifier(self.names.intern(dialect.significant(word)));
                list.iter_mut()
                    .filter(|token| is_word(token))
                    .for_each(|token| token.kind = identifier);
            } else if let Some(token) = list.iter().find(|token| is_word(token))
                && self.report.enforced().is_some()
            {
                self.report.refuse_strictly(Mistake::Unsupported, &format!("`{word}`"), token.span);
            }
        }
    }
}

/// Whether the middle one of three tokens stands where only a new name can.
fn is_declaration(tokens: &[Token]) -> bool {
    use Kind::*;
    match (tokens[0].kind, tokens[1].kind, tokens[2].kind) {
        (Procedure | Function | Program, ..) | (.., Colon | Becomes) => true,
        (Const | Type | Var | Semicolon | Record, _, Equal | Comma) => true,
        (_, word, Comma | RightParenthesis) => word != Nil,
        _ => false,
    }
}
