//! Tables to `\input` into a paper.

use super::{Cell, Table};

impl Table {
    pub fn to_latex(&self) -> String {
        let (environment, packages, end_of_head) = if self.is_long() {
            ("longtable", "booktabs,longtable", "\\endhead\n")
        } else {
            ("tabular", "booktabs", "")
        };
        let columns = 0..self.headings.len();
        let alignment: String =
            columns.map(|column| if self.is_numeric(column) { 'r' } else { 'l' }).collect();
        let head = line(self.headings.iter().map(|heading| stacked(heading)));
        let body: String = self.rows.iter().map(|row| line(row.iter().map(typeset))).collect();
        format!(
            "% {}. Needs \\usepackage{{{packages}}}.\n\\begin{{{environment}}}{{{alignment}}}\n\
             \\toprule\n{head}\\midrule\n{end_of_head}{body}\\bottomrule\n\\end{{{environment}}}\n",
            self.title
        )
    }
}

fn line(cells: impl Iterator<Item = String>) -> String {
    cells.collect::<Vec<_>>().join(" & ") + " \\\\\n"
}

/// A heading on two lines, since it is usually wider than its numbers.
fn stacked(heading: &str) -> String {
    match heading.rsplit_once(' ') {
        Some((upper, lower)) => format!("\\shortstack{{{}\\\\{}}}", escaped(upper), escaped(lower)),
        None => escaped(heading),
    }
}

fn typeset(cell: &Cell) -> String {
    let shown = cell.shown();
    match (cell, shown.split_once('e')) {
        (Cell::PValue(_), Some((mantissa, exponent))) => format!("${mantissa} \\cdot 10^{{{exponent}}}$"),
        (Cell::Decimal(..), _) => format!("${shown}$"),
        (Cell::Code(_), _) => format!("\\texttt{{{}}}", escaped(&shown)),
        _ => escaped(&shown),
    }
}

fn escaped(text: &str) -> String {
    let escape = |(at, character): (usize, char)| match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        '–' => "--".to_owned(),
        // At the start of a row, the line break before it would take these as its arguments.
        '[' | '*' if text[..at].trim().is_empty() => format!("{{{character}}}"),
        _ => character.to_string(),
    };
    text.char_indices().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::super::table_of;

    #[test]
    fn names_stay_text() {
        let latex = table_of(&["a_b%", r"\input{x}", "[1]<&"]).to_latex();
        for name in [r"a\_b\%", r"\textbackslash{}input\{x\}", r"{[}1]\textless{}\&"] {
            assert!(latex.contains(&format!("\n{name} & $1.3 \\cdot 10^{{-4}}$ \\\\\n")), "{latex}");
        }
    }

    #[test]
    fn long_tables_break_across_pages() {
        assert!(table_of(&["a"; 3]).to_latex().contains(r"\begin{tabular}{lr}"));
        assert!(table_of(&["a"; 510]).to_latex().contains(r"\begin{longtable}{lr}"));
    }
}
