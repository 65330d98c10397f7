//! What the checked tree says: the types of operations, the values of constants, and layout.

use crate::{check, check_for, iso, messages};
use crosspas_frontend::Options;
use crosspas_frontend::tree::*;
use crosspas_ir::Target;

/// The expression as an argument of `write`, which converts nothing.
fn written(expression: &str, options: &Options) -> Expression {
    let source = format!(
        "program p(output); type byte = 0..255; var b: byte; i: integer; x: real; {} begin write({expression}) end.",
        if options.dialect.extensions.is_empty() {
            ""
        } else {
            "var w: word; l: longint; u: longword; d: double;"
        }
    );
    let (frontend, checked) = check(source, options);
    let module = checked.module.unwrap_or_else(|| panic!("{expression}: {:?}", messages(&checked)));
    let mut statement = frontend.tree[frontend.tree[module].body].body.as_ref().unwrap();
    loop {
        match &statement.kind {
            StatementKind::Sequence(statements) => statement = &statements[0],
            StatementKind::Standard(StandardProcedure::Write { value, .. }) => {
                return value.clone();
            }
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn an_operation_has_the_first_type_that_holds_its_operands() {
    for (expression, ty) in [
        ("b * b", TypeId::SMALLINT),
        ("b - 1", TypeId::SMALLINT),
        ("w + b", TypeId::WORD),
        ("w - 1", TypeId::WORD),
        ("b + 40000", TypeId::WORD),
        ("w + i", TypeId::LONGINT),
        ("w + (-1)", TypeId::LONGINT),
        ("-w", TypeId::LONGINT),
        ("i * longint(2)", TypeId::LONGINT),
        ("i + (100000 - 99999)", TypeId::SMALLINT),
        ("w + $80000000", TypeId::LONGWORD),
        ("u shr i", TypeId::LONGWORD),
        ("i / 2", TypeId::SINGLE),
        ("x * d", TypeId::DOUBLE),
    ] {
        assert_eq!(written(expression, &Options::default()).ty, ty, "{expression}");
    }
    let wide = Options { wide_integer: true, wide_real: true, ..Options::default() };
    assert_eq!(written("b * w", &wide).ty, TypeId::LONGINT);
    assert_eq!(written("i / 2", &wide).ty, TypeId::DOUBLE);
}

#[test]
fn constants_are_folded() {
    for (expression, value) in [
        ("1000 * 1000", 1_000_000),
        ("-7 mod 3", -1),
        ("(-7) mod 3", 2),
        ("(-7) div 2", -3),
        ("$FF00 shr 4", 0xFF0),
        ("(-1) shr 1", 0x7FFF),
        ("1 shl 15", -0x8000),
        ("longword(1) shl 31", 0x8000_0000),
        ("not 0", -1),
        ("not word(1)", 0xFFFE),
        ("%101 xor 16#F", 10),
        ("shortint(200)", -56),
        ("hi(-2) + lo($1234)", 0xFF + 0x34),
        ("ord(succ('a')) + sizeof(d)", 98 + 8),
        ("ord(3 in [1..5] - [2..4])", 0),
        ("ord(odd(-3) and (2 < 3))", 1),
    ] {
        assert_eq!(written(expression, &Options::default()).ordinal(), Some(value), "{expression}");
    }
}

#[test]
fn an_operation_that_fails_is_left_to_run() {
    for expression in ["maxint + 1", "1 div 0", "1 mod (-1)", "chr(256)", "succ(true)"] {
        assert_eq!(written(expression, &iso()).ordinal(), None, "{expression}");
    }
}

#[test]
fn a_real_literal_is_rounded_only_once() {
    let literal = written("1.00000005960464477539062500001", &iso());
    let ExpressionKind::Constant(Constant::Real(value)) = literal.kind else {
        panic!("{literal:?}")
    };
    assert_eq!(value as f32, 1.0 + f32::EPSILON);
}

#[test]
fn typed_constants_are_laid_out_for_the_target() {
    let source = "program p; type t = record c: char; w: word; case b: Boolean of
            true: (s: -1..1; x: single); false: (p: pointer) end;
        const first: t = (c: 'a'; w: $1234; b: true; s: -1; x: 1 / 2);
            text: array [1..2, 1..2] of char = ('ab', ('c', 'd'));
            bits: set of 0..15 = [0, 9];
        begin end.";
    for (target, record) in [
        (Target::MOS6502, &[b'a', 0x34, 0x12, 1, 0xFF, 0, 0, 0, 0x3F][..]),
        (Target::M68000, &[b'a', 0, 0x12, 0x34, 1, 0xFF, 0x3F, 0, 0, 0]),
    ] {
        let (frontend, checked) = check_for(target, source, &Options::default());
        let tree = &frontend.tree;
        let initial = |&variable: &VariableId| match &tree[variable].storage {
            Storage::Static { initial, .. } => initial.clone().unwrap(),
            other => panic!("{other:?}"),
        };
        let values: Vec<_> = tree[checked.module.unwrap()].variables.iter().map(initial).collect();
        assert_eq!(values, [record, b"abcd", &[1, 2]]);
    }
}
