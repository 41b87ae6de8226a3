//! Bit-packed vectors and matrices over GF(2).
//!
//! All heavy work comes down to one operation, adding a product to a window of a matrix: `product` splits it and
//! `tables` does it. Elimination (`blocks`) is built on that, and `solve` on elimination.
//!
//! Shapes that do not fit and indices out of range are the caller's to refuse: here they panic.

mod blocks;
mod echelon;
mod matrix;
mod product;
mod solve;
mod tables;
#[cfg(test)]
mod tests;
mod transpose;
mod tuning;
mod vector;
mod window;
pub mod words;

pub use matrix::BitMatrix;
pub use vector::BitVector;
