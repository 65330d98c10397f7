//! Joining modules and dropping what is not reached.

use crosspas_ir::interpreter::{Options, Stop, call};
use crosspas_ir::{MergeError, Module, Target, parse, verify};

const PROGRAM: &str = r#"
global @state size 1 = "\01"
import library function @get() -> i8
export function @main() -> i8 {
    %a = call i8 @get()
    %b = load i8 @state
    %c = add i8 %a, %b
    return %c
}"#;

const LIBRARY: &str = r#"
export library function @unused() {
    return
}
global @state size 2 = "\00\00", 0: @table+1
constant global @table size 2 = "\00\10"
place !0 "lib.pas":4 "get" library
export library function @get() -> i8 {
    %p = load address @state
    %a = load i8 %p !0
    return %a
lost:
    call @unused()
    return 0
}"#;

fn module(text: &str) -> Module {
    parse(text, Target::M6800).unwrap()
}

fn names(module: &Module) -> Vec<&str> {
    let globals = module.globals.items().iter().map(|global| &*global.name);
    module.functions.items().iter().map(|function| &*function.name).chain(globals).collect()
}

fn assert_works(module: &Module) {
    verify(module).unwrap();
    let outcome = call(module, &mut Vec::new(), &Options::default(), "main", &[]);
    assert_eq!(outcome.stop, Stop::Returned(0x11));
}

#[test]
fn importing_takes_only_what_is_reached_and_keeps_private_things_apart() {
    let mut program = module(PROGRAM);
    program.import(&module(LIBRARY)).unwrap();
    program.import(&module(LIBRARY)).unwrap();
    assert_eq!(names(&program), ["get", "main", "state", "state.2", "table"]);
    assert!(program.to_string().contains(r#"place !0 "lib.pas":4 "get" library"#));
    assert_works(&program);
}

#[test]
fn merging_takes_everything_until_the_unreached_is_removed() {
    let mut whole = module(LIBRARY);
    whole.merge(&module(PROGRAM)).unwrap();
    assert_eq!(names(&whole), ["unused", "get", "main", "state", "table", "state.2"]);
    whole.make_private(|name| name == "main");
    whole.remove_unreached();
    assert_eq!(names(&whole), ["get", "main", "state", "table", "state.2"]);
    assert_works(&whole);
}

#[test]
fn a_private_name_gives_way_to_a_public_one() {
    let mut program = module(PROGRAM);
    program.merge(&module("export global @state size 1")).unwrap();
    assert_eq!(names(&program), ["get", "main", "state.2", "state"]);
}

#[test]
fn modules_that_disagree_are_refused() {
    let merged = |text| module(LIBRARY).merge(&module(text)).unwrap_err();
    assert_eq!(merged(LIBRARY), MergeError::Duplicate("unused".into()));
    assert_eq!(merged("import global @get size 1"), MergeError::Kind("get".into()));
    assert_eq!(merged("import function @get() -> i16"), MergeError::Signature("get".into()));
}
