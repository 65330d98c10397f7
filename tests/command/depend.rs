//! `--depend`, with names that mean something to make.

use std::fs::File;
use std::process::{Command, Output};
use std::time::{Duration, UNIX_EPOCH};

use crate::Folder;

const UNIT: &str = "unit part; interface implementation end.";

fn build(folder: &Folder, unit: &str, image: &str) -> Output {
    let mut command = folder.command("build main.pas --depend rule.mk");
    command.args([unit, "-o", image]).output().unwrap()
}

fn with_unit(name: &str) -> Folder {
    Folder::new().with("main.pas", "program main; uses part; begin end.").with(name, UNIT)
}

#[test]
#[ignore = "needs GNU make"]
fn make_finds_each_file_by_its_name() {
    let stems = [
        "a b", " a", "a:b", "a=b", "a:=b", "a|b", "a%b", "a#b", "a$b", "a$(b)", "a\\b", "a*", "a?",
        "a[b]", "a (1)", "a~", "a'\"`,", "a :*=#|", "é",
    ];
    let names = stems.map(|stem| [format!("{stem}.pas"), format!("{stem}.bin")]);
    for [unit, image] in names.into_iter().chain([["a&", "b&"].map(String::from)]) {
        // These would match a wildcard, and are newer than all else.
        let folder = with_unit(&unit).with("ab.pas", "").with("ab.bin", "");
        let folder = folder.with("Makefile", "include rule.mk\n%.bin:\n\t@true\nb& :\n\t@true\n");
        assert!(build(&folder, &unit, &image).status.success(), "{unit}");
        let date = |name: &str, seconds| {
            let file = File::options().write(true).open(folder.0.path().join(name)).unwrap();
            file.set_modified(UNIX_EPOCH + Duration::from_secs(seconds)).unwrap();
        };
        // On the command line a goal with `=` would be an assignment. It is the default anyway.
        let question = || {
            let mut make = Command::new("make");
            make.args(["-r", "-q"]).current_dir(&folder.0);
            let answer =
                if image.contains('=') { make.output() } else { make.arg(&image).output() };
            let answer = answer.unwrap();
            assert_eq!(String::from_utf8_lossy(&answer.stderr), "", "{unit}");
            answer.status.code()
        };
        [("main.pas", 10), (&unit, 10), (&image, 20)].into_iter().for_each(|it| date(it.0, it.1));
        assert_eq!(question(), Some(0), "{image} is up to date");
        date(&unit, 30);
        assert_eq!(question(), Some(1), "{unit} is newer");
        folder.remove(&unit);
        assert_eq!(question(), Some(1), "{unit} has gone");
    }
}

#[test]
fn a_name_that_make_would_misread_is_refused_before_anything_is_written() {
    for name in
        ["a;b", "a\tb", "a\nb", "a\\", "a\\ b", "a\\b*", "a%*", "a(b)", "a ", "~a", ".SILENT"]
    {
        for (unit, image) in [(name, "image"), ("part.pas", name)] {
            let folder = with_unit(unit);
            let (before, answer) = (folder.names(), build(&folder, unit, image));
            let errors = String::from_utf8_lossy(&answer.stderr);
            assert!(errors.contains(&format!("--depend cannot name {name:?}")), "{errors}");
            assert_eq!((answer.status.code(), folder.names()), (Some(1), before));
        }
    }
}
