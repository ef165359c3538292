//! Turns the cells of a table of roads into a whole matrix, whatever the table's shape.

use super::Entries;
use super::entries::blank_matrix;
use crate::messages::{Result, SheetError, refuse};
use crate::read::number::means_no_road;
use crate::read::{Cell, DecimalMark, Measure, Notation, Quantity, Remarks, Stops, Table};

/// Is shown the cell for the way from one stop to another.
pub type Visit<'v> = &'v mut dyn FnMut(usize, usize, &Cell) -> Result<()>;

pub struct Reader<'r> {
    pub table: Table<'r>,
    pub stops: &'r Stops<'r>,
    pub decimal_mark: Option<DecimalMark>,
}

impl Reader<'_> {
    /// Reads the cells that `walk` visits. It walks twice, since any cell may settle how the others are written, and
    /// so that a short file is refused before much is allocated.
    pub fn entries(
        &self,
        walk: impl Fn(Visit) -> Result<()>,
        unit: Option<f64>,
        remarks: &mut Remarks,
    ) -> Result<Entries> {
        let count = self.stops.count();
        let mut notation =
            Notation { given: self.decimal_mark, delimiter: self.table.delimiter(), ..Notation::default() };
        let (mut filled, mut has_clock_times, mut first_empty) = (0, false, None);
        walk(&mut |from, to, cell| {
            if from != to && cell.text.is_empty() {
                first_empty.get_or_insert((from, to, cell.line));
            } else if from != to {
                notation.column.note(cell);
                has_clock_times |= cell.text.contains(':');
                filled += 1;
            }
            Ok(())
        })?;
        if let Some((from, to, line)) = first_empty.filter(|_| filled < count * (count - 1) / 2) {
            return self.refuse_gap(from, to, Some(line));
        }
        let mut values = blank_matrix(count)?;
        walk(&mut |from, to, cell| {
            let value = match &cell.text[..] {
                _ if from == to => 0.0,
                "" => return Ok(()),
                text if means_no_road(text) => f64::INFINITY,
                text if has_clock_times => {
                    let time = Measure::duration(text).filter(|time| time.has_unit || time.value == 0.0);
                    Quantity::ServiceTime.accept(time.map(|time| time.value), text, cell.line)?
                }
                text => match notation.value(cell, Quantity::Cost)? {
                    Some(value @ -1.0..0.0) => value,
                    value => Quantity::Cost.accept(value, text, cell.line)?,
                },
            };
            let earlier = std::mem::replace(&mut values[from * count + to], value);
            if !earlier.is_nan() && earlier != value {
                refuse!(cell.line, SheetError::TripTwice { earlier });
            }
            Ok(())
        })?;
        if let Err((from, to)) = complete(&mut values, count, remarks) {
            let line = first_empty.filter(|first| (first.0, first.1) == (from, to)).map(|first| first.2);
            return self.refuse_gap(from, to, line);
        }
        let unit = if has_clock_times { Some(1.0) } else { unit };
        Ok(Entries { values, unit, source: self.table.name().to_owned() })
    }

    pub fn refuse_gap<T>(&self, from: usize, to: usize, line: Option<usize>) -> Result<T> {
        refuse!(line, SheetError::NoCost { from: self.stops.mention(from), to: self.stops.mention(to) })
    }
}

/// Fills in the diagonal, and the other direction if each pair has only one. Fails with a pair that has no entry.
pub fn complete(values: &mut [f64], count: usize, remarks: &mut Remarks) -> Result<(), (usize, usize)> {
    values.iter_mut().step_by(count + 1).for_each(|value| *value = 0.0);
    let Some(first_gap) = values.iter().position(|value| value.is_nan()) else { return Ok(()) };
    let mirrored = |cell: usize| cell % count * count + cell / count;
    let gaps = || (0..values.len()).filter(|&cell| values[cell].is_nan());
    let unfillable = gaps().find(|&cell| values[mirrored(cell)].is_nan());
    if let Some(cell) = unfillable.or((gaps().count() < count * (count - 1) / 2).then_some(first_gap)) {
        return Err((cell / count, cell % count));
    }
    for cell in 0..values.len() {
        if values[cell].is_nan() {
            values[cell] = values[mirrored(cell)];
        }
    }
    remarks.note("the matrix gives each trip in one direction, and the way back is taken to be as long");
    Ok(())
}
