//! S-boxes, Boolean functions and their equations. Knows no interpreter.
pub mod catalogue;
pub mod equations;
pub mod function;
pub mod sbox;
