//! An uncaught exception, as plain data.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::runtime::{Error, Exception, Location, Source, Value};

/// Chains of causes can be circular.
const MOST_CAUSES: usize = 8;

/// Why a run ended early.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// The name of the exception's class, such as `TypeError`.
    pub class: String,
    pub message: String,
    /// Advice, a line each.
    pub hints: Vec<String>,
    /// The calls that led to it, outermost first.
    pub frames: Vec<Frame>,
    /// The exception that it was raised from, or that was being handled.
    pub cause: Option<Box<Failure>>,
    /// The status, if the script asked to exit. The message is then empty, unless it is meant for the user.
    pub exit: Option<i32>,
}

/// A place in a source text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The text's path or label.
    pub name: String,
    pub text: Arc<str>,
    /// How many lines of the same input came before the text.
    pub lines_before: usize,
    /// In bytes.
    pub span: Range<usize>,
    /// `None` at the top level.
    pub function: Option<String>,
}

impl Failure {
    pub(super) fn new(class: &str, message: String) -> Failure {
        Failure { class: class.into(), message, hints: Vec::new(), frames: Vec::new(), cause: None, exit: None }
    }

    pub(super) fn from_error(error: &Error) -> Failure {
        let mut failure = Failure::with_causes(error, MOST_CAUSES);
        if error.is(Exception::SystemExit) {
            let arguments = error.attribute("args").and_then(|it| it.to_vec().ok()).unwrap_or_default();
            let status = arguments
                .first()
                .filter(|status| !status.is_none())
                .map_or(Some(0), |status| status.as_wide().map(|(status, _)| status as i32));
            failure.exit = status.or(Some(1));
            failure.message.retain(|_| status.is_none());
        }
        failure
    }

    /// Gives a file the name by which the user knows it.
    pub(super) fn rename(&mut self, whole: &str, given: &str) {
        self.frames.iter_mut().filter(|frame| frame.name == whole).for_each(|frame| frame.name = given.into());
        self.cause.iter_mut().for_each(|cause| cause.rename(whole, given));
    }

    fn with_causes(error: &Error, most: usize) -> Failure {
        let is_users = |location: &Location| !location.source.name.starts_with(Source::LIBRARY_PREFIX);
        let frames = error.traceback().into_iter().filter(is_users).map(|location| Frame {
            name: location.source.name.clone(),
            text: location.source.text.clone(),
            lines_before: location.source.lines_before,
            span: location.span.start as usize..location.span.end as usize,
            function: location.function.map(|name| name.to_string()),
        });
        let cause = error.attribute("__cause__").or_else(|| error.attribute("__context__"));
        let cause = cause.filter(|cause| most > 0 && matches!(cause, Value::Instance(_)));
        Failure {
            hints: crate::library::advice(error),
            frames: frames.collect(),
            cause: cause.map(|cause| Box::new(Failure::with_causes(&Error::raised(&cause), most - 1))),
            ..Failure::new(&error.class().name, error.message())
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}{}", self.class, if self.message.is_empty() { "" } else { ": " }, self.message)
    }
}

impl std::error::Error for Failure {}
