//! The Pascal front end of crosspas.
