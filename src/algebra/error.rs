//! Why an operation on rings has no result.

use crate::control::Stop;

/// Every variant but `Stopped` says that the operation is undefined, and is named after the exception it becomes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    Type(String),
    Value(String),
    ZeroDivision(String),
    Arithmetic(String),
    /// There may be a result, but no algorithm here finds it.
    NotImplemented(String),
    /// There may be a result, but the computation was given up. Never to be read as "no".
    Stopped(Stop),
}

pub type Result<T> = std::result::Result<T, Error>;

impl From<Stop> for Error {
    fn from(stop: Stop) -> Error {
        Error::Stopped(stop)
    }
}

/// Turns "undefined" into `None`, and keeps the errors that leave the question open.
pub fn if_defined<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(error @ (Error::Stopped(_) | Error::NotImplemented(_))) => Err(error),
        Err(_) => Ok(None),
    }
}
