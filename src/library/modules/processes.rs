//! Child processes, for `subprocess` and `os.system`.

use std::cell::RefCell;
use std::io::IsTerminal;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use crate::control::ending::Claim;
use crate::control::{Measure, Meter, family, signals};
use crate::library::files::{File, file_path, flush_files};
use crate::runtime::{Dict, Error, NativeType, Object, Result, Value, builtins, console, fail};

/// The longest that a wait keeps Ctrl-C waiting.
const POLL_MILLISECONDS: i32 = 20;

struct Process {
    child: RefCell<Child>,
    /// Keeps progress off the terminal while the child may write there.
    silence: RefCell<Option<Meter>>,
    /// Until the child has been waited for.
    claim: RefCell<Option<Claim>>,
    /// The child and its descendants end with this, wherever an interrupt finds the code that started it.
    is_tied: bool,
}

impl Drop for Process {
    fn drop(&mut self) {
        let child = self.child.get_mut();
        if !matches!(child.try_wait(), Ok(None)) {
            return;
        }
        if self.is_tied {
            family::kill(child.id());
            let _ = child.wait();
        } else {
            // Nobody can wait for it any more, so its number stays its own.
            std::mem::forget(self.claim.take());
        }
    }
}

static PROCESS: NativeType = NativeType::new("process").methods(&[METHODS]);

impl Object for Process {
    fn native_type(&self) -> &'static NativeType {
        &PROCESS
    }
}

builtins!(
    static METHODS: Builtins;

    /// The process's number.
    fn pid(this: &Process) -> Value {
        Value::int(this.child.borrow().id().into())
    }

    /// The exit status, minus the signal that ended it, or `None` while it runs.
    fn poll(this: &Process) -> Result<Option<Value>> {
        let status = this.child.borrow_mut().try_wait()?;
        if status.is_some() {
            drop((this.silence.take(), this.claim.take()));
        }
        Ok(status.and_then(|it| it.code().or(it.signal().map(|signal| -signal))).map(|code| Value::int(code.into())))
    }

    /// Sends a signal, unless the process has ended.
    fn signal(this: &Process, number: i64) -> Result<()> {
        let process = this.child.borrow().id();
        match poll(this)? {
            None if this.is_tied && number == i64::from(libc::SIGKILL) => family::kill(process),
            None => signals::send(process as libc::pid_t, number as i32)?,
            Some(_) => {}
        }
        Ok(())
    }
);

builtins!(
    pub static FUNCTIONS: Builtins;

    /// Starts a program. A stream that is `None` is inherited.
    fn _spawn(
        arguments: Vec<Value>,
        folder: Option<&Value>,
        environment: &Dict,
        input: Option<&File>,
        output: Option<&File>,
        errors: Option<&File>,
        is_tied: bool,
    ) -> Result<Process> {
        let arguments = arguments.iter().map(file_path).collect::<Result<Vec<_>>>()?;
        let Some((program, arguments)) = arguments.split_first() else { fail!(ValueError, "the command is empty") };
        let mut command = Command::new(program);
        command.args(arguments).env_clear();
        for (name, value) in environment.items() {
            command.env(file_path(&name)?, file_path(&value)?);
        }
        if let Some(folder) = folder.map(file_path).transpose()? {
            std::fs::metadata(&folder).map_err(|error| Error::about_file(error, &folder))?;
            command.current_dir(folder);
        }
        let stream = |file: Option<&File>| file.map_or(Ok(Stdio::inherit()), |file| file.duplicate().map(Stdio::from));
        command.stdin(stream(input)?).stdout(stream(output)?).stderr(stream(errors)?);
        let shares_streams =
            [output, errors].iter().any(|file| file.is_none_or(|it| it.duplicate().is_ok_and(|it| it.is_terminal())));
        let silence = Meter::start_if(shares_streams, "child process", Measure::Silence);
        flush_files().and_then(|()| console::flush())?;
        let child = command.spawn().map_err(|error| Error::about_file(error, program))?;
        let claim = Some(Claim::child(child.id())).into();
        Ok(Process { child: child.into(), claim, silence: Some(silence).into(), is_tied })
    }

    /// Waits a moment for the pipes of these numbers, and tells of each whether it can be used without waiting.
    fn _ready(numbers: Vec<Value>) -> Result<Vec<bool>> {
        let request = |fd: i64| libc::pollfd { fd: fd as i32, events: libc::POLLIN | libc::POLLOUT, revents: 0 };
        let mut pipes = numbers.iter().map(|it| it.extract("a number").map(request)).collect::<Result<Vec<_>>>()?;
        // SAFETY: the pointer and the length are those of the vector. After a failure no pipe counts as ready.
        unsafe { libc::poll(pipes.as_mut_ptr(), pipes.len() as libc::nfds_t, POLL_MILLISECONDS) };
        Ok(pipes.iter().map(|pipe| pipe.revents != 0).collect())
    }
);
