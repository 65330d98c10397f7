//! What becomes volatile beside an interrupt handler.

use crosspas_optimiser::Library;

use super::*;

/// The program waits for a byte through a pointer, and then for one by name.
const WAITING: &str = "global @pointer size 4 align 2; global @flag size 1 align 1
    global @other size 1 align 1; global @target size 1 align 1
    export function @__main() {; store address @target to @pointer
    %p = load address @pointer; jump b1
    b1:; %a = load i8 %p; branch i8 %a = 0 then b1 else b2
    b2:; %b = load i8 @flag; branch i8 %b = 0 then b2 else b3
    b3:; return; }";

/// How many of the two waits read their byte each time round.
fn volatile_waits(declarations: &str, handler: &str) -> usize {
    let text = format!(
        "{WAITING}; {declarations}; export interrupt function @h() {{; {handler}; return; }}"
    );
    optimised(&text, Target::M6809, &[]).matches("load volatile i8").count()
}

#[test]
fn only_what_a_handler_can_reach_is_volatile() {
    assert_eq!(volatile_waits("", "store i8 1 to @other"), 0);
    assert_eq!(volatile_waits("", "store i8 1 to @flag"), 1);
    assert_eq!(volatile_waits("", "%p = load address @pointer; store i8 1 to %p"), 1);
    assert_eq!(volatile_waits("import function @far()", "call @far(); store i8 1 to @flag"), 1);
    let far = "import function @far(address)";
    assert_eq!(volatile_waits(far, "call @far(@pointer); store i8 1 to @flag"), 2);
}

#[test]
fn assembly_may_follow_a_pointer_that_it_names() {
    let naming =
        |name: &str| format!("function @code() assembly {{; \"p.pas:1\": \"inc \", @{name}; }}");
    assert_eq!(volatile_waits(&naming("other"), "call @code()"), 0);
    assert_eq!(volatile_waits(&naming("pointer"), "call @code()"), 1);
}

#[test]
fn what_other_objects_may_name_is_volatile_and_loose() {
    let text = WAITING.replace("global @flag", "export global @flag");
    for (library, count) in [
        (Library::default(), 0),
        (Library::Merged { keep: vec!["flag".into()] }, 1),
        (Library::Imported, 1),
    ] {
        let options = Options { library, ..Options::default() };
        let listing = optimised_with(&text, Target::M6809, options, &[]);
        assert_count(&listing, "load volatile i8 @flag loose", count);
    }
}
