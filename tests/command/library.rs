//! A program carries only what it uses of the run-time library.

use crate::{CPUS, Folder};

#[test]
fn small_programs_are_small() {
    let number = "program p; var n: integer absolute 4000; begin writeln(n:1) end.";
    let folder = Folder::new().with("number.pas", number);
    for cpu in CPUS {
        for (program, most) in [("hello", 60), ("number", 150)] {
            let answer =
                folder.succeeds(&format!("build {program}.pas --target {cpu} -Os --stats"));
            assert!(answer.figure("bytes") <= most, "{program} on the {cpu}: {}", answer.errors);
        }
    }
}

#[test]
fn the_console_needs_no_file_code() {
    let program = "program p; var n: longint; x: real; c: char;
        begin
          while not eof do begin readln(n, c, x); writeln(n:9, c:n, x:8:2, eoln, 'text':n) end;
          page
        end.";
    let folder = Folder::new().with("console.pas", program);
    for level in ["-O2", "-Os"] {
        let text = folder.succeeds(&format!("build console.pas {level} --emit ir -o -")).output;
        assert!(text.contains("@__decimal32.") && !text.contains("@__files."), "{text}");
    }
}
