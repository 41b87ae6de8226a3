//! From source text to a tree. Knows no values.

pub mod tree;
