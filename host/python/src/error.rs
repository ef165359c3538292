//! Our errors as Python's exceptions.

use std::io::ErrorKind;

use gls_host::flags::worded;
use gls_plan::Cause;
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::import_exception;
use pyo3::prelude::*;

use crate::keywords::Keywords;

import_exception!(gls_vrp._errors, NoPlanError);
import_exception!(gls_vrp._errors, FileError);
import_exception!(gls_vrp._errors, MissingFileError);

pub struct Error(pub PyErr);

pub type Result<T> = std::result::Result<T, Error>;

impl From<Error> for PyErr {
    fn from(Error(error): Error) -> Self {
        error
    }
}

impl<E: Into<anyhow::Error>> From<E> for Error {
    fn from(error: E) -> Self {
        let error = match error.into().downcast::<PyErr>() {
            Ok(raised) => return Self(raised),
            Err(error) => error,
        };
        let message = worded(&error, &Keywords);
        Self(match error.downcast_ref::<gls_plan::Error>().map(|error| &*error.cause) {
            Some(Cause::NoPlan(_)) => NoPlanError::new_err(message),
            Some(Cause::OutOfMemory { .. }) => PyMemoryError::new_err(message),
            Some(Cause::Io(cause)) if cause.kind() == ErrorKind::NotFound => {
                MissingFileError::new_err(message)
            }
            Some(Cause::Io(_)) => FileError::new_err(message),
            _ => PyValueError::new_err(message),
        })
    }
}

/// Returns a `ValueError` unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(anyhow::anyhow!($($message)+).into());
        }
    };
}
pub(crate) use require;
