//! Values, the compiler and the evaluator. Knows no rings.
