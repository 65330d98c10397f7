//! Naming passes, and the levels.

use crosspas_optimiser::{Error, pass_names};

use super::*;

const SUM: &str =
    "export function @f(%a: i16) -> i16 {; %x = add i16 %a, 1; %y = add i16 %x, 2; return %y; }";

fn run(options: Options) -> Result<crosspas_optimiser::Optimised, Error> {
    optimise(module(SUM, Target::M6809), &Module::new(Target::M6809), &options)
}

#[test]
fn a_pass_can_be_disabled_or_dumped() {
    let simplify = vec!["simplify".to_string()];
    let plain = run(Options { disable: simplify.clone(), ..Options::default() }).unwrap();
    assert_count(&plain.module.to_string(), "add", 2);
    let dumped = run(Options { dump: simplify, ..Options::default() }).unwrap();
    assert_count(&dumped.module.to_string(), "add", 1);
    assert!(dumped.dumps.starts_with("; after simplify\n"), "{}", dumped.dumps);
}

#[test]
fn wrong_names_are_refused() {
    let disabling =
        |name: &str| run(Options { disable: vec![name.into()], ..Options::default() }).unwrap_err();
    assert!(disabling("polish").to_string().contains("'polish'; the passes are import, "));
    assert_eq!(disabling("finish"), Error::RequiredPass("finish"));
}

#[test]
fn the_program_is_left_as_written_without_optimisation() {
    let options = Options { level: Level::None, ..Options::default() };
    assert_count(&optimised_with(SUM, Target::M6809, options, &edges()), "add", 2);
}

#[test]
fn the_manual_lists_every_pass() {
    let manual = include_str!("../../../../docs/optimiser.md");
    for name in pass_names() {
        assert!(manual.contains(&format!("| `{name}` |")), "{name}");
    }
}
