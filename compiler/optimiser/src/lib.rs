//! The optimiser of crosspas.
