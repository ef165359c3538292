//! Names from the input, made harmless for where they go.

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
