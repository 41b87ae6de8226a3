//! Work that cannot be done where it arises, and waits for the evaluator to reach a safe point.
//!
//! A destructor may run while a container is borrowed, so it must not run script code. Safe points are calls, the
//! ends of loops and of their rounds, and the end of a text.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use super::console::{self, Stream};
use super::{Exception, Result, context, jit};

type Finaliser = Box<dyn FnOnce() -> Result<()>>;

const REVIEW_MACHINE_CODE: u8 = 1;
const FINALISE: u8 = 2;

thread_local! {
    static PENDING: Cell<u8> = const { Cell::new(0) };
    static IS_FINALISING: Cell<bool> = const { Cell::new(false) };
    static FINALISERS: RefCell<VecDeque<Finaliser>> = const { RefCell::new(VecDeque::new()) };
}

/// Something has changed that machine code may take for granted.
#[inline]
pub(super) fn review_machine_code() {
    PENDING.set(PENDING.get() | REVIEW_MACHINE_CODE);
}

/// Runs script code for a value that has gone.
pub(super) fn finalise(finaliser: impl FnOnce() -> Result<()> + 'static) {
    // While the thread ends, nothing runs any more.
    let _ = FINALISERS.try_with(|queue| queue.borrow_mut().push_back(Box::new(finaliser)));
    if !IS_FINALISING.get() {
        PENDING.set(PENDING.get() | FINALISE);
    }
}

/// To be called at a safe point. It usually costs one load.
#[inline(always)]
pub fn run() -> Result<()> {
    if PENDING.get() == 0 { Ok(()) } else { run_pending() }
}

#[cold]
fn run_pending() -> Result<()> {
    while let pending @ 1.. = PENDING.take() {
        if pending & REVIEW_MACHINE_CODE != 0 {
            jit::review();
        }
        if pending & FINALISE != 0 {
            let shown = context::take_locals();
            let outcome = run_finalisers();
            context::show_locals(shown);
            outcome?;
        }
    }
    Ok(())
}

/// As in Python, their errors are reported and go no further. An interrupt does go on.
fn run_finalisers() -> Result<()> {
    struct Turn;
    impl Drop for Turn {
        fn drop(&mut self) {
            IS_FINALISING.set(false);
            PENDING.set(PENDING.get() | if FINALISERS.with_borrow(VecDeque::is_empty) { 0 } else { FINALISE });
        }
    }
    IS_FINALISING.set(true);
    let _turn = Turn;
    while let Some(finaliser) = FINALISERS.with_borrow_mut(VecDeque::pop_front) {
        match finaliser() {
            Err(error) if error.is(Exception::Exception) => {
                console::write(Stream::Errors, &format!("Exception ignored while a value was freed: {error:?}\n"))?
            }
            outcome => outcome?,
        }
    }
    Ok(())
}
