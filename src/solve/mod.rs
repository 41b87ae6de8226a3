//! Zeros and Gröbner bases of Boolean systems.
