//! The standard procedures, apart from writing text.

use crosspas_ir::{BinaryOp, Condition, Fault, Signedness, Terminator, Test, Type, Value};

use super::emitter::Emitter;
use crate::Span;
use crate::tree::*;

impl Emitter<'_, '_> {
    pub fn standard(&mut self, procedure: &StandardProcedure, span: Span) {
        match procedure {
            StandardProcedure::File { operation, file } => self.file_operation(*operation, file),
            StandardProcedure::Write { file, value, width, decimals } => {
                self.write(file, value, width.as_deref(), decimals.as_deref());
            }
            StandardProcedure::New { pointer, tags } => self.allocate(pointer, tags),
            StandardProcedure::Dispose { pointer, tags } => self.dispose(pointer, tags),
            StandardProcedure::Transfer { unpacked, start, packed, pack } => {
                self.fenced(&[unpacked, packed], |this| {
                    this.transfer(unpacked, start, packed, *pack, span)
                });
            }
            StandardProcedure::Halt(status) => {
                let status = self.number(status);
                let status = self.resize(status, Type::I8);
                self.halt(status);
            }
            StandardProcedure::Breakpoint => self.breakpoint(span),
            StandardProcedure::Fail(fault) => self.leave(Terminator::Fail(*fault)),
            StandardProcedure::Library(call) => _ = self.library(call, None, span),
        }
    }

    pub fn halt(&mut self, status: Value) {
        self.runtime("platform.stop", &[status]);
        self.leave(Terminator::Unreachable);
    }

    /// What a pointer points to, a file holds or an array is made of.
    pub fn component(&self, ty: TypeId) -> TypeId {
        self.tree.element(ty).expect("the checker asks for a type with components here")
    }

    /// `pack` and `unpack`, which only copy unless packing changes how elements lie.
    fn transfer(
        &mut self,
        unpacked: &Expression,
        start: &Expression,
        packed: &Expression,
        pack: bool,
        span: Span,
    ) {
        let (whole, start) = (self.address(unpacked), self.number(start));
        let (other, element) = (self.address(packed), self.component(unpacked.ty));
        let is_tighter = self.tree[packed.ty].element_bits.is_some()
            || self.tree[self.component(packed.ty)].size != self.tree[element].size;
        let mut size = self.occupied(packed.ty);
        // Tighter elements that do not lie in bits take a byte each.
        let count = self.tree.element_count(packed.ty).map_or(size, |all| self.size(all as i64));
        if is_tighter {
            size = self.binary_with(BinaryOp::Multiply, count, self.tree[element].size.into());
        }
        self.at(span);
        let part = self.element_address(whole, unpacked.ty, start);
        if self.checks.range {
            let [whole, part] = [whole, part].map(|address| {
                let ty = self.tree.target.address_type();
                self.convert(crosspas_ir::Conversion::Reinterpret, address, ty)
            });
            let (all, skipped) =
                (self.occupied(unpacked.ty), self.binary(BinaryOp::Subtract, part, whole));
            let room = self.binary(BinaryOp::Subtract, all, skipped);
            let fits = Test::new(Condition::LessOrEqual(Signedness::Unsigned), size, room);
            self.check(fits, Fault::Index);
        }
        if is_tighter {
            return self.transfer_each((part, element), (other, packed.ty), count, pack);
        }
        let (to, from) = if pack { (other, part) } else { (part, other) };
        self.require_elements(from, size, element);
        self.copy_value(to, from, size, element);
    }

    /// Gives each file among the program's parameters its argument, or failing that its own name.
    pub fn bind_files(&mut self, parameters: &[VariableId]) {
        let tree = self.tree;
        let is_file = |id: &&VariableId| matches!(tree[tree[**id].ty].kind, TypeKind::File { .. });
        for (number, &variable) in (1..=255).zip(parameters.iter().filter(is_file)) {
            let (file, number) = (self.variable_address(variable), self.integer(Type::I8, number));
            let name = self.constant_address(&[tree[variable].name.as_bytes(), &[0]].concat(), 1);
            self.runtime("files.bind", &[file, number, name]);
        }
    }

    /// Closes whatever files are open within a variable.
    pub fn close_files(&mut self, address: Value, ty: TypeId) {
        let size = self.size_of(ty);
        self.runtime("files.release", &[address, size]);
    }

    pub fn buffer_address(&mut self, file: &Expression) -> Value {
        let control = self.address(file);
        if file.ty == TypeId::TEXT {
            self.file_routine("texts.touch", &[control]);
        }
        self.buffer(control, file.ty).0
    }

    /// The address and the type of a file's buffer variable.
    pub fn buffer(&mut self, control: Value, file: TypeId) -> (Value, TypeId) {
        (self.offset(control, FILE_CONTROL_BYTES), self.component(file))
    }

    fn file_operation(&mut self, operation: FileOperation, file: &Expression) {
        let text = file.ty == TypeId::TEXT;
        let name = match operation {
            FileOperation::Rewrite if self.tree[file.ty].role == Role::RandomFile => "update",
            FileOperation::Reset if self.tree[file.ty].role == Role::RandomFile => "reopen",
            FileOperation::WriteLine => return self.write_text(file, b"\n"),
            FileOperation::Reset => "reset",
            FileOperation::Rewrite => "rewrite",
            FileOperation::Get if text => "skip",
            FileOperation::Get => "get",
            FileOperation::Put => "put",
            FileOperation::ReadLine => "skipline",
            FileOperation::Page => "page",
        };
        let control = self.address(file);
        self.before_file_change(control, file.ty, operation == FileOperation::Put);
        let mut arguments = vec![control];
        if !text && operation != FileOperation::Rewrite {
            arguments.push(self.size(self.tree[self.component(file.ty)].size.max(1)));
        }
        self.file_routine(
            &format!("{}.{name}", if text { "texts" } else { "records" }),
            &arguments,
        );
        let reading = matches!(
            operation,
            FileOperation::Reset | FileOperation::Get | FileOperation::ReadLine
        );
        self.after_file_change(control, file.ty, reading);
    }

    /// `eof`, `eoln`, or reading an ordinal from text.
    pub fn file_function(
        &mut self,
        function: StandardFunction,
        file: &Expression,
        call: &Expression,
    ) -> Value {
        let name = match (function, self.tree[call.ty].size, self.tree.is_signed(call.ty)) {
            (StandardFunction::Eof, ..) if file.ty == TypeId::TEXT => "texts.atend",
            (StandardFunction::Eof, ..) => "records.atend",
            (StandardFunction::Eoln, ..) => "texts.atlineend",
            (_, 1, _) => "texts.readchar",
            (_, 2, true) => "decimal16.readsigned",
            (_, 2, false) => "decimal16.readunsigned",
            (_, _, true) => "decimal32.readsigned",
            (_, _, false) => "decimal32.readunsigned",
        };
        let control = self.address(file);
        self.at(call.span);
        if function == StandardFunction::Read {
            self.before_file_change(control, file.ty, false);
        }
        let value = self.transput(name, &[control], self.ordinal_type(call.ty));
        self.declare_range(value, call.ty);
        value
    }
}
