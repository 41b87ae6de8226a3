//! Machine code for hot functions and loops, specialised to the types that they have seen.
//!
//! Code runs as instructions until it is warm, then with a `profile` of its values, and is compiled once it is hot
//! (`hotspots`). A `unit` of machine code tests its guesses with guards. Where one fails, it rebuilds ordinary frames
//! (`exits`), and instructions go on from there (`running`). So instructions alone define what a program means.

mod backend;
mod exits;
mod flow;
mod helpers;
mod hotspots;
mod layout;
mod profile;
mod range;
mod running;
mod translate;
mod unit;

use std::cell::Cell;
use std::io::Write;
use std::sync::LazyLock;

pub use hotspots::Hotspots;
pub(super) use running::{call, call_hot, enter};
pub use unit::discard_all;
pub(super) use unit::review;

use super::Code;

/// When code is compiled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Policy {
    Never,
    #[default]
    WhenHot,
    /// After a few rounds or calls. It is slow, and serves to test the compiler.
    Eagerly,
}

thread_local! {
    static POLICY: Cell<Policy> = const { Cell::new(Policy::WhenHot) };
}

pub fn set_policy(policy: Policy) {
    POLICY.set(policy);
}

fn is_eager() -> bool {
    POLICY.get() == Policy::Eagerly
}

/// Tells what happens at an instruction, if the variable `SBX_JIT_LOG` is set.
fn log(code: &Code, at: usize, event: std::fmt::Arguments) {
    static IS_WANTED: LazyLock<bool> = LazyLock::new(|| std::env::var_os("SBX_JIT_LOG").is_some());
    if *IS_WANTED {
        let before = code.source.text.get(..code.origins[at].0.start as usize).unwrap_or_default();
        let line = 1 + code.source.lines_before + before.matches('\n').count();
        let _ = writeln!(std::io::stderr(), "jit: {}:{line} #{at}: {event}", code.source.name);
    }
}
