//! A command that cannot write one of its outputs replaces none of them.

use crate::Folder;

const LISTED: &str = "(*$L listing *) program listed(output); begin writeln('hello') end.";

#[test]
fn one_failed_output_leaves_the_others_as_they_were() {
    let outputs = ["image", "map", "labels", "rule", "graph", "listing", "image.even.bin"];
    let folder =
        Folder::new().with("listed.pas", LISTED).with("empty.s", "").with("script", "EXIT\n");
    // Nothing but a listing is ever replaced by one.
    let old = "crosspas listing\nold";
    let folder = outputs.iter().fold(folder, |folder, name| folder.with(name, old));
    folder.succeeds("compile hello.pas");
    let before = folder.names();
    // These fail on being opened, on being written, and on being put in place.
    let long = "x".repeat(300);
    let full = cfg!(target_os = "linux").then_some("/dev/full");
    for bad in ["missing/file", "missing/", ".", &long].into_iter().chain(full) {
        for line in [
            "build hello.pas -o image --map BAD --labels labels --depend rule",
            "build hello.pas -o image --map map --labels BAD --depend new",
            "build hello.pas -o new --map map --labels labels --depend BAD",
            "build hello.pas -o BAD --map map --labels labels --depend rule",
            "build hello.pas -o image --board ecb-68000 --halves --map BAD",
            "build hello.pas -o image --emit asm --depend BAD",
            "build listed.pas --dialect cromemco -o BAD",
            "compile hello.pas -o image --depend BAD",
            "asm empty.s -o image --depend BAD",
            "link hello.o -o image --map BAD",
            "link hello.o --script script -o image --map BAD",
            "crolinker hello.o -oimage -lBAD",
            "run hello.pas --map map --labels labels --flame-graph BAD",
            "run hello.pas --map BAD --flame-graph graph",
            "debug hello.pas --map map --labels BAD",
        ] {
            let line = line.replace("BAD", bad);
            folder.fails(&line, 1, &format!("cannot write {bad}"));
            assert_eq!(folder.names(), before, "{line}");
            outputs.iter().for_each(|name| assert_eq!(folder.text(name), old, "{line}"));
        }
    }
}

#[test]
fn two_names_for_one_new_file_are_refused() {
    let folder = Folder::new().with("sub/file", "");
    folder.fails("build hello.pas -o image --map sub/../image", 1, "named for two outputs");
}
