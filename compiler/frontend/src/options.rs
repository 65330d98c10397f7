//! What the user chose for one module.

use crate::Dialect;
use crate::tree::TypeId;

#[derive(Clone, Debug)]
pub struct Options {
    pub dialect: &'static Dialect,
    /// Refuse what a period dialect's own compiler lacked.
    pub strict: bool,
    /// Whether run-time checks are on where no directive says otherwise.
    pub checks: bool,
    /// Also check for undefined values, dangling pointers, inactive variants and the like.
    pub full_checks: bool,
    /// `integer` has 32 bits instead of 16.
    pub wide_integer: bool,
    /// `real` has 64 bits instead of 32.
    pub wide_real: bool,
    /// The symbols that `{$IFDEF}` finds, in any letter case.
    pub defines: Vec<String>,
    /// The module belongs to the run-time library: it sees `address` and `fail`, and only other
    /// library units can use it.
    pub library: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            dialect: &Dialect::MODERN,
            strict: false,
            checks: true,
            full_checks: false,
            wide_integer: false,
            wide_real: false,
            defines: Vec::new(),
            library: false,
        }
    }
}

impl Options {
    /// The type that `integer` names.
    pub fn integer(&self) -> TypeId {
        let chosen = if self.wide_integer { TypeId::LONGINT } else { TypeId::SMALLINT };
        self.dialect.numbers.map_or(chosen, |(integer, _)| integer)
    }

    /// The type that `real` names.
    pub fn real(&self) -> TypeId {
        let chosen = if self.wide_real { TypeId::DOUBLE } else { TypeId::SINGLE };
        self.dialect.numbers.map_or(chosen, |(_, real)| real)
    }
}
