//! What an access may reach, from the program's own variables to a chip's registers, and how the
//! path to a place changes that.

use crosspas_ir::Access;

/// In order of how little may be assumed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Caution {
    /// A variable or the heap, used as its declared type.
    #[default]
    Typed,
    /// A variable or the heap, which may also be used as another type.
    Untyped,
    /// Volatile memory such as a screen, which any instruction may access.
    Loose,
    /// Perhaps a register, unless the path goes on into an array.
    Unproved,
    /// Declared `volatile`, so every part of it is a register.
    Declared,
}

impl Caution {
    pub fn is_volatile(self) -> bool {
        self >= Caution::Loose
    }

    pub fn is_exact(self) -> bool {
        self >= Caution::Unproved
    }

    /// The same for an access as another type than the declared one.
    pub fn untyped(self) -> Caution {
        self.max(Caution::Untyped)
    }

    pub fn access(self) -> Access {
        match self {
            Caution::Typed => Access::Typed,
            Caution::Untyped => Access::Untyped,
            _ => Access::Volatile,
        }
    }
}

impl From<Access> for Caution {
    fn from(access: Access) -> Caution {
        match access {
            Access::Typed => Caution::Typed,
            Access::Untyped => Caution::Untyped,
            Access::Volatile => Caution::Declared,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reach {
    pub caution: Caution,
    /// The program is seen to lead it away from ordinary variables. Without this, a volatile
    /// access merely lacks a proof, as with a `var` parameter of a unit that is compiled alone.
    pub is_outside: bool,
}

impl Reach {
    pub const TYPED: Reach = Reach { caution: Caution::Typed, is_outside: false };
    pub const UNTYPED: Reach = Reach { caution: Caution::Untyped, is_outside: false };
    pub const UNPROVED: Reach = Reach { caution: Caution::Unproved, is_outside: false };
    pub const OUTSIDE: Reach = Reach { caution: Caution::Unproved, is_outside: true };
    pub const DECLARED: Reach = Reach { caution: Caution::Declared, is_outside: true };

    pub fn worse(self, other: Reach) -> Reach {
        let caution = self.caution.max(other.caution);
        Reach { caution, is_outside: self.is_outside || other.is_outside }
    }

    /// The same in a structure that is taken for memory.
    pub fn loosened(self) -> Reach {
        match self.caution {
            Caution::Unproved => Reach { caution: Caution::Loose, ..self },
            _ => self,
        }
    }

    /// What a pointer may reach that is kept in such memory.
    pub fn of_contents(self) -> Reach {
        match self.caution.is_volatile() {
            true => Reach { caution: Caution::Unproved, ..self },
            false => Reach::TYPED,
        }
    }

    /// Whether a structure there may be copied and read by the usual code, between barriers.
    pub fn suits_blocks(self) -> bool {
        self.caution == Caution::Loose && !self.is_outside
    }
}

/// What the selectors of a place make of the reach of the reference or pointer that it starts at.
#[derive(Clone, Copy, Default)]
pub struct Path {
    least: Reach,
    loosens: bool,
}

impl Path {
    pub fn at_least(self, reach: Reach) -> Path {
        Path { least: self.least.worse(reach), ..self }
    }

    pub fn loosened(self) -> Path {
        Path { least: self.least.loosened(), loosens: true }
    }

    pub fn starting_at(self, start: Reach) -> Reach {
        self.least.worse(if self.loosens { start.loosened() } else { start })
    }
}
