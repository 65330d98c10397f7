//! The oracle by itself, on examples whose results the manual gives.

use std::collections::BTreeSet;

use crosspas_ir::Fault;
use crosspas_random::{Expectation, Prediction, Program, generate};

fn predict(block: &str) -> Result<Prediction, String> {
    let (text, expectation) = (format!("program example; {block}."), Expectation::MayFail);
    Program { text, integer_bits: 16, real_bits: 32, expectation, parts: Vec::new() }.predict()
}

#[test]
fn it_follows_the_rules() {
    let declarations = "type r = record f: 1..9; g: byte end; const k: r = (g: 3);
        var a, p, b: byte; w: word; i: integer; s: string[4]; d: double; q: ^byte;";
    for (statements, output) in [
        ("write(-7 div 2, (-7) mod 3:2, 1 shl 20:2, longint(1) shl 20:8)", "-3 2 0 1048576"),
        ("i := -2; write(i shr 1, shortint(a):4)", "32767 -56"),
        ("w := a * a; write(w, a * a div 256:4, hi(a * a):4)", "40000 156 156"),
        ("b := not p; w := a shl 8 or p; write(b, w:6, not p:5)", "16 51439 -240"),
        ("d := 0.1; write(d = 0.1, d = single(0.1), round(-2.5))", "truefalse-3"),
        ("write(3 in [1..5] - [3], [1] <= [1, 2], [1] >= [2])", "falsetruefalse"),
        ("s := 'abcdef'; insert('X', s, -1); write(s, pos('', s), s < s + 'a')", "Xabc0true"),
        ("s := 'abcd'; delete(s, 0, 2); write(s, copy(s, 3, 70000))", "abcdcd"),
        ("w := 5; val(' 12x', w, i); write(w, i); val('2147483648', w, i); write(i)", "5411"),
        ("q := @a; a := 7; write(q^, k.f, k.g)", "703"),
    ] {
        let block = format!("{declarations} begin a := 200; p := 239; {statements} end");
        assert_eq!(predict(&block).map(|it| it.output), Ok(output.into()), "{statements}");
    }
}

#[test]
fn it_names_the_check_that_fails_and_its_callers() {
    let block = "var i: integer; a: byte;
        procedure square;
        begin i := a * a; write(i) end;
        begin a := 2; square;
          a := 200; square end";
    let Prediction { output, fault, lines, .. } = predict(block).unwrap();
    assert_eq!((&*output, fault, &*lines), ("4", Some(Fault::Overflow), &[3, 5][..]));
    for (ty, fault) in [("integer", Fault::Modulus), ("word", Fault::DivideByZero)] {
        let block = format!("var n: {ty}; begin n := 0; write(5 mod n) end");
        assert_eq!(predict(&block).map(|it| it.fault), Ok(Some(fault)));
    }
}

#[test]
fn it_refuses_a_program_that_has_no_meaning() {
    for (block, cause) in [
        ("var i: byte; begin write(i) end", "no value"),
        ("var i: byte; begin for i := 1 to 2 do; write(i) end", "no value"),
        ("var s: string[4]; begin s := 'a'; write(s[2]) end", "no value"),
        ("var p: ^byte; procedure q; var b: byte; begin p := @b end; begin q; p^ := 1 end", "life"),
        ("var p: ^byte; begin new(p); dispose(p); dispose(p) end", "life"),
        ("begin reset(input) end", "not a procedure"),
    ] {
        assert!(predict(block).is_err_and(|it| it.contains(cause)), "{block}");
    }
}

#[test]
fn every_generated_program_has_a_meaning_and_together_they_mix_the_extensions() {
    let programs: Vec<_> = (0..300).map(|seed| generate(seed, &BTreeSet::new())).collect();
    for (seed, program) in programs.iter().enumerate() {
        assert_eq!(program.predict().err(), None, "seed {seed}");
    }
    for feature in [
        "copy(",
        "delete(",
        "pos(",
        "  val(",
        "[byte((parsed(",
        "65536",
        ":= @",
        "(@",
        "const g",
        "const l",
        "var q",
        "procedure x",
        ":= not ",
        " shl 8 or ",
        "hi(",
    ] {
        let count = programs.iter().filter(|program| program.text.contains(feature)).count();
        assert!(count >= 1, "`{feature}` is in no program");
    }
}
