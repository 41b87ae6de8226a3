//! What scripts see.
