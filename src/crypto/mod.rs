//! S-boxes, Boolean functions and their equations. Knows no interpreter.
pub mod catalogue;
pub mod function;
pub mod equations;
pub mod sbox;
