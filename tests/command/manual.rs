//! Runs the commands that `--help`, the README and the pages under `docs/` show.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::{Folder, files_under, project_root};

/// The files that examples name, beyond those in `samples/`.
const IMAGINED: [(&str, &str); 6] = [
    (
        "main.pas",
        "program main; uses shapes; var n: integer; begin n := paramcount; writeln(area(n, 7)) end.",
    ),
    (
        "shapes.pas",
        "unit shapes; interface function area(w, h: integer): integer; implementation function area; begin area := w * h end; end.",
    ),
    ("p.pas", "program p; var i: integer; begin for i := 1 to 3 do writeln(i) end."),
    ("notes.txt", "the other one\n"),
    ("length.s", " xdef length\nlength: clrb\n rts\n"),
    ("crc.c", "int crc(int seed) { return seed ^ 0x1021; }\n"),
];

/// Starts a command that makes an input with a tool that is not ours.
const GNU_TOOL: &str = "m68k-linux-gnu-";

fn workshop() -> Folder {
    let folder =
        IMAGINED.iter().fold(Folder::new(), |folder, (name, text)| folder.with(name, text));
    files_under("samples").iter().fold(folder, |folder, path| {
        let name = path.strip_prefix(project_root()).unwrap();
        folder.with(name.to_str().unwrap(), fs::read(path).unwrap())
    })
}

/// Gives a line to the shell, and says what went wrong if anything did.
fn failure(folder: &Folder, line: &str) -> Option<String> {
    let own = Path::new(env!("CARGO_BIN_EXE_crosspas")).parent().unwrap().to_owned();
    let usual = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([own].into_iter().chain(env::split_paths(&usual))).unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", line]).env("PATH", path).current_dir(&folder.0).stdin(Stdio::null());
    let output = shell.output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    // An example's address is made up, since a real one changes with the code generator.
    let is_understood = errors.contains("no line of Pascal leads to");
    (!output.status.success() && !is_understood).then(|| format!("{line}\n{errors}"))
}

#[test]
fn every_command_has_examples_and_they_work() {
    let folder = workshop();
    let help = folder.succeeds("--help").output;
    let rows = help.split_once("Commands:\n").unwrap().1.lines().take_while(|row| !row.is_empty());
    let commands = rows.filter_map(|row| row.split_whitespace().next()).filter(|it| *it != "help");
    let mut count = 0;
    for command in commands {
        let help = folder.succeeds(&format!("{command} --help")).output;
        let examples = help.split_once("Examples:\n").map_or("", |(_, examples)| examples);
        assert!(examples.contains(&format!("crosspas {command}")), "`{command}` has no example");
        for line in examples.lines() {
            assert_eq!(failure(&folder, line), None);
            count += 1;
        }
    }
    assert!(count > 15);
}

fn is_run(line: &str) -> bool {
    let is_fed =
        (line.starts_with("echo ") || line.starts_with("printf ")) && line.contains("| crosspas ");
    line.starts_with("crosspas ") || line.starts_with(GNU_TOOL) || is_fed
}

/// Runs our commands in those `sh` blocks that need GNU's tools, or in those that do not. Each page
/// has a folder of its own. Lines for cargo's tests, for emulators and the like are passed over.
fn run_pages(with_gnu_tools: bool) -> usize {
    let (mut count, mut failures) = (0, String::new());
    for page in files_under("docs").into_iter().chain([project_root().join("README.md")]) {
        let (text, folder) = (fs::read_to_string(&page).unwrap_or_default(), workshop());
        let blocks = text.split("```sh\n").skip(1).filter_map(|rest| rest.split("```").next());
        for block in blocks.filter(|block| block.contains(GNU_TOOL) == with_gnu_tools) {
            let block = block.replace("\\\n", "").replace("cargo run --release -- ", "crosspas ");
            for line in block.lines().filter(|line| is_run(line)) {
                failures
                    .extend(failure(&folder, line).map(|it| format!("{}: {it}\n", page.display())));
                count += 1;
            }
        }
    }
    assert!(failures.is_empty(), "{failures}");
    count
}

#[test]
fn the_commands_in_the_manual_work() {
    assert!(run_pages(false) > 25);
}

#[test]
#[ignore = "needs m68k-linux-gnu-gcc"]
fn the_commands_in_the_manual_work_with_gnu_tools() {
    assert!(run_pages(true) > 1);
}
