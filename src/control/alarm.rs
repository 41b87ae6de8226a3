//! A session's reasons to stop, and one flag for the whole process that says whether any session has some.

use std::sync::atomic::{AtomicU8, AtomicUsize, Ordering::Relaxed};

/// How many alarms are ringing. Inner loops read this, which is cheaper than finding their thread's own.
static RINGING: AtomicUsize = AtomicUsize::new(0);

/// `true` means that nothing has to stop; otherwise `check` knows.
#[inline(always)]
pub fn is_calm() -> bool {
    RINGING.load(Relaxed) == 0
}

/// Where machine code finds the word that `is_calm` reads.
pub fn alarm_address() -> *const usize {
    RINGING.as_ptr()
}

/// A bit for each reason.
#[derive(Debug, Default)]
pub struct Alarm(AtomicU8);

impl Alarm {
    #[inline]
    pub fn reasons(&self) -> u8 {
        self.0.load(Relaxed)
    }

    pub fn raise(&self, reason: u8) {
        if self.0.fetch_or(reason, Relaxed) == 0 {
            RINGING.fetch_add(1, Relaxed);
        }
    }

    /// Gives the reasons that there were before.
    pub fn clear(&self, reasons: u8) -> u8 {
        let before = self.0.fetch_and(!reasons, Relaxed);
        if before != 0 && before & !reasons == 0 {
            RINGING.fetch_sub(1, Relaxed);
        }
        before
    }
}

impl Drop for Alarm {
    fn drop(&mut self) {
        self.clear(u8::MAX);
    }
}
