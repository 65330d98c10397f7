//! The linker goes round variables that have fixed addresses.

use crate::{CPUS, Folder};

/// Its variables lie on page zero, the code, the other variables, the heap and the stack.
const FIXED: &str = "unit fixed; interface
    type block = array [1..64] of byte;
    var low: block absolute $10; code: block absolute $420; same: byte absolute $420;
      data: block absolute $900; heap: block absolute $2000;
      stack: block absolute {$IFDEF CPU68000} $FFFEC0 {$ELSE} $FEC0 {$ENDIF};
    implementation end.";
const MAIN: &str = "program main; uses fixed;
    type lump = array [1..500] of byte;
    var own: lump; cell: ^lump; i, sum: integer;
    procedure mark(var b: block); begin fillchar(b, sizeof(b), 1) end;
    procedure count(var b: block); var i: byte; begin for i := 1 to 64 do inc(sum, b[i]) end;
    function deep(n: integer): integer;
    var local: lump;
    begin fillchar(local, 500, 2); if n = 0 then deep := 0 else deep := deep(n - 1) + local[n] end;
    begin
      mark(low); mark(code); mark(data); mark(heap); mark(stack);
      fillchar(own, 500, 3);
      for i := 1 to 20 do begin new(cell); cell^ := own end;
      sum := deep(4) + cell^[7];
      count(low); count(code); count(data); count(heap); count(stack);
      write(sum + same)
    end.";

#[test]
fn nothing_is_put_on_an_absolute_variable() {
    let folder = Folder::new().with("main.pas", MAIN).with("fixed.pas", FIXED);
    for cpu in CPUS {
        folder.succeeds(&format!("compile fixed.pas --target {cpu}"));
        folder.succeeds(&format!("compile main.pas --target {cpu}"));
        folder.succeeds(&format!("build main.pas --emit asm --target {cpu}"));
        for files in ["main.pas", "main.o fixed.o", "main.o fixed.o --keep-code", "main.s"] {
            let line = format!("run {files} --target {cpu} --map map --max-cycles 9000000");
            assert_eq!(folder.succeeds(&line).output, "332", "{line}");
            assert!(folder.text("map").contains("64 bytes, for heap"));
        }
    }
}

#[test]
fn period_dialects_and_routines_have_theirs_kept_clear() {
    for (dialect, declaration) in [
        ("motorola", "var a [origin 16#0208]: integer;"),
        ("aim65", "var a = $0208: integer;"),
        ("modern", "procedure p; var a: integer absolute $208; begin a := 1 end;"),
    ] {
        let folder = Folder::new().with("a.pas", format!("program main; {declaration} begin end."));
        let map = folder.succeeds(&format!("build a.pas --dialect {dialect} --map -")).output;
        assert!(map.contains("kept clear $0208-"), "{map}");
    }
}

#[test]
fn an_array_of_all_memory_is_only_a_view_of_it() {
    let program = |bounds: &str, address: &str| {
        format!(
            "program a; var m: array [{bounds}] of byte absolute {address}; begin write(m[600] * 0) end."
        )
    };
    let folder = Folder::new().with("all.pas", program("0..65534", "0"));
    assert_eq!(folder.succeeds("run all.pas").output, "0");
    let folder = folder.with("most.pas", program("$208..$FEFF", "$208"));
    folder.fails("run most.pas", 1, "64760  bss     m");
}

#[test]
fn variables_keep_away_from_the_ends_of_the_address_space() {
    let source =
        " xdef __start\n section start,code\n__start: lda cell\n section cell,bss\ncell: rmb 4\n";
    let folder = Folder::new().with("a.s", source);
    for address in ["1", "$FFED"] {
        let line = format!("build a.s --place cell={address}");
        folder.fails(&line, 1, "variables must lie from $0002 to $FFEF");
    }
    let line = "build a.s --base 0 --top $FFFF --place start=$4000 --map -";
    let map = folder.succeeds(line).output;
    assert!(map.contains("$0002  cell") && map.contains("$FFF0  __stack_top"), "{map}");
}
