//! Zeros and Gröbner bases of Boolean systems.

pub mod engine;
pub mod groebner;
pub mod point;
pub mod sat;
pub mod system;
