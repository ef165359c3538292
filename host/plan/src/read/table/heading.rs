//! A column's heading, as words that can be compared.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::messages::printable;
use crate::read::Dimension;

/// A name in the form in which two spellings of it are equal: in lower case, with one form of each accent and single
/// spaces.
pub fn normalized(name: &str) -> String {
    let name = if name.is_ascii() {
        name.to_ascii_lowercase()
    } else {
        String::from_iter(name.nfkc()).to_lowercase()
    };
    Vec::from_iter(printable(&name).split_whitespace()).join(" ")
}

#[derive(Clone, Debug, Default)]
pub struct Heading {
    pub text: String,
    /// In lower case and without accents: `readyTime 2 (h)` gives `ready`, `time` and `2`.
    pub words: Vec<String>,
    /// The words in brackets, or in a row of units.
    pub aside: Vec<String>,
    /// The unit that the user gives, which overrules the heading.
    pub given_unit: Option<String>,
}

fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for c in text.chars().take(100).nfkd().filter(|&c| !is_combining_mark(c)) {
        let is_cubic = last == 'm' && c == '3';
        if last.is_lowercase() && c.is_uppercase() || last.is_numeric() != c.is_numeric() && !is_cubic {
            spaced.push(' ');
        }
        spaced.extend(c.to_lowercase());
        last = c;
    }
    spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

fn is_among(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == word)
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let (main, aside) = text.split_once(['(', '[', '（']).unwrap_or((text, ""));
        let (main, aside) = if main.trim().is_empty() { (aside, aside) } else { (main, aside) };
        Self { text: printable(text), words: words(main), aside: words(aside), given_unit: None }
    }

    /// Whether one of its words is in the list, which spaces separate.
    pub fn has(&self, list: &str) -> bool {
        self.words.iter().any(|word| is_among(word, list))
    }

    pub fn has_aside(&self, list: &str) -> bool {
        self.aside.iter().any(|word| is_among(word, list))
    }

    /// Where in the list the whole heading stands, without its spaces and digits.
    pub fn rank_in(&self, list: &str) -> Option<usize> {
        let whole =
            String::from_iter(self.words.iter().filter(|word| !word.starts_with(char::is_numeric)).cloned());
        list.split_ascii_whitespace().position(|known| known == whole)
    }

    pub fn is(&self, list: &str) -> bool {
        self.rank_in(list).is_some()
    }

    /// All its words but those in the list.
    pub fn without(&self, list: &str) -> Vec<&str> {
        self.words
            .iter()
            .chain(&self.aside)
            .map(String::as_str)
            .filter(|word| !is_among(word, list))
            .collect()
    }

    /// The size of the unit that it names.
    pub fn unit(&self, dimension: Dimension) -> Option<f64> {
        if let Some(given) = &self.given_unit {
            return dimension.unit(given);
        }
        // A leading "min" is a minimum, and "day" is seldom a unit.
        let leading_min = usize::from(self.words.len() > 1 && self.words[0] == "min");
        let words = self.words[leading_min..].iter().rev().filter(|word| !is_among(word, "d day"));
        let is_clock = self.has_aside("mm hh");
        self.aside.iter().chain(words).find_map(|word| dimension.unit(word)).filter(|_| !is_clock)
    }
}
