//! Clocks, and `%time`.

use std::time::{SystemTime, UNIX_EPOCH};

use crate::runtime::console::{self, Stream};
use crate::runtime::{Result, Value, builtins};

pub fn wall_seconds() -> f64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0.0, |elapsed| elapsed.as_secs_f64())
}

/// The user and system seconds of the process and of its finished children, such as splr's.
pub fn processor_seconds() -> [f64; 2] {
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    [libc::RUSAGE_SELF, libc::RUSAGE_CHILDREN].iter().fold([0.0; 2], |[user, system], &whose| {
        // SAFETY: `rusage` is plain integers, for which zeros are valid; the system call writes one through the pointer.
        let usage = unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            libc::getrusage(whose, &mut usage);
            usage
        };
        [user + seconds(usage.ru_utime), system + seconds(usage.ru_stime)]
    })
}

/// Some digits and a unit, as IPython prints them.
pub fn duration(seconds: f64, digits: usize) -> String {
    if seconds >= 60.0 {
        let whole = seconds as u64;
        let parts = [(whole / 3600, "h"), (whole / 60 % 60, "min"), (whole % 60, "s")];
        let parts = parts.iter().filter(|part| part.0 > 0).map(|(count, unit)| format!("{count}{unit}"));
        return parts.collect::<Vec<_>>().join(" ");
    }
    let units = [("s", 1.0), ("ms", 1e3), ("μs", 1e6)];
    let (unit, scale) = units.into_iter().find(|(_, scale)| seconds * scale >= 1.0).unwrap_or(("ns", 1e9));
    let rounded: f64 = format!("{:.*e}", digits.clamp(1, 17) - 1, seconds.max(0.0) * scale).parse().unwrap_or_default();
    format!("{rounded} {unit}")
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// The clock's seconds, less `t`.
    ///
    /// sbx: start = walltime()
    /// sbx: walltime(start) < 3600
    /// True
    fn walltime(#[default(0.0)] t: f64) -> Value {
        Value::float(wall_seconds() - t)
    }

    /// The processor seconds used so far, less `t`. Child processes always count.
    ///
    /// sbx: cputime(cputime()) >= 0
    /// True
    fn cputime(#[default(0.0)] t: f64, #[default(false)] _subprocesses: bool) -> Value {
        Value::float(processor_seconds().iter().sum::<f64>() - t)
    }

    /// Begins `%time`.
    #[name("%start_timer")]
    fn start_timer() -> Value {
        let [user, system] = processor_seconds();
        Value::tuple([user, system, wall_seconds()].map(Value::float))
    }

    /// Ends `%time`.
    #[name("%print_times")]
    fn print_times(start: Vec<Value>) -> Result<()> {
        let mut elapsed = [0.0; 3];
        for ((difference, now), before) in elapsed.iter_mut().zip(start_timer().to_vec()?).zip(start) {
            *difference = now.extract::<f64>("a time")? - before.extract::<f64>("a time")?;
        }
        let [user, system, wall, total] =
            [elapsed[0], elapsed[1], elapsed[2], elapsed[0] + elapsed[1]].map(|seconds| duration(seconds, 3));
        let report = format!("CPU times: user {user}, sys: {system}, total: {total}\nWall time: {wall}\n");
        console::write(Stream::Output, &report)
    }
);
