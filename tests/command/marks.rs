//! A byte-order mark on what a program reads.

use assert_cmd::Command;

use crate::Folder;

const TEXT: &str = "12 30\r\n";

/// The text as editors and shells save it.
fn forms() -> [Vec<u8>; 4] {
    let marked = format!("\u{FEFF}{TEXT}");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
    [TEXT.into(), marked.clone().into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
}

#[test]
fn the_console_hides_it() {
    let source = "program sum; var a, b: integer; begin readln(a, b); write(a + b) end.";
    let folder = Folder::new().with("sum.pas", source);
    for way in
        ["", "--interpret", "--target 6809-flex", "--target 68000-cromix", "--board swtpc-6809"]
    {
        for form in forms() {
            let mut command = Command::from_std(folder.command(&format!("run sum.pas {way}")));
            command.write_stdin(form).assert().success().stdout("42");
        }
    }
}

#[test]
fn a_text_file_hides_it() {
    let source = "program sum(output, data); var data: text; a, b: integer;
        begin reset(data); read(data, a); reset(data); readln(data, b, b); write(a + b) end.";
    for form in forms() {
        let folder = Folder::new().with("sum.pas", source).with("DATA.TX", &form);
        for way in ["", "--interpret", "--target 6809-flex", "--target 6800-mdos"] {
            assert_eq!(folder.succeeds(&format!("run sum.pas {way} -- DATA.TX")).output, "42");
        }
        assert_eq!(folder.read("DATA.TX"), form);
    }
}

#[test]
fn any_other_file_keeps_it() {
    let source = "program show(output, data); var data: file of byte;
        begin reset(data); while not eof(data) do begin write(data^, ' '); get(data) end end.";
    for form in forms() {
        let folder = Folder::new().with("show.pas", source).with("data", &form);
        let bytes: String = form.iter().map(|byte| format!("{byte} ")).collect();
        assert_eq!(folder.succeeds("run show.pas -- data").output, bytes);
    }
}
