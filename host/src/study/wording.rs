//! Numbers and names as people read them.

use std::fmt::Display;

use gls_plan::messages;

/// 1234567 as `1,234,567`.
pub fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

/// `1 start`, `5,000 starts`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// Only none and all round to 0% and 100%.
pub fn percent(share: f64) -> String {
    match (100.0 * share).round() {
        0.0 if share > 0.0 => "<1%".to_owned(),
        100.0 if share < 1.0 => ">99%".to_owned(),
        rounded => format!("{rounded}%"),
    }
}

/// Three significant digits, or all of a whole part that has more.
pub fn significant(value: f64) -> String {
    let decimals = (2.0 - value.abs().log10().floor()).clamp(0.0, 6.0) as usize;
    if value == 0.0 { "0".to_owned() } else { format!("{value:.decimals$}") }
}

/// `a, b and c`.
pub fn listed(items: impl IntoIterator<Item: Display>) -> String {
    messages::some_of(items, usize::MAX).to_string()
}

/// The first few items, and how many more there are.
pub fn some_of(items: &[String]) -> String {
    messages::some_of(items, 5).to_string()
}

/// Lines that fit a terminal, broken at spaces. The first begins with `lead`; the others align with it.
pub fn wrapped(lead: &str, text: &str) -> String {
    const WIDTH: usize = 80;
    let indent = lead.chars().count();
    let (mut lines, mut column) = (lead.to_owned(), indent);
    for word in text.split(' ') {
        let length = word.chars().count();
        if column > indent && column + 1 + length > WIDTH {
            lines += &format!("\n{:indent$}", "");
            column = indent;
        } else if column > indent {
            lines.push(' ');
            column += 1;
        }
        lines += word;
        column += length;
    }
    lines + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well() {
        assert_eq!([0, 999, 1_000, 346_800_000].map(grouped), ["0", "999", "1,000", "346,800,000"]);
        assert_eq!([0.0, 0.002, 0.5, 0.998, 1.0].map(percent), ["0%", "<1%", "50%", ">99%", "100%"]);
        assert_eq!([0.0, 0.012345, 12.345, 12345.0].map(significant), ["0", "0.0123", "12.3", "12345"]);
    }

    #[test]
    fn long_lines_break_under_their_lead() {
        let word = "x".repeat(38);
        assert_eq!(wrapped("- ", &[word.as_str(); 3].join(" ")), format!("- {word} {word}\n  {word}\n"));
    }
}
