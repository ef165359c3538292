//! Standard output and standard error, without the panics of `println!`.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use anstyle::{AnsiColor, Style};
use anyhow::{Context, Result};

static READER_GONE: AtomicBool = AtomicBool::new(false);

/// Writes results to standard output, adding no line end. If the reader has gone, as `head` does, the text
/// is dropped and the command carries on, so its files and exit code stay the same.
pub fn print(text: impl Display) -> Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match write!(out, "{text}").and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {
            READER_GONE.store(true, Ordering::Relaxed);
            Ok(())
        }
        result => result.context("cannot write to standard output"),
    }
}

/// Whether all that was printed so far has been taken.
pub fn has_reader() -> bool {
    !READER_GONE.load(Ordering::Relaxed)
}

/// Writes one JSON value, on one line, to standard output.
pub fn print_json(value: &impl serde::Serialize) -> Result<()> {
    print(serde_json::to_string(value)? + "\n")
}

/// Writes a line to standard error.
pub fn note(message: impl Display) {
    // Where standard error fails, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{message}");
}

/// Writes `warning: …` to standard error.
pub fn warn(message: impl Display) {
    labelled("warning", AnsiColor::Yellow.on_default().bold(), message);
}

pub(super) fn error(message: impl Display) {
    labelled("error", AnsiColor::Red.on_default().bold(), message);
}

fn labelled(label: &str, style: Style, message: impl Display) {
    // anstream drops the colour off a terminal and under NO_COLOR.
    let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {message}");
}
