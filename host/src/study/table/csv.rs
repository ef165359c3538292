//! Tables for other programs: snake-case headings, and numbers in full precision.

use std::io::Write;

use gls_plan::files::text_cell;

use super::{Cell, Table};

impl Table {
    pub fn write_csv(&self, out: impl Write) -> csv::Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(self.headings.iter().map(|heading| key(heading)))?;
        for row in &self.rows {
            writer.write_record(row.iter().map(field))?;
        }
        Ok(writer.flush()?)
    }
}

fn key(heading: &str) -> String {
    heading.to_lowercase().replace([' ', '-'], "_")
}

fn field(cell: &Cell) -> String {
    match cell {
        Cell::Text(_) | Cell::Code(_) => text_cell(cell.shown()),
        Cell::Flag(flag) => flag.to_string(),
        Cell::Count(count) => count.to_string(),
        _ => cell.number().map_or_else(String::new, |value| format!("{value:?}")),
    }
}

#[cfg(test)]
mod tests {
    use super::super::table_of;

    #[test]
    fn names_stay_text() {
        let mut bytes = Vec::new();
        table_of(&["=1+1", " @x", "a,\"b\""]).write_csv(&mut bytes).unwrap();
        let expected = "instance_name,p_value\n'=1+1,0.000125\n' @x,0.000125\n\"a,\"\"b\"\"\",0.000125\n";
        assert_eq!(String::from_utf8(bytes).unwrap(), expected);
    }
}
