//! Platforms from the user's own folder, made of the shared parts and the simulator's console.

use crate::{CPUS, Folder};

const DESCRIPTION: &str = r#"summary = "a terminal"
format = "srec"
extension = "s19"
system = "simulator"
cpu.6502 = { page-zero = [0x80, 0xFF], memory = [0x4000, 0x7FFF] }
cpu.6800 = { page-zero = [0x80, 0xFF], memory = [0x4000, 0x7FFF] }
cpu.6809 = { page-zero = [0x80, 0xFF], memory = [0x4000, 0x7FFF] }
cpu.68000 = { memory = [0x4000, 0x7FFF] }
"#;

const UNIT: &str = "unit platform;
interface
{$I interface.inc}
implementation
{$I console.inc}
{$I keys.inc}
{$I defaults.inc}
end.";

/// For each CPU: setting the stack, storing a byte argument, loading a byte result, and a constant.
const INSTRUCTIONS: [[&str; 4]; 4] = [
    ["ldx #$FF\n txs", "sta @", "lda @", "lda #70"],
    ["lds #__stack_top-1", "stab @", "ldab @", "ldab #70"],
    ["lds #__stack_top", "stb @", "ldb @", "ldb #70"],
    ["lea __stack_top,sp", "move.b d0,@", "move.b @,d0", "moveq #70,d0"],
];

fn folder() -> Folder {
    let mut folder = Folder::new()
        .with("terminal/platform.toml", DESCRIPTION)
        .with("terminal/platform.pas", UNIT);
    for (cpu, [stack, store, load, status]) in CPUS.into_iter().zip(INSTRUCTIONS) {
        let page = if cpu == "68000" { "$FFFF" } else { "$FF" };
        let [put, get, exit] = [(store, 0), (load, 0), (store, 2)]
            .map(|(text, register)| text.replace('@', &format!("{page}0{register}")));
        let text = format!(
            " xref __main,__stack_top\n xdef __start,__put_console,__get_key,__exit
__start: {stack}\n jmp __main
__put_console: {put}\n rts
__get_key: {get}\n rts
__abort: {status}
__exit: {exit}
 include fault{cpu}.inc"
        );
        folder = folder.with(&format!("terminal/{cpu}.s"), text);
    }
    folder
}

#[test]
fn a_console_edits_its_lines_and_reports_errors() {
    let source = "program p; var n: integer;
        begin {$IFDEF PLATFORM_TERMINAL} readln(n); {$ENDIF} write(n, eof); write(succ(n)) end.";
    let folder = folder().with("p.pas", source);
    for cpu in CPUS {
        let options = format!("p.pas --target {cpu} --platform terminal");
        let answer = folder.ask(&format!("run {options}"), "\x08327x\x7F67\r\x04");
        let (before, address) = answer.output.split_once("\nError 03 at ").expect(cpu);
        assert_eq!((before.to_lowercase().as_str(), answer.status), ("\x08 \x08\n32767true", 70));
        let listing = folder.succeeds(&format!("build {options} --emit listing -o -")).output;
        let address = u32::from_str_radix(address.trim_end(), 16).unwrap();
        let calls = listing.lines().filter(|line| line.contains("sr ") && line.contains("__fail_"));
        let mut ends = calls.map(|line| {
            let (start, rest) = line.split_once("  ").unwrap();
            let digits = rest.split("  ").next().unwrap().replace(' ', "");
            u32::from_str_radix(start, 16).unwrap() + digits.len() as u32 / 2
        });
        assert!(ends.any(|end| end == address), "{cpu}: {address:X}");
    }
    folder.succeeds("build hello.pas --platform terminal");
    assert!(folder.read("hello.s19").starts_with(b"S0030000FC\nS1134000"));
}

#[test]
fn a_call_that_the_platform_cannot_serve_is_refused_with_its_line() {
    let folder = folder().with("p.pas", "program p; var f: text;\nbegin\n  rewrite(f)\nend.");
    for level in ["-O0", "-O2"] {
        folder.succeeds(&format!("build hello.pas --platform terminal {level}"));
        let words = "p.pas:3: the program needs files, which 6502-terminal does not have";
        folder.fails(&format!("build p.pas --platform terminal {level}"), 1, words);
    }
}

#[test]
fn a_mistake_in_a_platform_is_reported_with_its_line() {
    for (file, old, new, words) in [
        ("platform.toml", "srec", "card", "platform.toml:2: there is no format `card`"),
        ("platform.toml", "srec", "flex", "platform.toml:5: the format `flex` is not for the 6502"),
        ("platform.toml", "system", "sistem", "platform.toml:4: unknown field `sistem`"),
        ("platform.toml", "cpu.6800", "cpu.z80", "platform.toml:6: there is no CPU `z80`"),
        ("platform.toml", "0x80", "0", "platform.toml:5: expected a first and a last address"),
        ("platform.toml", "0x7FFF", "0x3000", "platform.toml:5: expected a first and a last"),
        ("platform.toml", "page-zero = [0x80, 0xFF],", "", "the 6502 needs `page-zero`"),
        ("platform.toml", "system =", "files-from = 'cpm'\n#", "no built-in platform `cpm`"),
        ("platform.pas", "{$I keys.inc}", "", "does not compile with the platform `terminal`"),
        ("6502.s", "txs", "tsx2", "6502.s:4"),
    ] {
        let (folder, name) = (folder(), format!("terminal/{file}"));
        let text = String::from_utf8(folder.read(&name)).unwrap().replacen(old, new, 1);
        folder.with(&name, text).fails("build hello.pas --platform terminal", 1, words);
    }
    Folder::new().fails(
        "build hello.pas --platform .",
        1,
        "the platform in . has no platform.toml",
    );
    Folder::new().fails("build hello.pas --platform gone", 1, "cannot read the platform in gone");
}
