//! The objects, linker and image formats of crosspas.
