//! The `crosspas` command.

fn main() {}
