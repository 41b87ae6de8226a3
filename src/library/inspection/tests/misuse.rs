//! Calls everything in the catalogue with wrong and extreme arguments, which `tests/fuzz/arguments.sbx` chooses.
//!
//! The calls run in a process of their own, for its memory budget and its folder, and so that an abort is reported.

use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::time::Duration;
use std::{env, io, thread};

use crate::control::Control;
use crate::library::inspection::catalogue::catalogue;
use crate::library::inspection::specimens::SPECIMENS;
use crate::runtime::{Dict, Result, Value, builtins, fail};
use crate::session::{Console, Interrupter, Session, Settings, Stream};

const IS_INNER: &str = "SBX_FUZZ_INNER";
const LAST_CALL: &str = ".last call";
/// For each step of `SBX_FUZZ_DEPTH` up to eight.
const BUDGET: usize = 256 << 20;
/// Both are processor time, which the load of the machine does not stretch.
const TIME_FOR_A_CALL: Duration = Duration::from_millis(15);
const TIME_TO_STOP: Duration = Duration::from_secs(10);

/// Goes up when a call begins and when it ends, so it is odd during one.
static STEP: Mutex<usize> = Mutex::new(0);

thread_local! {
    static RECORD: File = File::create(LAST_CALL).unwrap();
}

builtins!(
    static WATCHED: Builtins;

    /// Calls a function that is interrupted if it takes long. A panic becomes a `SystemError`.
    fn watched(description: &str, function: &Value) -> Result<Value> {
        RECORD.with(|file| file.write_all_at(format!("{description}\n").as_bytes(), 0))?;
        *STEP.lock().unwrap() += 1;
        let outcome = catch_unwind(AssertUnwindSafe(|| function.call(&[])));
        *STEP.lock().unwrap() += 1;
        Control::current().resume();
        let Ok(result) = outcome else { fail!(SystemError, "it panics") };
        result
    }
);

struct Silent;

impl Console for Silent {
    fn write(&mut self, _: Stream, _: &str) -> io::Result<()> {
        Ok(())
    }
}

fn processor_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: a system call that writes one `timespec`, through a pointer to a live one.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

fn interrupt_long_calls(interrupter: &Interrupter) {
    let (mut step, mut since) = (0, Duration::ZERO);
    loop {
        thread::sleep(TIME_FOR_A_CALL / 3);
        // While this is held the call cannot end, so no interrupt reaches the script around it.
        let present = STEP.lock().unwrap();
        if step != *present || step % 2 == 0 {
            (step, since) = (*present, processor_time());
        } else if processor_time() > since + TIME_TO_STOP {
            eprintln!("a call does not stop on an interrupt");
            std::process::exit(1);
        } else if processor_time() > since + TIME_FOR_A_CALL {
            interrupter.interrupt();
        }
    }
}

fn declare(globals: &Dict) {
    let declarations = catalogue().into_iter().filter_map(|item| {
        let parameters = item.entry.signature?.parameters;
        Some(Value::tuple([item.module.into(), item.entry.name.into(), parameters.into(), item.value]))
    });
    globals.set_str("DECLARATIONS", declarations.collect::<Vec<_>>().into());
    globals.set_str("SPECIMENS", SPECIMENS.iter().map(|entry| entry.1).collect::<Vec<_>>().into());
    globals.set_str("watched", Value::Builtin(&WATCHED[0]));
}

fn make_the_calls() {
    let depth: usize = env::var("SBX_FUZZ_DEPTH").map_or(1, |depth| depth.parse().expect("the depth is a number"));
    let mut session =
        Session::new(Settings { memory: Some(BUDGET * depth.min(8)), ..Settings::default() }, Box::new(Silent));
    session.look(|globals| declare(globals)).unwrap();
    let interrupter = session.interrupter();
    thread::spawn(move || interrupt_long_calls(&interrupter));
    if let Err(failure) = session.run_file(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fuzz/arguments.sbx")) {
        panic!("{failure}");
    }
}

#[test]
fn wrong_arguments_get_errors() {
    if env::var_os(IS_INNER).is_some() {
        return make_the_calls();
    }
    let folder = tempfile::tempdir().unwrap();
    let mut inner = Command::new(env::current_exe().unwrap());
    inner.args(["wrong_arguments_get_errors", "--nocapture"]).env(IS_INNER, "1").stdin(Stdio::null());
    // With this path, a string that is taken for a command names no program.
    inner.current_dir(&folder).envs(["PATH", "HOME", "TMPDIR"].map(|name| (name, folder.path())));
    let done = inner.output().unwrap();
    let record = fs::read(folder.path().join(LAST_CALL)).unwrap_or_default();
    let (record, errors) = (String::from_utf8_lossy(&record), String::from_utf8_lossy(&done.stderr));
    assert!(
        done.status.success() && !record.is_empty(),
        "{errors}\nthe last call was {}",
        record.lines().next().unwrap_or_default()
    );
}
