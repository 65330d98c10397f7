//! Programs in several Pascal files.

use crate::{CPUS, Folder};

const MAIN: &str =
    "program main; uses Counter, Twice; begin count := 1; bump; bumpTwice; write(count) end.";
const TWICE: &str = "unit twice; interface procedure bumpTwice;
    implementation uses counter; procedure bumpTwice; begin bump; bump end; end.";
const COUNTER: &str = "unit counter; interface var count: integer; procedure bump;
    implementation procedure bump; begin count := 3 * count end; end.";

fn project() -> Folder {
    Folder::new()
        .with("source/main.pas", MAIN)
        .with("source/twice.pas", TWICE)
        .with("source/counter.pas", COUNTER)
}

#[test]
fn units_are_found_beside_their_user() {
    assert_eq!(project().succeeds("run source/main.pas").output, "27");
}

#[test]
fn units_may_be_given_in_any_order_and_under_any_name() {
    let folder = Folder::new().with("a.txt", MAIN).with("b.txt", TWICE).with("c.txt", COUNTER);
    for files in ["a.txt b.txt c.txt", "c.txt b.txt a.txt", "b.txt a.txt c.txt"] {
        assert_eq!(folder.succeeds(&format!("run {files}")).output, "27");
    }
    folder.fails("run a.txt b.txt", 1, "b.txt:2");
}

#[test]
fn units_compile_separately() {
    let folder = project();
    for cpu in CPUS {
        for name in ["main", "twice", "counter"] {
            folder.succeeds(&format!("compile source/{name}.pas --target {cpu}"));
        }
        for files in
            ["main.o twice.o counter.o", "source/main.pas twice.o", "source/main.pas counter.o"]
        {
            assert_eq!(
                folder.succeeds(&format!("run {files}")).output,
                "27",
                "{files} on the {cpu}"
            );
        }
    }
}

#[test]
fn there_must_be_one_program_and_no_cycle() {
    let folder = project();
    folder.fails("run source/twice.pas", 1, "there is no program");
    folder.succeeds("compile source/counter.pas");
    folder.fails("link counter.o", 1, "there is no program");
    folder.fails(
        "run source/main.pas hello.pas",
        1,
        "both source/main.pas and hello.pas are programs",
    );
    folder.succeeds("check source/main.pas hello.pas");
    let folder =
        folder.with("source/counter.pas", COUNTER.replace("interface", "interface uses twice;"));
    folder.fails("run source/main.pas", 1, "source/twice.pas:2");
}
