//! The Jupyter kernel.
//!
//! The main thread serves the sockets and the control channel. A worker takes the shell channel's requests in turn and
//! waits for the session, which has its own thread. All three send through one outbox.

mod capture;
mod connection;
mod console;
mod history;
mod install;
pub mod options;
mod outbox;
mod progress;
mod queries;
mod sockets;
mod wire;
mod worker;

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::os::unix::process::parent_id;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use serde_json::json;
use tokio::time::{interval, sleep, timeout};

use self::connection::Connection;
use self::console::{NotebookConsole, Output};
use self::options::Task;
use self::outbox::{Channel, Outbox};
use self::wire::Wire;
use self::worker::Worker;
use crate::session::signals::Event;
use crate::{Echo, Session, Settings};

const PARENT_PERIOD: Duration = Duration::from_millis(500);
/// At a shutdown, how long an interrupted cell has to end, and the exit functions to run.
const LAST_WORK: Duration = Duration::from_secs(1);
/// The sockets do not tell when all has been written.
const LAST_MESSAGES: Duration = Duration::from_millis(150);

pub fn perform(task: Task, threads: Option<u16>, reads_startup_file: bool, mut settings: Settings) -> io::Result<()> {
    match task {
        Task::Install(prefix) => {
            let threads = threads.map(|count| format!("--threads={count}"));
            let memory = settings.memory.map(|bytes| format!("--memory={bytes}"));
            let startup = (!reads_startup_file).then(|| "--no-startup".into());
            install::install(prefix.as_deref(), &Vec::from_iter([threads, memory, startup].into_iter().flatten()))
        }
        Task::Serve(path) => {
            let connection = Connection::read(&path)?;
            (settings.arguments, settings.echo, settings.shorten_echo) = (vec![String::new()], Echo::Last, true);
            let startup_file = super::folders::startup_file().filter(|_| reads_startup_file);
            let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
            runtime.block_on(serve(&connection, settings, startup_file))
        }
    }
}

async fn serve(connection: &Connection, settings: Settings, startup_file: Option<PathBuf>) -> io::Result<()> {
    let is_orphan = orphan_test();
    let (outbox, mut wire) = (Arc::new(Outbox::default()), Wire::new(&connection.key));
    let (arrived, mut arrivals) = tokio::sync::mpsc::unbounded_channel();
    sockets::open(&connection.addresses, Wire::new(&connection.key), outbox.clone(), arrived).await?;
    outbox.status("starting", &Arc::default());

    let mut log = File::from(io::stderr().as_fd().try_clone_to_owned()?);
    let output = Output::start(outbox.clone())?;
    let ((answered, answers), (requested, requests)) = (mpsc::channel(), mpsc::channel());
    let session = Session::new(settings, Box::new(NotebookConsole { output: output.clone(), answers }));
    let interrupter = output.interrupter.get_or_init(|| session.interrupter()).clone();
    let attendant = session.attendant();
    session.take_signals(move |event| match event {
        Event::Interrupt => attendant.interrupter().interrupt(),
        Event::Unattended => super::signals::attend(&attendant),
    })?;

    let is_ending = Arc::new(AtomicBool::new(false));
    let worker = Worker::new(session, output, requests, is_ending.clone(), startup_file);
    let (working, mut worker_ended) = tokio::sync::mpsc::channel::<()>(1);
    std::thread::Builder::new().spawn(move || {
        worker.serve();
        drop(working);
    })?;

    let mut ticks = interval(PARENT_PERIOD);
    while !is_ending.load(Relaxed) {
        tokio::select! {
            Some((channel, message)) = arrivals.recv() => match (channel, wire.decode(message).map(Arc::new)) {
                (_, Err(reason)) => drop(writeln!(log, "sbx: a message was dropped, because {reason}")),
                (Channel::Shell, Ok(request)) => drop(requested.send(request)),
                (Channel::Stdin, Ok(answer)) => drop(answered.send(answer)),
                (_, Ok(request)) => outbox.answer(channel, &request, || match request.kind() {
                    "interrupt_request" => {
                        interrupter.interrupt();
                        Some(json!({"status": "ok"}))
                    }
                    _ => queries::on_any_channel(&request, &is_ending),
                }),
            },
            _ = ticks.tick() => {
                is_ending.fetch_or(is_orphan(), Relaxed);
            }
            _ = worker_ended.recv() => break,
        }
    }
    interrupter.interrupt();
    drop(requested);
    let _ = timeout(LAST_WORK, worker_ended.recv()).await;
    sleep(LAST_MESSAGES).await;
    Ok(())
}

/// Gives a test of whether the Jupyter that started this process has gone.
fn orphan_test() -> impl Fn() -> bool {
    // Jupyter sets this, unless the kernel is meant to outlive it.
    let jupyter = std::env::var("JPY_PARENT_PID").ok().and_then(|number| number.parse::<libc::pid_t>().ok());
    // SAFETY: a system call that takes plain integers; signal zero only asks whether the process exists.
    let exists = |process| process > 0 && unsafe { libc::kill(process, 0) } == 0;
    // A wrapper may stand between the two, and from inside a container Jupyter cannot be seen at all.
    let (parent, visible) = (parent_id(), jupyter.filter(|&process| exists(process)));
    move || jupyter.is_some() && parent_id() != parent || visible.is_some_and(|process| !exists(process))
}
