//! Tests of the `crosspas` executable: its options, files, messages and exit statuses.

mod absolute;
mod boards;
mod building;
mod bus;
mod clashes;
mod cromemco;
mod crowds;
mod debugger;
mod depend;
mod dwarf;
mod formatting;
mod frozen;
mod handlers;
mod in_process;
mod library;
mod listing;
mod machine_code;
mod manual;
mod marks;
mod messages;
mod outputs;
mod period_linkers;
mod platforms;
mod profile;
mod rc8000;
mod reading;
mod reentry;
mod refusals;
mod reports;
mod running;
mod separate;
mod sharing;
mod stack_depth;
mod subprograms;
mod units;
mod whole_program;

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use tempfile::TempDir;

const CPUS: [&str; 4] = ["6502", "6800", "6809", "68000"];
const HELLO: &str = "program hello(output);\nbegin\n  writeln('hello')\nend.\n";

fn project_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The text of a file in the project.
fn project_text(path: &str) -> String {
    fs::read_to_string(project_root().join(path)).unwrap()
}

/// Every file in a folder of the project, at any depth, in order.
fn files_under(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries = fs::read_dir(project_root().join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.into_iter().flat_map(|it| if it.is_dir() { files_under(it) } else { vec![it] }).collect()
}

/// A folder to run the command in. It starts with `hello.pas`.
struct Folder(TempDir);

#[derive(Debug)]
struct Answer {
    status: i32,
    output: String,
    errors: String,
}

impl Folder {
    fn new() -> Folder {
        Folder(TempDir::new().unwrap()).with("hello.pas", HELLO)
    }

    fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Folder {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    fn remove(&self, name: &str) {
        fs::remove_file(self.0.path().join(name)).unwrap();
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn command(&self, line: &str) -> std::process::Command {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_crosspas"));
        command.args(line.split_whitespace()).current_dir(&self.0).env_remove("CLICOLOR_FORCE");
        command
    }

    fn ask(&self, line: &str, input: &str) -> Answer {
        let output = Command::from_std(self.command(line)).write_stdin(input).output().unwrap();
        let [text, errors] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Answer { status: output.status.code().unwrap(), output: text, errors }
    }

    #[track_caller]
    fn succeeds(&self, line: &str) -> Answer {
        let answer = self.ask(line, "");
        assert_eq!(answer.status, 0, "{line}: {}", answer.errors);
        answer
    }

    #[track_caller]
    fn fails(&self, line: &str, status: i32, words: &str) {
        let answer = self.ask(line, "");
        assert!(answer.status == status && answer.errors.contains(words), "{line}: {answer:#?}");
    }
}

impl Answer {
    /// A figure from `--stats`.
    fn figure(&self, name: &str) -> usize {
        let digits =
            self.errors.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
        digits.unwrap().parse().unwrap()
    }
}
