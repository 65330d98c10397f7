//! The text form and the verifier.

use crosspas_ir::{Op, Target, Type, parse, verify, verify_legalised};

const EVERYTHING: &str = include_str!("everything.ir");

#[test]
fn every_construct_survives_a_round_trip() {
    let module = parse(EVERYTHING, Target::M6809).unwrap();
    verify(&module).unwrap();
    assert_eq!(module.to_string(), EVERYTHING);
    assert!(!format!("{module:#}").contains('!'));
}

#[test]
fn damaged_text_is_refused_or_read_but_never_panics() {
    let mut refused = 0;
    for at in 0..EVERYTHING.len() {
        for patch in ["", "9"] {
            let damaged = format!("{}{patch}{}", &EVERYTHING[..at], &EVERYTHING[at + 1..]);
            refused +=
                usize::from(!parse(&damaged, Target::M6809).is_ok_and(|m| verify(&m).is_ok()));
        }
    }
    assert!(refused > EVERYTHING.len());
}

#[test]
fn syntax_errors_name_the_line_and_the_cause() {
    for (body, message) in [
        ("%a = add i8 1, 256\n return", "line 2: `256` is not a value of type i8"),
        ("%a = add i8 %b, 1\n return", "line 2: `%b` is not defined"),
        ("jump away", "line 2: `away` is not declared"),
        ("%a = add i8 1 1\n return", "line 2: expected `,`, found `1`"),
        ("call @f()", "line 3: the block before this line has no terminator"),
    ] {
        let error = parse(&format!("function @f() {{\n{body}\n}}"), Target::M6809).unwrap_err();
        assert_eq!(error.to_string(), message);
    }
}

fn function(body: &str) -> crosspas_ir::Module {
    let text = format!("function @f(%n: i16, %p: address) {{\n{}\n}}", body.replace(';', "\n"));
    parse(&text, Target::M6809).unwrap()
}

#[test]
fn the_verifier_names_each_broken_invariant() {
    for (body, cause) in [
        (
            "%a = add i16 %a, 1; return",
            "does not dominate its use, at `%a.2 = add i16 %a.2, 1` in b0",
        ),
        (
            "branch i16 %n = 0 then a else b; a:; %x = not i16 %n; jump b; b:; assume i16 %x in 1; return",
            "does not dominate",
        ),
        (
            "assume i16 %x in 1; return; lost:; %x = not i16 %n; return",
            "defined in no reachable block",
        ),
        ("%a = add i8 %n, 1; return", "the types do not suit"),
        ("%a = shift_left i16 %n, %n; return", "the types do not suit"),
        ("%a = extend.u i16 %n to i8; return", "the types do not suit"),
        ("%a = reinterpret address %p to i32; return", "the types do not suit"),
        ("%a = compare address %p <s 0; return", "the types do not suit"),
        ("call @f(1); return", "the types do not suit"),
        ("%a = load address %p in 0..1; return", "not of an integer"),
        ("jump a(%p); a(%x: i16):; return", "an edge has the wrong arguments"),
        ("switch i16 %n [-1..3: a, 65535: a] else a; a:; return", "two cases overlap"),
        ("switch i16 %n [-1..3: a, 2: a] else a; a:; return", "two cases overlap"),
        ("table i16 %n [a(1)]; a(%x: i8):; return", "an edge of a table has arguments"),
    ] {
        let error = verify(&function(body)).unwrap_err().to_string();
        assert!(error.contains(cause), "{body}: {error}");
    }
}

#[test]
fn a_constant_may_not_be_changed_in_place() {
    let mut module = function("store i16 1 to %p; return");
    let body = module.functions.items_mut()[0].body.as_mut().unwrap();
    let one = body.integer(Type::I16, 1);
    body[one].op = Op::Integer(2);
    assert!(verify(&module).unwrap_err().message.contains("was changed"));
    let body = module.functions.items_mut()[0].body.as_mut().unwrap();
    (body[one].op, body[one].range) = (Op::Integer(1), Some(crosspas_ir::Range::new(0, 9)));
    assert!(verify(&module).unwrap_err().message.contains("has a range"));
}

#[test]
fn the_legalised_form_is_narrower() {
    verify_legalised(&function("%a = checked.s add i16 %n, 1; return")).unwrap();
    for body in [
        "%a = checked.s multiply i16 %n, 3; return",
        "%a = modulo i16 %n, 3; return",
        "store f32 1.0 to %p; return",
        "assume i16 %n in 0..1; return",
        "switch i16 %n [] else a; a:; return",
        "return; lost:; return",
    ] {
        let error = verify_legalised(&function(body)).unwrap_err();
        assert!(error.message.contains("left after legalising"), "{body}: {error}");
    }
}
