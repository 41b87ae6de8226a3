//! The clocks and the calendar under `time`.

use std::ffi::CStr;
use std::sync::LazyLock;
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use crate::control;
use crate::library::Exports;
use crate::library::language::timing::{processor_seconds, wall_seconds};
use crate::runtime::{Result, Value, builtins, error, fail};

pub static EXPORTS: Exports = Exports { functions: &[FUNCTIONS], types: &[] };

/// The longest that a sleep keeps Ctrl-C waiting.
const NAP: Duration = Duration::from_millis(20);

static ORIGIN: LazyLock<Instant> = LazyLock::new(Instant::now);

fn blank_calendar() -> libc::tm {
    // SAFETY: `tm` is integers and a pointer that may be null, so zeros are valid.
    unsafe { std::mem::zeroed() }
}

/// From the nine fields of a `struct_time`.
fn calendar(fields: &[Value]) -> Result<libc::tm> {
    let field = |value: &Value| {
        let number =
            i32::try_from(value.extract::<i64>("a field of a time")?).ok().filter(|it| it.unsigned_abs() < 1 << 30);
        number.ok_or_else(|| error!(OverflowError, "a field of the time is out of range"))
    };
    let [year, month, day, hour, minute, second, weekday, year_day, is_summer] =
        fields.iter().map(field).collect::<Result<Vec<_>>>()?[..]
    else {
        fail!(TypeError, "a time tuple has nine fields");
    };
    let mut it = blank_calendar();
    (it.tm_year, it.tm_mon, it.tm_mday) = (year - 1900, month - 1, day);
    (it.tm_hour, it.tm_min, it.tm_sec) = (hour, minute, second);
    (it.tm_wday, it.tm_yday, it.tm_isdst) = ((weekday + 1).rem_euclid(7), (year_day - 1).max(0), is_summer);
    Ok(it)
}

builtins!(
    static FUNCTIONS: Builtins;

    /// The seconds since 1970.
    fn time() -> Value {
        Value::float(wall_seconds())
    }

    /// The nanoseconds since 1970.
    fn time_ns() -> Value {
        Value::int(SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |elapsed| elapsed.as_nanos() as i64))
    }

    /// Seconds on a clock that never goes back.
    #[name("perf_counter", "monotonic")]
    fn perf_counter() -> Value {
        Value::float(ORIGIN.elapsed().as_secs_f64())
    }

    /// Nanoseconds on a clock that never goes back.
    #[name("perf_counter_ns", "monotonic_ns")]
    fn perf_counter_ns() -> Value {
        Value::int(ORIGIN.elapsed().as_nanos() as i64)
    }

    /// The processor seconds used so far. Child processes count, because solvers run in them.
    #[name("process_time", "clock")]
    fn process_time() -> Value {
        Value::float(processor_seconds().iter().sum())
    }

    /// Waits for this many seconds.
    ///
    /// sbx: sleep(0.001)
    fn sleep(seconds: f64) -> Result<()> {
        if seconds.is_nan() || seconds < 0.0 {
            fail!(ValueError, "sleep length must be non-negative");
        }
        let length =
            Duration::try_from_secs_f64(seconds).map_err(|_| error!(OverflowError, "sleep length is too large"))?;
        let start = Instant::now();
        while let Some(left) = length.checked_sub(start.elapsed()) {
            // A pool whose worker has finished cuts the nap short.
            std::thread::park_timeout(left.min(NAP));
            control::check()?;
        }
        Ok(())
    }

    /// The nine fields of a `struct_time`, the zone's offset and its name.
    fn _split(seconds: i64, is_local: bool) -> Result<Vec<Value>> {
        let mut it = blank_calendar();
        let convert = if is_local { libc::localtime_r } else { libc::gmtime_r };
        // SAFETY: both pointers are to live values, and a zone's name is a C string that the C library keeps.
        let zone = unsafe {
            if convert(&seconds, &mut it).is_null() || it.tm_zone.is_null() {
                fail!(OverflowError, "timestamp out of range for platform time_t");
            }
            CStr::from_ptr(it.tm_zone).to_string_lossy()
        };
        let date = [i64::from(it.tm_year) + 1900, (it.tm_mon + 1).into(), it.tm_mday.into()];
        let rest = [it.tm_hour, it.tm_min, it.tm_sec, (it.tm_wday + 6) % 7, it.tm_yday + 1, it.tm_isdst].map(i64::from);
        Ok(date.into_iter().chain(rest).chain([it.tm_gmtoff]).map(Value::int).chain([(&*zone).into()]).collect())
    }

    /// The seconds since 1970 of a local time.
    fn mktime(fields: Vec<Value>) -> Result<Value> {
        let mut it = calendar(&fields)?;
        // SAFETY: the pointer is to a live `tm`.
        Ok(Value::float(unsafe { libc::mktime(&mut it) } as f64))
    }

    /// C's `strftime`.
    fn _format(format: &str, fields: Vec<Value>, offset: i64, zone: &str) -> Result<String> {
        let mut it = calendar(&fields)?;
        if !(0..12).contains(&it.tm_mon) {
            fail!(ValueError, "month out of range");
        }
        let (format, zone) = (format!("{format}\0"), format!("{zone}\0"));
        (it.tm_gmtoff, it.tm_zone) = (offset, zone.as_ptr() as _);
        let mut text = vec![0u8; 256 + 32 * format.len()];
        // SAFETY: the format and the zone end in zero bytes, and no more than the given length is written.
        let length = unsafe { libc::strftime(text.as_mut_ptr().cast(), text.len(), format.as_ptr().cast(), &it) };
        Ok(String::from_utf8_lossy(&text[..length]).into())
    }
);
