//! The run-time library of crosspas, as source text.
