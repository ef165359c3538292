//! From a file as it was saved to clean text: the one place that knows of encodings and line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::memory;
use crate::messages::{Error, FileError, Result, ensure, refuse};

/// A decoded file, whose lines end in `\n`.
#[derive(Debug)]
pub struct Text {
    /// What messages call the file.
    pub name: String,
    pub content: String,
    /// The code page, if it had to be guessed.
    pub guessed_encoding: Option<&'static Encoding>,
}

impl Text {
    /// `code_page` is the encoding to assume for text that is not Unicode.
    pub fn decode(name: String, bytes: Vec<u8>, code_page: Option<&'static Encoding>) -> Result<Self> {
        refuse_other_formats(&name, &bytes)?;
        let is_utf8 = str::from_utf8(&bytes).is_ok();
        if !is_utf8 || bytes.contains(&b'\r') || !bytes.is_ascii() {
            memory::ensure_free(if is_utf8 { 2 } else { 4 } * bytes.len(), "decoding the text")?;
        }
        let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
        // One flag serves all files, of which some may be UTF-8.
        let given = code_page.filter(|encoding| !is_utf8 || !encoding.is_ascii_compatible());
        let known = marked.or_else(|| unmarked_utf16(&bytes)).or(given);
        let (content, guessed_encoding) = match known {
            Some(encoding) => (decode_as(encoding, &bytes, &name)?, None),
            None => match String::from_utf8(bytes) {
                Ok(content) => (content, None),
                Err(error) => {
                    let encoding = guess_code_page(error.as_bytes());
                    (encoding.decode(error.as_bytes()).0.into_owned(), Some(encoding))
                }
            },
        };
        let content = clean(content);
        ensure!(!content.contains('\0'), in name, FileError::NotText);
        ensure!(!content.trim().is_empty(), in name, FileError::Empty);
        Ok(Self { name, content, guessed_encoding })
    }

    /// Runs a parser, and makes its error point into this file.
    pub fn parse<'a, T>(&'a self, parser: impl FnOnce(&'a str) -> Result<T>) -> Result<T> {
        parser(&self.content).map_err(|error| self.locate(error))
    }

    pub(super) fn locate(&self, error: Error) -> Error {
        let line = |number: usize| self.content.lines().nth(number.saturating_sub(1)).unwrap_or_default();
        error.locate(&self.name, "line", |number| line(number).trim().to_owned())
    }
}

/// The lines that hold something, trimmed and with their numbers. `#` starts a line of comment.
pub fn content_lines(text: &str, first_number: usize) -> impl Iterator<Item = (usize, &str)> + Clone {
    (first_number..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

fn refuse_other_formats(name: &str, bytes: &[u8]) -> Result<()> {
    match bytes {
        [0x1f, 0x8b, ..] => refuse!(in name, FileError::Gzip),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => refuse!(in name, FileError::Utf32),
        _ => Ok(()),
    }
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8], name: &str) -> Result<String> {
    let (content, malformed) = encoding.decode_with_bom_removal(bytes);
    if malformed {
        let line = content.split('\u{fffd}').next().unwrap_or_default().matches('\n').count() + 1;
        let hint = if encoding == UTF_8 {
            "save it as UTF-8 again"
        } else {
            "it is damaged, or in another encoding"
        };
        refuse!(in format!("{name}, line {line}"), FileError::Malformed { encoding: encoding.name(), hint });
    }
    Ok(content.into_owned())
}

/// Digits and separators in UTF-16 have a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(4096)];
    let [even, odd] =
        [0, 1].map(|start| head.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count());
    let mostly = |these: usize, others: usize| these > head.len() / 8 && these > 4 * others;
    mostly(odd, even).then_some(UTF_16LE).or(mostly(even, odd).then_some(UTF_16BE))
}

fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    // UTF-8 with a damaged byte, since a code page seldom forms its sequences by chance.
    let sound: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    if sound >= 2 * bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count() {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii()).take(10_000) {
        detector.feed(line, false);
    }
    detector.feed(&[], true);
    detector.guess(None, Utf8Detection::Deny)
}

/// Makes every line end `\n`, and drops what editors leave unseen: stray byte-order marks, zero-width
/// spaces, and the end-of-file mark of DOS.
pub(super) fn clean(mut content: String) -> String {
    const UNSEEN: [char; 3] = ['\u{feff}', '\u{200b}', '\u{1a}'];
    if content.contains('\r') {
        // Converting a file twice leaves \r\r\n.
        content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    if UNSEEN.iter().any(|&unseen| content.contains(unseen)) {
        content.retain(|c| !UNSEEN.contains(&c));
    }
    content
}
