//! Our errors as Python's exceptions, with the messages that the command gives.

use std::io;

use gls_plan::{OutOfMemory, Unsolved};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::import_exception;
use pyo3::prelude::*;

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
        let message = format!("{error:#}");
        Self(match (error.downcast_ref::<Unsolved>(), error.downcast_ref::<io::Error>()) {
            (Some(Unsolved::NoPlan(_)), _) => NoPlanError::new_err(message),
            (Some(Unsolved::OutOfMemory(_)), _) => PyMemoryError::new_err(message),
            (_, Some(cause)) if cause.kind() == io::ErrorKind::NotFound => MissingFileError::new_err(message),
            (_, Some(_)) => FileError::new_err(message),
            _ if error.is::<OutOfMemory>() => PyMemoryError::new_err(message),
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
