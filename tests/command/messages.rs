//! Messages as JSON and in colour, and completions for shells.

use serde_json::{Value, json};

use crate::Folder;

const TWICE: &str = "program p;\nvar a: char;\n { é } a: char;\nbegin end.";

impl Folder {
    /// All that is on standard error must be JSON.
    #[track_caller]
    fn messages(&self, line: &str, status: i32) -> Vec<Value> {
        let answer = self.ask(&format!("{line} --message-format json"), "");
        assert_eq!(answer.status, status, "{answer:#?}");
        answer.errors.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }
}

#[test]
fn a_diagnostic_has_its_span_its_related_place_and_its_text() {
    let folder = Folder::new().with("p.pas", TWICE);
    let expected = json!({
        "severity": "error", "message": "`a` is declared twice",
        "file": "p.pas", "line": 3, "column": 8, "end_line": 3, "end_column": 9, "help": null,
        "related": [{
            "message": "first declared here",
            "file": "p.pas", "line": 2, "column": 5, "end_line": 2, "end_column": 6,
        }],
        "rendered": folder.ask("check p.pas", "").errors,
    });
    assert_eq!(folder.messages("check p.pas", 1), [expected]);
}

#[test]
fn every_stage_speaks_json() {
    let folder = Folder::new()
        .with("warn.pas", "program p;\nvar a: char; begin end.")
        .with("bad.s", " nop\n wrong\n")
        .with("lacks.pas", "program p; procedure q; external;\nbegin q end.")
        .with("script", "* comment\nWRONG\n")
        .with("fails.pas", "program p; var n: integer;\nprocedure q; begin n := 1 div n end;\nbegin n := 0; q end.");
    for (line, status, file, number, words) in [
        ("check warn.pas", 0, Some("warn.pas"), Some(2), "`a` is declared but never used"),
        ("asm bad.s", 1, Some("bad.s"), Some(2), "`wrong` is not"),
        ("build lacks.pas", 1, Some("lacks.pas"), Some(2), "`q` is not defined"),
        ("link --script script", 1, Some("script"), Some(2), "WRONG"),
        ("fmt --check fails.pas", 1, Some("fails.pas"), Some(3), "this is not formatted"),
        ("run fails.pas", 70, Some("fails.pas"), Some(2), "run-time error: division by zero"),
        ("build missing.pas", 1, None, None, "cannot read missing.pas"),
        ("build hello.pas --target z80", 2, None, None, "invalid value"),
    ] {
        let [message] = &folder.messages(line, status)[..] else { panic!("{line}") };
        assert_eq!((message["file"].as_str(), message["line"].as_u64()), (file, number), "{line}");
        assert!(message["message"].as_str().unwrap().starts_with(words), "{message}");
        assert_eq!(message["severity"], if status == 0 { "warning" } else { "error" });
    }
    assert_eq!(folder.messages("run fails.pas", 70)[0]["related"][0]["line"], 3);
}

#[test]
fn no_color_overrules_all_but_the_option() {
    let folder = Folder::new().with("p.pas", TWICE);
    for (options, variables, is_coloured) in [
        ("", &[][..], false),
        ("", &["CLICOLOR_FORCE"], true),
        ("", &["CLICOLOR_FORCE", "NO_COLOR"], false),
        ("--color always", &["NO_COLOR"], true),
        ("--color never", &["CLICOLOR_FORCE"], false),
    ] {
        for file in ["p.pas", "missing.pas"] {
            let mut command = folder.command(&format!("check {file} {options}"));
            command.env_remove("NO_COLOR").envs(variables.iter().map(|name| (name, "1")));
            let errors = command.output().unwrap().stderr;
            assert_eq!(errors.contains(&0x1B), is_coloured, "{file} {options} {variables:?}");
        }
    }
}

#[test]
fn completions_know_the_commands_and_their_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = Folder::new().succeeds(&format!("completions {shell}")).output;
        assert!(script.contains("crolinker") && script.contains("block-marks"), "{shell}");
    }
}
