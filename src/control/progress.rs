//! How far a long computation has come. Algorithms keep a [`Meter`] up to date, and another thread reads [`Progress`].

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, HumanDuration};

use super::Control;

/// A shorter run has no progress.
const LONG_RUN: Duration = Duration::from_secs(1);
/// A step that has taken less would only flicker, and its rate says little.
const LONG_STEP: Duration = Duration::from_millis(500);
/// Smaller amounts of work are not worth the lock that [`credit`] takes.
const LEAST_CREDIT: usize = 1 << 13;
const LONGEST_ESTIMATE: Duration = Duration::from_secs(1000 * 365 * 86400);

/// What a meter's number means.
#[derive(Clone, Copy, Debug)]
pub enum Measure {
    /// There is no number.
    Unknown,
    /// So many of these things, with no end in sight.
    Count(&'static str),
    /// A part of this total, which may be an estimate.
    Total(f64),
    /// Like `Total`, but the number comes from [`credit`].
    Credits(f64),
    /// Another process writes to the terminal, so nothing may be shown.
    Silence,
}

#[derive(Debug)]
struct Step {
    name: &'static str,
    measure: Measure,
    started: Instant,
    done: AtomicU64,
    detail: Mutex<String>,
}

/// What a session is doing.
#[derive(Debug, Default)]
pub(super) struct Activity {
    /// `None` between runs.
    pub started: Option<Instant>,
    /// The outermost first.
    steps: Vec<Arc<Step>>,
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A named step of the current computation, until it is dropped. Worker threads may share it.
///
/// Starting one takes about a tenth of a microsecond, so code that may be as short uses [`Meter::start_if`].
pub struct Meter(Option<(Control, Arc<Step>)>);

impl Meter {
    pub fn start(name: &'static str, measure: Measure) -> Meter {
        let step = Arc::new(Step { name, measure, started: Instant::now(), done: 0.into(), detail: Mutex::default() });
        let control = Control::current();
        lock(&control.0.activity).steps.push(step.clone());
        Meter(Some((control, step)))
    }

    /// A meter that does nothing, unless the work `is_large`.
    #[inline]
    pub fn start_if(is_large: bool, name: &'static str, measure: Measure) -> Meter {
        if is_large { Meter::start(name, measure) } else { Meter(None) }
    }

    #[inline]
    pub fn set(&self, done: u64) {
        if let Some((_, step)) = &self.0 {
            step.done.store(done, Relaxed);
        }
    }

    #[inline]
    pub fn add(&self, more: usize) {
        if let Some((_, step)) = &self.0 {
            step.done.fetch_add(more as u64, Relaxed);
        }
    }

    /// A few words that follow the name.
    pub fn describe(&self, detail: fmt::Arguments) {
        if let Some((_, step)) = &self.0 {
            *lock(&step.detail) = detail.to_string();
        }
    }

    fn end(&mut self) {
        if let Some((control, step)) = self.0.take() {
            lock(&control.0.activity).steps.retain(|other| !Arc::ptr_eq(other, &step));
        }
    }
}

impl Drop for Meter {
    #[inline]
    fn drop(&mut self) {
        if self.0.is_some() {
            self.end();
        }
    }
}

/// Adds to the innermost meter, if that measures [`Measure::Credits`]. It is for kernels far below their meter.
#[inline]
pub fn credit(work: usize) {
    if work >= LEAST_CREDIT
        && let Some(step) = lock(&Control::current().0.activity).steps.last()
        && matches!(step.measure, Measure::Credits(_))
    {
        step.done.fetch_add(work as u64, Relaxed);
    }
}

impl Step {
    /// `None` also where the total has proved too low.
    fn fraction(&self) -> Option<f64> {
        let (Measure::Total(total) | Measure::Credits(total)) = self.measure else { return None };
        Some(self.done.load(Relaxed) as f64 / total).filter(|fraction| *fraction <= 1.0)
    }

    fn text(&self, now: Instant) -> String {
        let mut parts = vec![lock(&self.detail).clone()];
        if let Measure::Count(unit) = self.measure {
            parts.push(format!("{} {unit}", HumanCount(self.done.load(Relaxed))));
        }
        if let Some(fraction) = self.fraction().filter(|fraction| *fraction > 0.0) {
            parts.push(format!("{}%", (100.0 * fraction) as u8));
            let seconds = (now - self.started).as_secs_f64() * (1.0 - fraction) / fraction;
            parts.push(match Duration::try_from_secs_f64(seconds.max(1.0)) {
                Ok(left) if left < LONGEST_ESTIMATE => format!("{} left", HumanDuration(left)),
                _ => "over 1000 years left".into(),
            });
        }
        parts.retain(|part| !part.is_empty());
        if parts.is_empty() { self.name.into() } else { format!("{}: {}", self.name, parts.join(", ")) }
    }
}

/// A moment in a long run. It displays as one line of ASCII.
#[derive(Clone, Debug, PartialEq)]
pub struct Progress {
    pub elapsed: Duration,
    /// The share that is done of the outermost step that knows.
    pub fraction: Option<f64>,
    steps: Vec<String>,
}

impl Activity {
    pub fn progress(&self, now: Instant) -> Option<Progress> {
        let elapsed = now - self.started?;
        if elapsed < LONG_RUN || self.steps.iter().any(|step| matches!(step.measure, Measure::Silence)) {
            return None;
        }
        let mut steps: Vec<_> = self.steps.iter().filter(|step| now - step.started >= LONG_STEP).collect();
        // A line has room for the outermost and the innermost, and workers side by side count as one.
        if steps.len() > 2 {
            steps.drain(1..steps.len() - 1);
        }
        steps.dedup_by_key(|step| step.name);
        let fraction = steps.iter().find_map(|step| step.fraction());
        Some(Progress { elapsed, fraction, steps: steps.iter().map(|step| step.text(now)).collect() })
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.elapsed.as_secs() {
            seconds @ ..3600 => write!(formatter, "[{}:{:02}] ", seconds / 60, seconds % 60),
            seconds => write!(formatter, "[{}:{:02}:{:02}] ", seconds / 3600, seconds / 60 % 60, seconds % 60),
        }?;
        formatter.write_str(&if self.steps.is_empty() { "running".into() } else { self.steps.join(" > ") })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The line as it would be so much later.
    fn line_after(seconds: u64) -> Option<String> {
        let later = Instant::now() + Duration::from_secs(seconds);
        let progress = lock(&Control::current().0.activity).progress(later)?;
        Some(progress.to_string().split_once("] ")?.1.into())
    }

    #[test]
    fn steps_nest_and_end_in_any_order() {
        Control::current().watch(|| {
            let outer = Meter::start("outer", Measure::Count("rounds"));
            let middle = Meter::start("middle", Measure::Unknown);
            let inner = Meter::start("inner", Measure::Credits(4e6));
            outer.set(1234);
            middle.describe(format_args!("degree {}", 3));
            credit(1_000_000);
            assert_eq!(line_after(3600).unwrap(), "outer: 1,234 rounds > inner: 25%, 3 hours left");
            drop(outer);
            credit(4_000_000);
            assert_eq!(line_after(2).unwrap(), "middle: degree 3 > inner");
            drop((inner, middle));
            assert_eq!(line_after(2).unwrap(), "running");
        });
        assert_eq!(line_after(2), None);
    }

    #[test]
    fn hopeless_work_says_so_and_silence_hides_it() {
        Control::current().watch(|| {
            let search = Meter::start("search", Measure::Total(1e300));
            std::thread::scope(|scope| drop(scope.spawn(|| search.add(1))));
            assert_eq!(line_after(2).unwrap(), "search: 0%, over 1000 years left");
            let _child = Meter::start("child", Measure::Silence);
            assert_eq!(line_after(2), None);
        });
    }
}
