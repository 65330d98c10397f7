//! The rules for memory, each kept and then broken.

use crosspas_ir::interpreter::{Options, Stop, audit};
use crosspas_ir::{Target, parse, verify};

const PRELUDE: &str = r#"global @a size 16 align 2; global @next size 4 align 2
    global @bytes size 4; global @cell size 4 align 2; constant global @text size 2 = "hi"
    import global @__heap_start size 0
    function @own() -> address {; slot $gone size 2 align 2; return $gone; }
    function @read(%p: address) {; slot $new size 2 align 2; %v = load i16 %p; return; }
    function @as_byte() {; slot $x size 2 align 2; store i8 1 to $x; return; }
    function @as_word() {; slot $x size 2 align 2; store i16 1 to $x; return; }"#;

/// What is wrong with a function that has this body.
fn breach(body: &str) -> Option<String> {
    let text = format!("{PRELUDE}; function @f() {{; slot $s size 4 align 2; {body}; return; }}");
    let module = parse(&text.replace(';', "\n"), Target::M68000).unwrap();
    verify(&module).unwrap();
    let options = Options { check_facts: true, ..Options::default() };
    let (outcome, breach) = audit(&module, &mut Vec::new(), &options, "f", &[]);
    assert_eq!(outcome.stop, if breach.is_some() { Stop::Interrupted } else { Stop::Returned(0) });
    breach.map(|breach| breach.to_string())
}

#[track_caller]
fn assert_rule(kept: &str, broken: &str, words: &str) {
    assert_eq!(breach(kept), None);
    let message = breach(broken).unwrap_or_default();
    assert!(message.contains(words), "{message}");
}

#[test]
fn an_access_stays_inside_its_variable() {
    assert_rule(
        "%e = offset @a, 12; copy $s, %e, 4",
        "%e = offset @a, 14; copy $s, %e, 4",
        "in @f, `copy $s.0, %e.0, 4` reaches bytes 14..17 of @a, which has 16",
    );
    assert_rule("fill $s+4, 0, 0", "fill $s+4, 0, 1", "bytes 4..4 of the slot $s of @f");
    assert_rule("%e = offset @a-2, 2; %v = load i8 %e", "%v = load i8 @a-1", "bytes -1..-1");
}

#[test]
fn an_address_keeps_its_origin_through_edges_calls_and_memory() {
    for journey in [
        "jump b(ADDRESS); b(%p: address):; %v = load i16 %p",
        "call @read(ADDRESS)",
        "store address ADDRESS to @cell; %p = load address @cell; %v = load i16 %p",
    ] {
        let [kept, broken] = ["@next", "@a+16"].map(|it| journey.replace("ADDRESS", it));
        assert_rule(&kept, &broken, "bytes 16..17 of @a");
    }
}

#[test]
fn an_origin_is_no_part_of_an_address() {
    let same = "check address @a+16 = @next else range
        %m = reinterpret address @a+16 to i32; %n = reinterpret address @next to i32
        check i32 %m = %n else range
        store address @a+16 to @cell; store untyped i32 %n to @cell
        %p = load address @cell; store i8 1 to %p";
    assert_eq!(breach(same), None);
}

#[test]
fn a_slot_is_not_used_after_its_routine_has_ended() {
    for user in ["%v = load i16 %p", "call @read(%p)"] {
        assert_rule(
            &format!("%p = offset $s, 0; {user}"),
            &format!("%p = call address @own(); {user}"),
            "uses a slot after its routine has ended",
        );
    }
}

#[test]
fn a_number_leads_only_to_a_variable_whose_address_was_given_away() {
    let poke = |from: &str, bytes: i32| {
        format!(
            "%n = reinterpret address {from} to i32; %m = add i32 %n, {bytes}
            %p = reinterpret i32 %m to address; store volatile i8 1 to %p"
        )
    };
    assert_rule(&poke("@a", 15), &poke("@a", 16), "@next, whose address it was not given");
    let beside = |bytes| format!("slot $t size 2 align 2; {}", poke("$s", bytes));
    assert_rule(&beside(3), &beside(4), "the slot $t of @f, whose address");
}

#[test]
fn a_constant_is_not_written() {
    for write in ["store i8 1 to @text", "fill @text, 0, 2", "copy @text, @a, 2"] {
        assert_rule("copy @a, @text, 2", write, "writes to @text, which is constant");
    }
}

#[test]
fn alignment_is_not_left_to_luck() {
    for access in ["%v = load untyped i16 @bytes", "fill aligned @bytes, 0, 4"] {
        assert_rule("fill @bytes, 0, 4", access, "takes @bytes to be aligned");
    }
}

#[test]
fn typed_accesses_are_the_same_or_apart() {
    for broken in [
        "store i16 1 to @a; %v = load i8 @a+1",
        "%v = load i32 @a; store f32 1.0 to @a",
        "store i32 1 to @a; store i32 1 to @a+2",
        "store i16 1 to @a; fill @a, 0, 16; store i8 1 to @a",
    ] {
        assert_rule("store i16 1 to @a; %v = load untyped i8 @a+1", broken, "typed access to @a");
    }
}

#[test]
fn frames_and_the_heap_are_used_again_with_other_types() {
    assert_rule(
        "call @as_byte(); call @as_word()
        store i16 1 to @__heap_start; store i8 1 to @__heap_start; %v = load i8 @__heap_start",
        "store i16 1 to @__heap_start; %v = load i8 @__heap_start",
        "typed access to the heap",
    );
}
