//! What an access to a place may reach.
//!
//! A `var` parameter is no better than the worst place that is passed for it, and a pointer no better
//! than the worst that any pointer of its type is given. [`super::origins`] lists what flows where,
//! and this file follows the flows to their ends.

use rustc_hash::FxHashMap;

use super::boundary::{Boundary, foreign_symbol};
use super::expression::is_place;
use super::makeup::{Makeups, Pointee};
use super::origins::Origins;
use super::reach::{Caution, Path, Reach};
use super::survey::Survey;
use crate::tree::*;

/// Something that has a [`Reach`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node {
    /// What a reference is bound to. `None` stands for the parameters of routine parameters.
    Reference(Option<VariableId>),
    /// What the pointers of a type lead to.
    Target(Pointee),
    /// What any pointer within a value of the type leads to.
    Contents(TypeId),
    /// What the pointers of a type would lead to once they were stepped: from nil, anywhere.
    Stepped(Pointee),
}

/// One node's reach, as it bears on another's.
#[derive(Clone, Copy)]
pub struct Flow {
    /// None if the path says all.
    pub from: Option<Node>,
    pub path: Path,
    pub to: Node,
}

pub struct Aliasing<'a> {
    pub tree: &'a Tree,
    pub makeups: Makeups<'a>,
    /// Those that are not typed.
    reaches: FxHashMap<Node, Reach>,
    /// A pointer may point at something that is not of its target's type.
    pointers_pun: bool,
}

impl<'a> Aliasing<'a> {
    pub fn new(
        tree: &'a Tree,
        survey: &Survey,
        boundary: &Boundary,
        library: bool,
    ) -> Aliasing<'a> {
        let pointers_pun = survey.pointers_pun || boundary.passes_addresses;
        let (makeups, reaches) = (Makeups::new(tree), FxHashMap::default());
        let mut aliasing = Aliasing { tree, makeups, reaches, pointers_pun };
        aliasing.follow(Origins::flows(&aliasing, survey, boundary, library));
        aliasing
    }

    fn follow(&mut self, mut work: Vec<Flow>) {
        let mut onward: FxHashMap<Node, Vec<Flow>> = FxHashMap::default();
        for flow in &work {
            flow.from.into_iter().for_each(|from| onward.entry(from).or_default().push(*flow));
        }
        while let Some(Flow { from, path, to }) = work.pop() {
            let (old, arriving) = (self.of(Some(to)), path.starting_at(self.of(from)));
            let new = old.worse(match to {
                Node::Contents(_) => arriving.of_contents(),
                _ => arriving,
            });
            if new != old {
                self.reaches.insert(to, new);
                work.extend(onward.get(&to).into_iter().flatten());
            }
        }
    }

    fn of(&self, node: Option<Node>) -> Reach {
        node.and_then(|node| self.reaches.get(&node)).copied().unwrap_or_default()
    }

    /// Whether every pointer of this type is nil or comes from `new`, in a correct program.
    pub fn comes_from_new(&self, pointer: TypeId) -> bool {
        let target = Node::Target(self.makeups.pointee(pointer));
        !self.pointers_pun && !self.of(Some(target)).is_outside
    }

    /// That of an access to the whole of a place.
    pub fn reach(&self, place: &Expression) -> Reach {
        let ((start, path), makeup) = (self.path_to(place), self.makeups[place.ty]);
        let reach = path.starting_at(self.of(start));
        match makeup {
            _ if makeup.has_volatile && is_place(place) => Reach::DECLARED,
            _ if makeup.has_array || self.is_linked(place.ty) => reach.loosened(),
            _ => reach,
        }
    }

    pub fn caution(&self, place: &Expression) -> Caution {
        self.reach(place).caution
    }

    /// That of an ordinal field of a place.
    pub fn field_reach(&self, record: &Expression, field: FieldId) -> Reach {
        let (start, path) = self.path_to_field(record, field);
        path.starting_at(self.of(start))
    }

    /// Whether a type is a record with pointers in it, which is taken for memory as an array is.
    fn is_linked(&self, ty: TypeId) -> bool {
        matches!(self.tree[ty].kind, TypeKind::Record { .. }) && self.makeups[ty].has_pointer
    }

    /// The reference or the pointer at which a place starts, if any, and the path from there.
    pub fn path_to(&self, place: &Expression) -> (Option<Node>, Path) {
        let least = |reach| Path::default().at_least(reach);
        let ((start, path), holder) = match &place.kind {
            ExpressionKind::Variable(variable) => {
                let origin = match &self.tree[*variable].storage {
                    Storage::Reference => (Some(Node::Reference(Some(*variable))), Path::default()),
                    Storage::Absolute(_) => (None, least(Reach::OUTSIDE)),
                    storage if foreign_symbol(storage).is_some() => (None, least(Reach::UNTYPED)),
                    _ => (None, Path::default()),
                };
                (origin, Holder::Variable(*variable))
            }
            ExpressionKind::Index { array, .. } => {
                let (start, path) = self.path_to(array);
                ((start, path.loosened()), Holder::Component(array.ty))
            }
            ExpressionKind::Field { record, field } => return self.path_to_field(record, *field),
            ExpressionKind::Dereference(pointer) => {
                let target = Node::Target(self.makeups.pointee(pointer.ty));
                let path = least(if self.pointers_pun { Reach::UNTYPED } else { Reach::TYPED });
                ((Some(target), path), Holder::Component(pointer.ty))
            }
            ExpressionKind::Memory(_) => return (None, least(Reach::OUTSIDE)),
            // A file may hold anything at all.
            ExpressionKind::Buffer(_) => return (None, least(Reach::UNTYPED)),
            // The value of a constant or a call.
            _ => return (None, Path::default()),
        };
        (start, self.held_by(holder, path))
    }

    fn path_to_field(&self, record: &Expression, field: FieldId) -> (Option<Node>, Path) {
        let (start, mut path) = self.path_to(record);
        if self.is_linked(record.ty) {
            path = path.loosened();
        }
        if self.tree[field].variant.is_some() {
            path = path.at_least(Reach::UNTYPED);
        }
        (start, self.held_by(Holder::Field(field), path))
    }

    fn held_by(&self, holder: Holder, path: Path) -> Path {
        if self.tree.is_volatile(holder) { path.at_least(Reach::DECLARED) } else { path }
    }
}
