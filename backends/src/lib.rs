//! The code generators and assemblers of crosspas.
