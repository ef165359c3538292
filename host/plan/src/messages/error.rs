//! An error: what is wrong, and where.

use std::fmt::Display;

use super::{
    FileError, FrontEnd, NoPlan, PlanError, ProblemError, SheetError, Unsettled, VroomError, VrplibError,
    excerpt,
};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
#[error("{}", self.worded(&()))]
pub struct Error {
    pub cause: Box<Cause>,
    /// Counted from 1.
    pub line: Option<usize>,
    /// The file, sheet or job that it is about, with a colon after each.
    subject: String,
    /// The text of the line.
    excerpt: Option<Box<str>>,
}

#[derive(Debug, thiserror::Error)]
pub enum Cause {
    #[error("expected {expected}, found {found}")]
    Expected { expected: String, found: String },
    #[error("expected {expected}: {error}")]
    Json { expected: &'static str, error: serde_json::Error },
    #[error("{what} are not supported, and {by} asks for them")]
    Unsupported { what: &'static str, by: String },
    #[error("there are too many {what}: the limit is {limit}")]
    TooMany { what: &'static str, limit: usize },
    #[error(
        "there is not enough memory: {purpose} needs about {} MB more. Free some, or raise the limit \
         (ulimit -v)",
        bytes.div_ceil(1_000_000)
    )]
    OutOfMemory { bytes: usize, purpose: &'static str },
    #[error("the search cannot take this start: {0}")]
    BadStart(gls_core::Error),
    #[error("the search was cancelled before it had a plan")]
    Cancelled,
    #[error(transparent)]
    NoPlan(#[from] NoPlan),
    #[error(transparent)]
    Unsettled(#[from] Unsettled),
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Sheet(#[from] SheetError),
    #[error(transparent)]
    Vrplib(#[from] VrplibError),
    #[error(transparent)]
    Vroom(#[from] VroomError),
    #[error(transparent)]
    Problem(#[from] ProblemError),
    #[error(transparent)]
    Plan(#[from] PlanError),
    #[error(transparent)]
    Core(#[from] gls_core::Error),
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// From a library that reads or writes a format.
    #[error(transparent)]
    Library(Box<dyn std::error::Error + Send + Sync>),
}

macro_rules! from_libraries {
    ($($error:ty),+) => {$(
        impl From<$error> for Cause {
            fn from(error: $error) -> Self {
                Self::Library(error.into())
            }
        }
    )+};
}
from_libraries!(calamine::OdsError, calamine::XlsError, calamine::XlsxError, zip::result::ZipError);
from_libraries!(askama::Error, csv::Error, quick_xml::Error, rust_xlsxwriter::XlsxError, serde_json::Error);

pub(crate) fn expected(expected: impl Display, found: impl Display) -> Cause {
    Cause::Expected { expected: expected.to_string(), found: found.to_string() }
}

pub(crate) fn unsupported(what: &'static str, by: impl Display) -> Cause {
    Cause::Unsupported { what, by: by.to_string() }
}

pub(crate) fn too_many(what: &'static str, limit: usize) -> Cause {
    Cause::TooMany { what, limit }
}

/// Returns an error with this cause. Before that may stand its line, or `in` and what it is about.
macro_rules! refuse {
    (in $subject:expr, $cause:expr) => {
        return Err($crate::messages::Error::from($cause).within($subject))
    };
    ($line:expr, $cause:expr) => {
        return Err($crate::messages::Error::from($cause).at($line))
    };
    ($cause:expr) => {
        return Err($crate::messages::Error::from($cause))
    };
}

/// Refuses unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($refusal:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            $crate::messages::refuse!($($refusal)+);
        }
    }};
}
pub(crate) use {ensure, refuse};

impl<C: Into<Cause>> From<C> for Error {
    #[cold]
    fn from(cause: C) -> Self {
        Self { cause: Box::new(cause.into()), line: None, subject: String::new(), excerpt: None }
    }
}

impl Error {
    /// The message for the user of this front end.
    pub fn worded(&self, front: &dyn FrontEnd) -> String {
        let cause = match &*self.cause {
            Cause::Unsettled(doubt) => doubt.worded(front),
            Cause::NoPlan(reason) => reason.worded(front),
            cause => cause.to_string(),
        };
        let excerpt = self.line.zip(self.excerpt.as_ref()).map(|(line, text)| format!("\n  {line} | {text}"));
        format!("{}{cause}{}", self.subject, excerpt.unwrap_or_default())
    }

    pub(crate) fn json(expected: &'static str, error: serde_json::Error) -> Self {
        Self { line: Some(error.line()), ..Cause::Json { expected, error }.into() }
    }

    pub(crate) fn at(self, line: impl Into<Option<usize>>) -> Self {
        Self { line: line.into(), ..self }
    }

    pub(crate) fn within(self, subject: impl Display) -> Self {
        Self { subject: format!("{subject}: {}", self.subject), ..self }
    }

    /// Points into a file. `noun` is what its lines are called, and `text` gives one of them.
    pub(crate) fn locate(self, file: &str, noun: &str, text: impl Fn(usize) -> String) -> Self {
        let Some(line) = self.line else { return self.within(file) };
        Self { excerpt: Some(excerpt(&text(line), 100).into()), ..self }
            .within(format!("{file}, {noun} {line}"))
    }
}
