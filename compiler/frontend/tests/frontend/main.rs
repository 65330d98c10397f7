//! Tests of the front end up to the checked tree. What programs do is tested by running them,
//! from the workspace's `tests` folder.

mod bad_input;
mod inspector;
mod limits;
mod lowering;
mod messages;
mod rules;
mod sources;
mod tree;
mod volatile;

use crosspas_frontend::{Checked, Dialect, Frontend, Input, Options};
use crosspas_ir::Target;

fn input(name: &str, source: impl AsRef<[u8]>) -> Input {
    Input { name: name.to_owned(), bytes: source.as_ref().to_vec() }
}

fn iso() -> Options {
    Options { dialect: &Dialect::ISO, ..Options::default() }
}

fn no_includes(_: &str, _: &str) -> Result<Input, String> {
    Err("there is no such file".to_owned())
}

fn check_for(target: Target, source: impl AsRef<[u8]>, options: &Options) -> (Frontend, Checked) {
    let mut frontend = Frontend::new(target);
    let checked = frontend.check(&input("test.pas", source), options, &mut no_includes);
    (frontend, checked)
}

fn check(source: impl AsRef<[u8]>, options: &Options) -> (Frontend, Checked) {
    check_for(Target::M6809, source, options)
}

fn messages(checked: &Checked) -> Vec<&str> {
    checked.diagnostics.iter().map(|diagnostic| diagnostic.message.as_str()).collect()
}
