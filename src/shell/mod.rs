//! The command line and the prompt. Owns the terminal.
