//! The cycle-exact simulator of crosspas.
