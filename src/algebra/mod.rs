//! Numbers, rings and their elements. Knows no interpreter and does no I/O.

pub mod boolean;
