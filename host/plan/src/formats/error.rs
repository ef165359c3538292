//! Errors that point at a line.

use super::printable;

/// What is wrong with a text, before it is known which file the text came from.
#[derive(Debug)]
pub struct InputError {
    /// Counted from 1.
    line: Option<usize>,
    message: String,
}

pub type Parsed<T> = Result<T, InputError>;

/// Returns an [`InputError`] at a line, or with `None` about the whole text.
macro_rules! refuse {
    ($line:expr, $($message:tt)+) => {
        return Err($crate::formats::error::InputError::new($line, format!($($message)+)))
    };
}
pub(super) use refuse;

impl InputError {
    pub fn new(line: impl Into<Option<usize>>, message: impl Into<String>) -> Self {
        Self { line: line.into(), message: message.into() }
    }

    /// The same error at another line.
    pub fn at(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    /// The message for the user, with the file's name and the line's text.
    pub fn locate(self, file: &str, text: &str) -> anyhow::Error {
        let Some(number) = self.line else { return anyhow::anyhow!("{file}: {}", self.message) };
        let line = text.lines().nth(number.saturating_sub(1)).unwrap_or_default();
        anyhow::anyhow!("{file}, line {number}: {}\n  {number} | {}", self.message, excerpt(line.trim(), 100))
    }

    /// The same for a sheet of a workbook.
    pub fn locate_row(self, sheet: &str, row_text: impl Fn(usize) -> String) -> anyhow::Error {
        let Some(number) = self.line else { return anyhow::anyhow!("{sheet}: {}", self.message) };
        anyhow::anyhow!("{sheet}, row {number}: {}\n  {number} | {}", self.message, row_text(number))
    }
}

/// The printable start of a text.
pub fn excerpt(text: &str, most_characters: usize) -> String {
    match text.char_indices().nth(most_characters) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

/// A piece of the input, as a message quotes it.
pub fn quote(text: &str) -> String {
    if text.is_empty() { "nothing".to_owned() } else { format!("\"{}\"", excerpt(text, 40)) }
}

/// The first few items, and how many more there are: `a, b, c and 4 more`.
pub fn some_of(items: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut items = items.into_iter();
    let mut shown = Vec::from_iter(items.by_ref().take(most));
    let last = match items.count() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}
