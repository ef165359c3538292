//! Names, lists, numbers and times as people read them.

use std::fmt::{self, Display, Formatter};

/// A count of seconds beyond this is a Unix time.
pub const UNIX_TIMES: f64 = 1e9;

/// Text that is safe to show on one line of a terminal.
pub fn printable(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}'),
        " ",
    )
}

/// Spreadsheets run a cell that begins like a formula, unless an apostrophe marks it as text.
pub fn text_cell(name: String) -> String {
    if name.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
        format!("'{name}")
    } else {
        name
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

/// The first few of some items, and how many more there are: `a, b, c and 4 more`.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Few {
    pub shown: Vec<String>,
    pub more: usize,
}

impl Few {
    pub fn is_empty(&self) -> bool {
        self.shown.is_empty()
    }
}

impl Display for Few {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match (&self.shown[..], self.more) {
            ([first @ .., last], 0) if !first.is_empty() => write!(out, "{} and {last}", first.join(", ")),
            (all, 0) => out.write_str(&all.concat()),
            (all, more) => write!(out, "{} and {more} more", all.join(", ")),
        }
    }
}

pub fn some_of(items: impl IntoIterator<Item = impl Display>, most: usize) -> Few {
    let mut items = items.into_iter();
    Few { shown: items.by_ref().take(most).map(|item| item.to_string()).collect(), more: items.count() }
}

/// The first few names, in quotes.
pub fn names<'n>(names: impl IntoIterator<Item = &'n str>) -> Few {
    some_of(names.into_iter().map(quote), 8)
}

/// A node as a message names it: `the depot`, `customer 3` or `customer 3 ("Mill")`.
#[derive(Clone, Debug, PartialEq)]
pub struct Mention {
    pub node: usize,
    pub name: Option<String>,
    /// How many of the first nodes are depots.
    pub depots: usize,
}

impl Display for Mention {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Self { node, name, depots } = self;
        match name {
            _ if (*node, *depots) == (0, 1) => out.write_str("the depot"),
            Some(name) if node < depots => write!(out, "depot {name:?}"),
            None if node < depots => write!(out, "depot {node}"),
            Some(name) => write!(out, "customer {node} ({name:?})"),
            None => write!(out, "customer {node}"),
        }
    }
}

/// A load or length without the noise of binary fractions: 0.3, not 0.30000000000000004.
pub fn tidy(value: f64) -> f64 {
    if value.fract() == 0.0 { value } else { format!("{value:.13e}").parse().unwrap_or(value) }
}

/// With up to three decimals, or three digits if it is smaller than those show.
pub fn format_amount(amount: f64) -> String {
    let rounded: f64 = if amount.abs() < 0.1 { format!("{amount:.2e}") } else { format!("{amount:.3}") }
        .parse()
        .unwrap_or(amount);
    // An empty sum is -0, which adding zero turns into 0.
    (rounded + 0.0).to_string()
}

/// A cost as people write it: whole, or with two decimals, or with six digits if it is small.
pub fn format_cost(cost: f64) -> String {
    if cost.fract() == 0.0 || cost.is_infinite() {
        return format!("{cost:.0}");
    }
    let decimals = if cost >= 100.0 { 2 } else { (5.0 - cost.log10().floor()).min(15.0) as usize };
    let text = format!("{cost:.decimals$}");
    let shortest = text.len() - (decimals - 2);
    text[..text.trim_end_matches('0').len().max(shortest)].to_owned()
}

/// With `has_clock`, times are seconds from midnight.
pub fn format_time(time: f64, has_clock: bool) -> String {
    if !has_clock {
        return format_amount(time);
    }
    let seconds = on_the_clock(time).round() as u64;
    let clock = format!("{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
    if seconds.is_multiple_of(60) { clock } else { format!("{clock}:{:02}", seconds % 60) }
}

/// A Unix time counts from the midnight before it, in UTC.
pub fn on_the_clock(time: f64) -> f64 {
    if time >= UNIX_TIMES { time % 86_400.0 } else { time }
}

/// Such as `08:00–12:00`, `from 08:00` or `until 12:00`.
pub fn format_window([open, close]: [f64; 2], has_clock: bool) -> String {
    match [open, close].map(|time| format_time(time, has_clock)) {
        [open, _] if close.is_infinite() => format!("from {open}"),
        [_, close] if open == 0.0 && has_clock => format!("until {close}"),
        [open, close] => format!("{open}–{close}"),
    }
}

pub fn format_duration(time: f64, has_clock: bool) -> String {
    match time {
        _ if !has_clock => format_amount(time),
        ..60.0 => format!("{} s", format_amount(time)),
        ..7200.0 => format!("{} min", format_amount((time / 6.0).round() / 10.0)),
        _ => format!("{} h", format_amount((time / 36.0).round() / 100.0)),
    }
}
