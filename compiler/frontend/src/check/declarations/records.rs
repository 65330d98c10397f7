//! Record types: their fields, variants and layout.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::check::Checker;
use crate::check::scope::{Bindings, Region, Symbol, suggestion};
use crate::dialect::{Extension, Restriction};
use crate::names::Name;
use crate::syntax::{self, Identifier};
use crate::tree::*;
use crate::{Mistake, Span};

/// What `new` and `dispose` need to know to check their tag values.
#[derive(Debug)]
pub struct VariantPart {
    pub tag_type: TypeId,
    /// Each variant, and its own variant part.
    pub variants: Vec<(VariantId, Option<VariantPart>)>,
}

/// A record whose fields are being declared.
#[derive(Default)]
struct Layout {
    fields: Vec<FieldId>,
    names: FxHashMap<Name, (FieldId, Span)>,
    /// Where the next field may start.
    offset: u32,
    /// The variant that is being declared.
    variant: Option<VariantId>,
}

impl Checker<'_> {
    pub fn record(&mut self, fields: &syntax::Fields, denoter: &syntax::Type) -> TypeId {
        let earlier_pointers = self.pointers.as_ref().map_or(0, Vec::len);
        let mut layout = Layout::default();
        self.scopes.open(Region::Record, Bindings::default());
        let variant_part = self.field_list(fields, &mut layout);
        let hidden = self.scopes.close();
        let targets = self.pointers.iter().flat_map(|pointers| &pointers[earlier_pointers..]);
        let clashes = targets.filter_map(|(_, target)| Some((*target, hidden.get(&target.name)?)));
        for (target, field) in clashes.collect::<Vec<_>>() {
            self.report_kind(Mistake::WrongKind, target, &field.symbol, "a type");
        }
        let ty = self.structured_type(TypeKind::Record { fields: layout.fields }, denoter);
        self.environment
            .fields
            .extend(layout.names.iter().map(|(&name, &(field, _))| ((ty, name), field)));
        self.environment.variant_parts.extend(variant_part.map(|part| (ty, Rc::new(part))));
        ty
    }

    fn field_list(&mut self, fields: &syntax::Fields, layout: &mut Layout) -> Option<VariantPart> {
        for (names, denoter, is_volatile) in &fields.fixed {
            let is_volatile = *is_volatile || self.denotes_volatile(denoter);
            let ty = self.type_denoter(denoter);
            for &name in names {
                let field = self.add_field(name, ty, layout);
                self.tree.set_volatile(Holder::Field(field), is_volatile);
            }
        }
        fields.variant_part.as_ref().map(|part| self.variant_part(part, layout))
    }

    fn add_field(&mut self, name: Identifier, ty: TypeId, layout: &mut Layout) -> FieldId {
        let Type { size, alignment, .. } = self.tree[ty];
        let offset = layout.offset.checked_next_multiple_of(alignment).unwrap_or(u32::MAX);
        layout.offset = offset.saturating_add(size);
        let text = self.text(name.name).to_owned();
        let field = self.tree.add(Field {
            name: text,
            ty,
            offset,
            variant: layout.variant,
            is_tag: false,
            bits: None,
        });
        layout.fields.push(field);
        self.mention_declaration(name, "field", Some(field));
        if let Some(Symbol::Variable(_)) = self.peek(name) {
            self.report.restrict(Restriction::FieldsLikeVariables, name.span);
        }
        if let Some((_, first)) = layout.names.insert(name.name, (field, name.span)) {
            self.tree[field].ty = TypeId::ERROR;
            self.report_duplicate(name, Some(first));
        } else if !self.has(Extension::RelaxedRules) {
            // In ISO 7185 a field's name hides any other throughout its record.
            self.declare(name, Symbol::Field);
        }
        field
    }

    fn variant_part(&mut self, part: &syntax::VariantPart, layout: &mut Layout) -> VariantPart {
        let tag_type = self.ordinal_type_named(part.tag_type, Mistake::TagType);
        let tag = part.tag.map(|name| self.add_field(name, tag_type, layout));
        if let Some(tag) = tag {
            self.tree.set_volatile(Holder::Field(tag), self.names_volatile(part.tag_type));
            self.tree[tag].is_tag = true;
        }
        let labels = self.case_labels(
            part.variants.iter().map(|(labels, _)| &labels[..]),
            tag_type,
            Mistake::TagValue,
        );
        self.check_tag_values(part, &labels, tag_type);
        let (start, parent) = (layout.offset, layout.variant);
        let mut variants = Vec::new();
        for (labels, (_, fields)) in labels.into_iter().zip(&part.variants) {
            let variant = self.tree.add(Variant { tag, labels, parent });
            (layout.offset, layout.variant) = (start, Some(variant));
            variants.push((variant, self.field_list(fields, layout)));
        }
        VariantPart { tag_type, variants }
    }

    /// The labels of a variant part must be exactly the values of its tag type.
    fn check_tag_values(
        &mut self,
        part: &syntax::VariantPart,
        labels: &[Vec<Bounds>],
        tag_type: TypeId,
    ) {
        let Some(values) = self.tree.bounds(tag_type) else { return };
        let written = part.variants.iter().flat_map(|(labels, _)| labels);
        if written.clone().count() != labels.iter().flatten().count() {
            return;
        }
        let mut covered = 0;
        for (label, range) in labels.iter().flatten().zip(written) {
            if !values.covers(*label) {
                let message = "this is not a value of the tag's type";
                self.report.mistake(Mistake::TagValue, range.first.span, message);
                return;
            }
            covered += label.count();
        }
        if covered < values.count() && !self.has(Extension::RelaxedRules) {
            let message =
                format!("every value of {} needs a variant", self.quote(part.tag_type.span));
            self.report.error(part.tag_type.span, message);
        }
    }

    /// The variant that a tag value selects, with its own variant part.
    pub fn selected<'p>(
        &mut self,
        part: &'p VariantPart,
        tag: i64,
        span: Span,
    ) -> Option<&'p (VariantId, Option<VariantPart>)> {
        let selects =
            |variant: VariantId| self.tree[variant].labels.iter().any(|label| label.contains(tag));
        let found = part.variants.iter().find(|(variant, _)| selects(*variant));
        if found.is_none() {
            self.report.mistake(Mistake::NoVariant, span, "no variant has this label");
        }
        found
    }

    pub fn field_names(&self, record: TypeId) -> impl Iterator<Item = &str> {
        let fields = match &self.tree[record].kind {
            TypeKind::Record { fields } => &fields[..],
            _ => &[],
        };
        fields.iter().map(|&field| self.tree[field].name.as_str())
    }

    pub fn field_named(&mut self, record: TypeId, name: Identifier) -> Option<FieldId> {
        let field = self.environment.fields.get(&(record, name.name)).copied();
        field.into_iter().for_each(|field| self.mention_field(field, name.span));
        if field.is_none() && !self.report.is_full() && self.undeclared.insert(name.name) {
            let message =
                format!("{} has no field {}", self.describe(record), self.quote(name.span));
            let help = suggestion(self.text(name.name), self.field_names(record));
            self.report.mistake(Mistake::UndeclaredField, name.span, message).help = help;
        }
        field
    }
}
