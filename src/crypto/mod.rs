//! S-boxes, Boolean functions and their equations. Knows no interpreter.
pub mod catalogue;
pub mod clauses;
pub mod equations;
pub mod equivalence;
pub mod function;
pub mod sbox;
