//! Where references and pointers get their addresses.
//!
//! The proof that a pointer leads to a variable or the heap has two halves. Its value must come from
//! `nil`, `new`, `@` or another such pointer, so an expression of any other kind is not trusted. And
//! nothing but an assignment of its type may write the memory that it is kept in.

use rustc_hash::FxHashSet;

use super::aliasing::{Aliasing, Flow, Node};
use super::boundary::Boundary;
use super::expression::is_place;
use super::library::{marks_heap, may_overrun, writes_zeros};
use super::makeup::{Pointee, components, pointers_within};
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
    /// The types of the `var` parameters and pointers' targets that bytes are written past the end of.
    overrun: FxHashSet<Pointee>,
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
            overrun: FxHashSet::default(),
            through_pointer: Vec::new(),
            library,
        };
        // These come first, since they find what is overrun.
        survey.library_calls.iter().for_each(|call| origins.library_call(call));
        origins.bindings();
        survey.expressions.iter().for_each(|expression| origins.expression(expression));
        origins.typed_constants();
        origins.puns_through_pointer();
        origins.targets();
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
    fn distrust(&mut self, ty: TypeId) {
        self.give_contents(Reach::UNPROVED, ty);
    }

    fn give_contents(&mut self, reach: Reach, ty: TypeId) {
        if self.has_pointer(ty) && !self.library {
            let contents = self.contents(ty);
            self.give(reach, contents);
        }
    }

    /// A pointer that is not trusted may have been copied as another type, and what it leads to
    /// written through the copy.
    fn targets(&mut self) {
        for ty in self.tree.types().filter(|_| !self.library).collect::<Vec<_>>() {
            if let TypeKind::Pointer(Some(target)) = self.tree[ty].kind
                && self.has_pointer(target)
            {
                let contents = self.contents(target);
                self.pass(Node::Target(self.pointee(ty)), contents);
            }
        }
    }

    /// Notes that `to` may lead to a variable of type `ty`, and takes it for a `view`. Another
    /// type does not say which of its components are volatile.
    fn view(&mut self, ty: TypeId, view: Option<TypeId>, to: Node) {
        if self.aliasing.makeups[ty].has_volatile && view != Some(ty) {
            self.give(Reach::DECLARED, to);
        }
    }

    /// Whether bytes that are written from a place on may run into the record around it.
    fn is_overrun(&self, place: &Expression) -> bool {
        enclosing(place) != place.ty
            && self.overrun.contains(&self.aliasing.makeups.as_pointee(place.ty))
    }

    fn bindings(&mut self) {
        for &(reference, place) in &self.survey.bindings {
            let to = Node::Reference(reference);
            self.flow(self.aliasing.path_to(place), to);
            self.view(place.ty, reference.map(|it| self.tree[it].ty), to);
            if self.is_overrun(place) {
                self.distrust(enclosing(place));
            }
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
            if let ExpressionKind::Convert { operand, .. } = &expression.kind {
                self.becomes_number(operand);
            }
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
            ExpressionKind::Buffer(_) => self.distrust(ty),
            _ if is_place(expression) && !self.library => {
                let contents = self.contents(ty);
                self.flow(self.aliasing.path_to(expression), contents);
                if let ExpressionKind::Field { record, field } = &expression.kind {
                    self.overlay(record.ty, *field);
                }
            }
            _ => self.give_contents(Reach::OUTSIDE, ty),
        }
    }

    fn nil(&mut self, pointee: Pointee) {
        if !self.library {
            self.give(Reach::UNPROVED, Node::Stepped(pointee));
        }
    }

    /// An address that has become a number may come back as a pointer to any type.
    fn becomes_number(&mut self, value: &Expression) {
        match (&value.kind, &self.tree[value.ty].kind) {
            (ExpressionKind::Address(place), _) => self.distrust(enclosing(place)),
            (_, &TypeKind::Pointer(Some(target))) => self.distrust(target),
            (_, TypeKind::Pointer(None)) => self.through_pointer.push(TypeId::BYTE),
            _ => {}
        }
    }

    /// A value that becomes a pointer of type `ty`.
    fn conversion(&mut self, value: &Expression, ty: TypeId) {
        let (to, new_view) = (self.pointee(ty), self.tree.element(ty));
        let (view, whole) = match (&value.kind, &self.tree[value.ty].kind) {
            (ExpressionKind::Address(place), _) => {
                self.flow(self.aliasing.path_to(place), Node::Target(to));
                let whole = enclosing(place);
                if self.stepped.contains(&to) && whole != place.ty || self.is_overrun(place) {
                    self.distrust(whole);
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
        view.into_iter().for_each(|old| self.view(old, new_view, Node::Target(to)));
        match view.zip(new_view) {
            Some((old, new)) if self.aliasing.makeups.are_alike(old, new) => {}
            Some((_, new)) => whole.into_iter().chain([new]).for_each(|ty| self.distrust(ty)),
            None => self.through_pointer.extend(view.into_iter().chain(whole).chain(new_view)),
        }
    }

    /// Variables that meet in the type `pointer` may be written as one another, and by any other
    /// code that is given a `pointer`.
    fn puns_through_pointer(&mut self) {
        let types = std::mem::take(&mut self.through_pointer);
        let are_mixed = types.iter().any(|&ty| !self.aliasing.makeups.are_alike(ty, types[0]));
        for ty in types {
            if are_mixed {
                self.distrust(ty);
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
        for pointer in pointers_within(tree, field.ty) {
            // This is a node of a tree or a list, whose tag says which fields may be read.
            let is_node = is_tagged
                && self.allocated.contains(&self.pointee(pointer))
                && tree.element(pointer).is_some_and(|target| self.has_pointer(target));
            let reach = if is_node { Reach::UNTYPED } else { Reach::UNPROVED };
            self.give(reach, Node::Target(self.pointee(pointer)));
        }
    }

    fn library_call(&mut self, call: &LibraryCall) {
        let tree = self.tree;
        for operand in call.operands.iter().filter(|_| !marks_heap(call)) {
            let Operand::Target(place) = operand else { continue };
            let overruns = may_overrun(call, tree[place.ty].size);
            let written = if overruns { enclosing(place) } else { place.ty };
            if writes_zeros(call) {
                pointers_within(tree, written).for_each(|it| self.nil(self.pointee(it)));
                continue;
            }
            self.distrust(written);
            let may_be_component = match place.kind {
                ExpressionKind::Variable(it) => tree[it].storage == Storage::Reference,
                _ => matches!(place.kind, ExpressionKind::Dereference(_)),
            };
            if overruns && may_be_component {
                self.overrun.insert(self.aliasing.makeups.as_pointee(place.ty));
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
                // A field that lies in bits may have less room than its type.
                for field in fields.iter().map(|&it| &tree[it]).filter(|it| it.bits.is_none()) {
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
            types.for_each(|ty| self.distrust(ty));
        }
        let shared = tree.variables().filter(|&variable| boundary.shares(&tree[variable].storage));
        for variable in shared.chain(survey.in_assembly.iter().copied()) {
            self.distrust(tree[variable].ty);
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
