//! Where references and pointers get their addresses.
//!
//! The proof that a pointer leads to a variable or the heap has two halves. Its value must come from
//! `nil`, `new`, `@` or another such pointer, so an expression of any other kind is not trusted. And
//! nothing but an assignment of its type may write the memory that it is kept in.

use rustc_hash::FxHashSet;

use super::aliasing::{Aliasing, Flow, Node};
use super::boundary::Boundary;
use super::expression::is_place;
use super::library::takes_bytes;
use super::makeup::{Pointee, components};
use super::reach::{Path, Reach};
use super::survey::Survey;
use crate::tree::*;

pub struct Origins<'a> {
    tree: &'a Tree,
    aliasing: &'a Aliasing<'a>,
    survey: &'a Survey<'a>,
    boundary: &'a Boundary,
    flows: Vec<Flow>,
    /// The types whose contents have been tied to their components'.
    opened: FxHashSet<TypeId>,
    /// The fields of variants that have been compared with their neighbours.
    compared: FxHashSet<FieldId>,
    /// What the pointers that `inc` and `dec` move point to, and those that `new` sets.
    stepped: FxHashSet<Pointee>,
    allocated: FxHashSet<Pointee>,
    /// The types of the variables whose addresses become a `pointer`, or are made from one.
    through_pointer: Vec<TypeId>,
    /// The library makes pointers from integers, and takes them from its callers, only for ordinary
    /// memory or between barriers.
    library: bool,
}

impl<'a> Origins<'a> {
    pub fn flows(
        aliasing: &'a Aliasing<'a>,
        survey: &'a Survey<'a>,
        boundary: &'a Boundary,
        library: bool,
    ) -> Vec<Flow> {
        let pointee = |pointer: &TypeId| aliasing.makeups.pointee(*pointer);
        let steps = survey.expressions.iter().filter_map(|expression| {
            matches!(expression.kind, ExpressionKind::Offset { .. }).then_some(&expression.ty)
        });
        let mut origins = Origins {
            tree: aliasing.tree,
            aliasing,
            survey,
            boundary,
            flows: Vec::new(),
            opened: FxHashSet::default(),
            compared: FxHashSet::default(),
            stepped: steps.map(pointee).collect(),
            allocated: survey.allocated.iter().map(pointee).collect(),
            through_pointer: Vec::new(),
            library,
        };
        origins.bindings();
        survey.expressions.iter().for_each(|expression| origins.expression(expression));
        survey.library_calls.iter().for_each(|call| origins.library_call(call));
        origins.typed_constants();
        origins.puns_through_pointer();
        origins.other_code();
        origins.flows
    }

    fn flow(&mut self, (from, path): (Option<Node>, Path), to: Node) {
        self.flows.push(Flow { from, path, to });
    }

    fn pass(&mut self, from: Node, to: Node) {
        self.flow((Some(from), Path::default()), to);
    }

    fn give(&mut self, reach: Reach, to: Node) {
        self.flow((None, Path::default().at_least(reach)), to);
    }

    fn pointee(&self, pointer: TypeId) -> Pointee {
        self.aliasing.makeups.pointee(pointer)
    }

    fn has_pointer(&self, ty: TypeId) -> bool {
        self.aliasing.makeups[ty].has_pointer
    }

    /// The node for the pointers within a type, which passes its reach on to each of them.
    fn contents(&mut self, ty: TypeId) -> Node {
        let node = Node::Contents(ty);
        if self.has_pointer(ty) && self.opened.insert(ty) {
            if let TypeKind::Pointer(_) = self.tree[ty].kind {
                self.pass(node, Node::Target(self.pointee(ty)));
            }
            for (_, component) in components(self.tree, ty) {
                let inner = self.contents(component);
                self.pass(node, inner);
            }
        }
        node
    }

    /// Notes that something other than an assignment may set the pointers within a type.
    fn distrust(&mut self, ty: TypeId, reach: Reach) {
        if self.has_pointer(ty) && !self.library {
            let contents = self.contents(ty);
            self.give(reach, contents);
        }
    }

    fn bindings(&mut self) {
        for &(reference, place) in &self.survey.bindings {
            self.flow(self.aliasing.path_to(place), Node::Reference(reference));
        }
        for &routine in &self.survey.passed {
            for &parameter in &self.tree[routine].signature.parameters {
                self.pass(Node::Reference(None), Node::Reference(Some(parameter)));
            }
        }
    }

    fn expression(&mut self, expression: &Expression) {
        let ty = expression.ty;
        if !self.has_pointer(ty) {
            return;
        }
        let pointee = self.pointee(ty);
        match &expression.kind {
            ExpressionKind::Constant(Constant::Nil) => self.nil(pointee),
            ExpressionKind::Offset { .. } => {
                self.pass(Node::Stepped(pointee), Node::Target(pointee))
            }
            ExpressionKind::Address(_) => self.conversion(expression, ty),
            ExpressionKind::Convert { operand, .. } => self.conversion(operand, ty),
            // The routine's own statements say where its result comes from.
            ExpressionKind::Call(_) => {}
            ExpressionKind::Buffer(_) => self.distrust(ty, Reach::UNPROVED),
            _ if is_place(expression) && !self.library => {
                let contents = self.contents(ty);
                self.flow(self.aliasing.path_to(expression), contents);
                if let ExpressionKind::Field { record, field } = &expression.kind {
                    self.overlay(record.ty, *field);
                }
            }
            _ => self.distrust(ty, Reach::OUTSIDE),
        }
    }

    fn nil(&mut self, pointee: Pointee) {
        if !self.library {
            self.give(Reach::OUTSIDE, Node::Stepped(pointee));
        }
    }

    /// A value that becomes a pointer of type `ty`.
    fn conversion(&mut self, value: &Expression, ty: TypeId) {
        let (to, new_view) = (self.pointee(ty), self.tree.element(ty));
        let (view, whole) = match (&value.kind, &self.tree[value.ty].kind) {
            (ExpressionKind::Address(place), _) => {
                self.flow(self.aliasing.path_to(place), Node::Target(to));
                let whole = enclosing(place);
                if self.stepped.contains(&to) && whole != place.ty {
                    self.distrust(whole, Reach::OUTSIDE);
                }
                (Some(place.ty), Some(whole))
            }
            (_, &TypeKind::Pointer(view)) => {
                let from = self.pointee(value.ty);
                self.pass(Node::Target(from), Node::Target(to));
                self.pass(Node::Stepped(from), Node::Stepped(to));
                if self.tree.is_volatile(Holder::Component(value.ty)) {
                    self.give(Reach::DECLARED, Node::Target(to));
                }
                (view, view)
            }
            _ if self.library && (value.ordinal().is_none() || new_view.is_none()) => return,
            _ => return self.give(Reach::OUTSIDE, Node::Target(to)),
        };
        match view.zip(new_view) {
            Some((old, _)) if self.aliasing.makeups.as_pointee(old) == to => {}
            Some((_, new)) => {
                whole.into_iter().chain([new]).for_each(|ty| self.distrust(ty, Reach::OUTSIDE))
            }
            None => self.through_pointer.extend(view.into_iter().chain(whole).chain(new_view)),
        }
    }

    /// Variables that meet in the type `pointer` may be written as one another, and by any other
    /// code that is given a `pointer`.
    fn puns_through_pointer(&mut self) {
        let types = std::mem::take(&mut self.through_pointer);
        let shape = |ty: &TypeId| self.aliasing.makeups.as_pointee(*ty);
        let are_mixed = types.iter().any(|ty| shape(ty) != shape(&types[0]));
        for ty in types {
            if are_mixed {
                self.distrust(ty, Reach::UNPROVED);
            }
            let contents = self.contents(ty);
            self.pass(Node::Target(Pointee::Anything), contents);
        }
    }

    /// A field with pointers in it may share its bytes with those of other variants.
    fn overlay(&mut self, record: TypeId, id: FieldId) {
        let (tree, field) = (self.tree, &self.tree[id]);
        let TypeKind::Record { fields } = &tree[record].kind else { return };
        let end = |field: &Field| field.offset + tree[field.ty].size;
        let clashes = |other: &Field| {
            other.offset < end(field)
                && field.offset < end(other)
                && (other.offset, other.ty) != (field.offset, field.ty)
        };
        if field.variant.is_none()
            || !self.compared.insert(id)
            || !fields.iter().any(|&other| clashes(&tree[other]))
        {
            return;
        }
        let mut variants = std::iter::successors(field.variant, |&inner| tree[inner].parent);
        let is_tagged = variants.all(|variant| tree[variant].tag.is_some());
        let (mut seen, mut work) = (FxHashSet::default(), vec![field.ty]);
        while let Some(ty) = work.pop() {
            let inner = components(tree, ty).into_iter().map(|(_, component)| component);
            work.extend(inner.filter(|&component| seen.insert(component)));
            if let TypeKind::Pointer(target) = tree[ty].kind {
                // This is a node of a tree or a list, whose tag says which fields may be read.
                let is_node = is_tagged
                    && self.allocated.contains(&self.pointee(ty))
                    && target.is_some_and(|target| self.has_pointer(target));
                let reach = if is_node { Reach::UNTYPED } else { Reach::UNPROVED };
                self.give(reach, Node::Target(self.pointee(ty)));
            }
        }
    }

    fn library_call(&mut self, call: &LibraryCall) {
        let writes_nil = call.routine == "machine.fill"
            && matches!(call.operands.last(), Some(Operand::Value(byte)) if byte.ordinal() == Some(0));
        for operand in call.operands.iter().filter(|_| !writes_nil) {
            if let Operand::Target(place) = operand {
                let written = if takes_bytes(call) { enclosing(place) } else { place.ty };
                self.distrust(written, Reach::OUTSIDE);
            }
        }
    }

    fn typed_constants(&mut self) {
        for variable in self.tree.variables() {
            let Variable { ty, storage, .. } = &self.tree[variable];
            if let Storage::Static { initial: Some(bytes), .. } = storage {
                self.initial_value(*ty, bytes);
            }
        }
    }

    fn initial_value(&mut self, ty: TypeId, bytes: &[u8]) {
        let tree = self.tree;
        let size = |ty: TypeId| tree[ty].size as usize;
        match &tree[ty].kind {
            _ if !self.has_pointer(ty) => {}
            TypeKind::Record { fields } => {
                for field in fields.iter().map(|&field| &tree[field]) {
                    self.initial_value(field.ty, &bytes[field.offset as usize..][..size(field.ty)]);
                }
            }
            &TypeKind::Array { element, .. } => {
                bytes.chunks_exact(size(element)).for_each(|one| self.initial_value(element, one))
            }
            _ if bytes.iter().all(|&byte| byte == 0) => self.nil(self.pointee(ty)),
            _ => self.give(Reach::OUTSIDE, Node::Target(self.pointee(ty))),
        }
    }

    /// Code that is not being lowered may pass any address, and store any in what it can reach.
    fn other_code(&mut self) {
        let (tree, survey, boundary) = (self.tree, self.survey, self.boundary);
        let is_reached =
            |id: &RoutineId| boundary.is_reached(&tree[*id].symbol, tree[*id].exported);
        let mut entered: Vec<_> = survey.routines.keys().copied().filter(is_reached).collect();
        entered.extend(&survey.entered);
        let reach = if self.library { Reach::UNTYPED } else { Reach::UNPROVED };
        if boundary.passes_addresses {
            self.give(reach, Node::Reference(None));
            entered.extend(&survey.passed);
        }
        for &parameter in entered.iter().flat_map(|&id| &tree[id].signature.parameters) {
            self.give(reach, Node::Reference(Some(parameter)));
        }
        let is_foreign = |callee: &Callee| match *callee {
            Callee::Routine(id) => !survey.routines.contains_key(&boundary.definition(id)),
            Callee::Parameter(_) => boundary.passes_addresses,
        };
        let called = survey.callees.iter().copied().filter(is_foreign);
        for callee in called.chain(entered.into_iter().map(Callee::Routine)) {
            let Signature { parameters, result } = tree.signature(callee);
            let types = parameters.iter().map(|&parameter| tree[parameter].ty).chain(*result);
            types.for_each(|ty| self.distrust(ty, Reach::UNPROVED));
        }
        let shared = tree.variables().filter(|&variable| boundary.shares(&tree[variable].storage));
        for variable in shared.chain(survey.in_assembly.iter().copied()) {
            self.distrust(tree[variable].ty, Reach::UNPROVED);
        }
    }
}

/// The type of the outermost record around a place, which bytes that are written from the place on
/// may run into; or else the place's own.
fn enclosing(mut place: &Expression) -> TypeId {
    let mut outermost = place.ty;
    loop {
        match &place.kind {
            ExpressionKind::Field { record, .. } => (place, outermost) = (record, record.ty),
            ExpressionKind::Index { array, .. } => place = array,
            _ => return outermost,
        }
    }
}
