//! The command line and the prompt. Owns the terminal.

mod allocator;
mod completions;
mod folders;
mod kernel;
mod options;
mod progress;
mod prompt;
mod report;
mod sbox_report;
mod signals;
mod solve;
mod streams;

use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use self::options::{Options, Program, Task};
use crate::session::signals::yield_to_ending;
use crate::session::transcript;
use crate::syntax::{self, Splitter};
use crate::{Failure, Session, Settings};

const FAILED: u8 = 1;
const MISUSED: u8 = 2;
const INTERRUPTED: u8 = 128 + libc::SIGINT as u8;

/// Does what the process's command line asks: this is the whole of the `sbx` binary.
pub fn main() -> ExitCode {
    allocator::keep_pages_for_reuse();
    allocator::prefer_huge_pages();
    let outcome = perform(Options::from_command_line());
    yield_to_ending();
    ExitCode::from(outcome.unwrap_or_else(|error| {
        let _ = streams::write_error(&format!("sbx: {error}\n"));
        MISUSED
    }))
}

fn perform(options: Options) -> io::Result<u8> {
    if let Some(threads) = options.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global().map_err(io::Error::other)?;
    }
    let settings = Settings {
        arguments: options.arguments,
        memory: options.memory,
        no_jit: options.no_jit,
        compiles_eagerly: std::env::var_os("SBX_EAGER_JIT").is_some(),
        ..Settings::default()
    };
    let outcome = match options.task {
        Task::Kernel(task) => {
            return kernel::perform(task, options.threads, options.reads_startup_file, settings).map(|()| 0);
        }
        Task::Completions(shell) => {
            streams::write_output(&completions::script(shell, options::with_subcommands()))?;
            return streams::flush().map(|()| 0);
        }
        Task::Test(paths) => return check_transcripts(&paths, &settings),
        Task::Session(program) => return interact(settings, program, options.reads_startup_file),
        Task::Run(program) => {
            let session = start(settings, false);
            let status = Outcome::report(run_program(session, &program)?).status();
            return Ok(finish(session, status));
        }
        Task::Report(request) => {
            start(Settings { arguments: request.arguments, ..settings }, false).run("<report>", sbox_report::PROGRAM)
        }
        Task::Solve(arguments) => start(Settings { arguments, ..settings }, false).run("<solve>", solve::PROGRAM),
    };
    Ok(Outcome::report(outcome).status())
}

/// Calls the session's exit functions, and gives the final status: work that they could not write out is a failure.
fn finish(session: &mut Session, status: u8) -> u8 {
    let last = Outcome::report(session.finish()).status();
    if status == 0 { last } else { status }
}

fn run_program(session: &mut Session, program: &Program) -> io::Result<Result<(), Failure>> {
    Ok(match program {
        Program::Code(code) => session.run("<string>", code),
        Program::Script(path) if path == Path::new("-") => {
            let mut bytes = Vec::new();
            io::stdin().read_to_end(&mut bytes)?;
            session.run("<stdin>", &syntax::decode(&bytes))
        }
        Program::Script(path) => {
            // It is not opened here, because it may be a pipe.
            if path.metadata().map_err(|error| unreadable(path, error))?.is_dir() {
                return Err(unreadable(path, io::ErrorKind::IsADirectory.into()));
            }
            session.run_file(path)
        }
    })
}

/// The prompt or a piped session, which opens however the program before it has ended.
fn interact(settings: Settings, program: Option<Program>, reads_startup_file: bool) -> io::Result<u8> {
    let has_prompt = io::stdin().is_terminal();
    let session = start(Settings { shorten_echo: has_prompt && io::stdout().is_terminal(), ..settings }, has_prompt);
    if has_prompt && program.is_none() {
        prompt::greet()?;
    }
    if let Some(path) = folders::startup_file().filter(|_| has_prompt && reads_startup_file) {
        match run_startup_file(session, &path) {
            Ok(result) => _ = Outcome::report(result),
            Err(error) => streams::write_error(&format!("sbx: {error}\n"))?,
        }
    }
    let result = program.map_or(Ok(Ok(())), |program| run_program(session, &program))?;
    let status = if let Outcome::Failed(_) = Outcome::report(result) { FAILED } else { 0 };
    let ending = if has_prompt { prompt::run(session) } else { run_piped(session, status) };
    let status = finish(session, *ending.as_ref().unwrap_or(&MISUSED));
    ending.map(|_| status)
}

fn run_startup_file(session: &mut Session, path: &Path) -> io::Result<Result<(), Failure>> {
    let bytes = std::fs::read(path).map_err(|error| unreadable(path, error))?;
    Ok(session.run(&path.to_string_lossy(), &syntax::decode(&bytes)))
}

fn unreadable(path: &Path, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot read '{}': {error}", path.display()))
}

fn check_transcripts(paths: &[PathBuf], settings: &Settings) -> io::Result<u8> {
    signals::listen_without_session();
    let (mut failed_files, mut held, mut examples) = (0, 0, 0);
    for path in paths {
        let text = syntax::decode(&std::fs::read(path).map_err(|error| unreadable(path, error))?);
        let report = transcript::check_with(settings.clone(), &text);
        let (path, right) = (path.display(), report.examples - report.mismatches.len());
        for mismatch in &report.mismatches {
            streams::write_output(&format!("{path}:{mismatch}\n"))?;
        }
        streams::write_output(&match report.examples {
            0 => format!("{path}: no examples; they begin with 'sbx: ', 'sage: ' or '>>> '\n"),
            all => format!("{path}: {right} of {all} examples hold\n"),
        })?;
        failed_files += usize::from(report.examples == 0 || right < report.examples);
        (held, examples) = (held + right, examples + report.examples);
    }
    if let files @ 2.. = paths.len() {
        streams::write_output(&format!("{held} of {examples} examples hold; {failed_files} of {files} files fail\n"))?;
    }
    streams::flush().map(|()| if failed_files > 0 { FAILED } else { 0 })
}

/// How a run ended, with the exit status that goes with it.
enum Outcome {
    Done,
    Failed(u8),
    /// The script asked to end the process.
    Exit(u8),
}

impl Outcome {
    fn status(self) -> u8 {
        match self {
            Outcome::Done => 0,
            Outcome::Failed(status) | Outcome::Exit(status) => status,
        }
    }

    /// Tells the user of a failure.
    fn report(result: Result<(), Failure>) -> Outcome {
        let Err(failure) = result else { return Outcome::Done };
        // The same signal may have ended a child or closed the terminal.
        yield_to_ending();
        let (text, outcome) = match failure.exit {
            Some(status) if failure.message.is_empty() => (String::new(), Outcome::Exit(status as u8)),
            Some(status) => (format!("{}\n", failure.message), Outcome::Exit(status as u8)),
            None => {
                let status = if failure.class == "KeyboardInterrupt" { INTERRUPTED } else { FAILED };
                (report::render(&failure, streams::errors_have_colour()), Outcome::Failed(status))
            }
        };
        // There is nowhere left to report a failure of this.
        let _ = streams::write_error(&text);
        outcome
    }
}

/// The session lasts as long as the process, which is quicker to end than the variables are to free.
fn start(settings: Settings, has_prompt: bool) -> &'static mut Session {
    let session = Session::new(settings, Box::new(streams::StandardStreams));
    streams::attach(session.interrupter(), has_prompt);
    signals::listen(&session, has_prompt);
    Box::leak(Box::new(session))
}

/// Runs each statement of standard input as soon as it is complete.
fn run_piped(session: &mut Session, mut status: u8) -> io::Result<u8> {
    let mut splitter = Splitter::default();
    loop {
        let line = streams::read_line()?;
        let entries: Vec<_> =
            if line.is_empty() { splitter.finish().into_iter().collect() } else { splitter.push(&line).collect() };
        for entry in entries {
            match Outcome::report(session.enter("<stdin>", &entry.text, entry.lines_before)) {
                Outcome::Done => {}
                Outcome::Failed(_) => status = FAILED,
                Outcome::Exit(asked) => return Ok(asked),
            }
        }
        if line.is_empty() {
            return Ok(status);
        }
    }
}
