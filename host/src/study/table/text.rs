//! Tables for a terminal.

use super::{Cell, Table};

impl Table {
    /// Aligned columns under headings of up to two lines, each line beginning with `indent`.
    pub fn to_text(&self, indent: &str) -> String {
        let halves = self.headings.iter().map(|heading| heading.rsplit_once(' ').unwrap_or(("", heading)));
        let (upper, lower) = halves.map(|(upper, lower)| (upper.to_owned(), lower.to_owned())).unzip();
        let body = self.rows.iter().map(|row| row.iter().map(Cell::shown).collect());
        let lines: Vec<Vec<String>> = [upper, lower].into_iter().chain(body).collect();

        let mut texts = vec![indent.to_owned(); lines.len()];
        for column in 0..self.headings.len() {
            let width = lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
            let numeric = self.is_numeric(column);
            for (text, line) in texts.iter_mut().zip(&lines) {
                let cell = &line[column];
                *text += &if numeric { format!("{cell:>width$}  ") } else { format!("{cell:width$}  ") };
            }
        }
        let texts = texts.iter().map(|text| text.trim_end()).filter(|text| !text.is_empty());
        texts.map(|text| format!("{text}\n")).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::super::table_of;

    #[test]
    fn columns_align_and_escape_codes_are_defused() {
        let expected = " instance\n name      p-value\n  [2J       1.3e-4\n";
        assert_eq!(table_of(&["\x1b[2J"]).to_text(" "), expected);
    }
}
