//! The typed SSA IR of crosspas.
