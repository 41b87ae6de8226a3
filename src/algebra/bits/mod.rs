//! Bit-packed vectors and matrices over GF(2).
//!
//! Shapes that do not fit and indices out of range are the caller's to refuse: here they panic.

mod echelon;
mod matrix;
mod product;
mod solve;
mod transpose;
mod vector;
pub mod words;

pub use matrix::BitMatrix;
pub use vector::BitVector;
