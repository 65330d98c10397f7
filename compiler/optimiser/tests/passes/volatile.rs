//! Volatile accesses, and other accesses to fixed addresses.

use super::*;

/// The text of `@f`, which has this body, for the 6809.
fn listing(body: &str) -> String {
    let text = format!(
        "export global @g size 64 align 2; global @unread size 64 align 2
        export function @f(%a: i8) -> i8 {{; slot $s size 64 align 2; {body}; }}"
    );
    optimised_with(&text, Target::M6809, Options::default(), &[])
}

#[test]
fn accesses_that_inlining_gives_a_fixed_address_are_all_made() {
    let text = "function @twice(%p: address) {; store i8 65 to %p; store i8 66 to %p; return; }
        function @wait(%p: address) {; jump b1
        b1:; %v = load i8 %p; branch i8 %v <> 0 then b1 else b2
        b2:; return; }
        export function @f() {; call @twice(-256); call @wait(-255); return; }";
    let listing = optimised(text, Target::M6809, &[vec![]]);
    assert!(listing.find("b1:") < listing.find("load volatile"), "{listing}");
}

#[test]
fn blocks_at_fixed_addresses_are_all_moved() {
    for (body, operation, count) in [
        ("fill 0x8000, 0, 64; fill 0x8000, 1, 64", "fill", 2),
        ("copy $s, 0x8000, 64", "copy", 1),
        ("copy @unread, 0x8000, 64", "copy", 1),
        ("copy @g, 0x8000, 64; fill @g, 0, 64", "copy", 1),
        ("copy 0x8000, 0x8000, 64", "copy", 1),
    ] {
        assert_count(&listing(&format!("{body}; return %a")), operation, count);
    }
    let fields = "slot $r size 4 align 2; copy $r, 0x8000, 4; %r = load i8 $r; return %r";
    assert_count(&listing(fields), "copy", 1);
}

#[test]
fn a_fixed_address_may_be_that_of_an_escaped_variable() {
    let reread = "store i8 %a to @g; store volatile i8 1 to 0x8000; %r = load i8 @g; return %r";
    assert_count(&listing(reread), "load", 1);
    let rewritten = "store i8 1 to @g; %r = load volatile i8 0x8000; store i8 2 to @g; return %r";
    assert_count(&listing(rewritten), "store", 2);
}

#[test]
fn a_copy_of_volatile_memory_is_read_in_its_place() {
    let body = "copy aligned $s, @g, 64; jump b1
        b1:; %busy = load volatile i8 @g; branch i8 %busy <> 0 then b1 else b2
        b2:; %i = extend.u i8 %a to i16; %e = offset $s, %i; %r = load i8 %e; return %r";
    assert_count(&listing(body), "copy", 1);
}

#[test]
fn volatile_accesses_keep_their_number_and_width() {
    let unused = "%x = load volatile i16 @g; %y = load volatile i16 @g
        %r = truncate i16 %y to i8; return %r";
    assert_count(&listing(unused), "load volatile i16", 2);
    let unchanged = "%x = load volatile i8 $s; store volatile i8 %x to $s; return %a";
    assert_count(&listing(unchanged), "volatile", 2);
    let clearing = "jump b1(0); b1(%i: i16):; %e = offset @g, %i; store volatile i8 0 to %e
        %n = add i16 %i, 1; branch i16 %n <> 61 then b1(%n) else b2; b2:; return %a";
    assert_count(&listing(clearing), "store volatile i8", 1);
}

#[test]
fn the_halves_of_a_double_are_loose_only_if_it_is() {
    let listing =
        listing("%x = load volatile f64 @g loose; store volatile f64 %x to @g+8; return %a");
    assert_count(&listing, "volatile i32", 4);
    assert!(
        listing.lines().all(|it| it.contains("load volatile") == it.contains("loose")),
        "{listing}"
    );
}
