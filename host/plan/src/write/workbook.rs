//! A plan as a workbook: a summary, the stops in driving order, and those left out.

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet};

use super::itinerary::Itinerary;
use super::stop_list::own_heading;
use crate::check::Plan;
use crate::messages::{PlanError, Result, ensure, on_the_clock, tidy};
use crate::origin::Value;
use crate::problem::CostUnit;

const MOST_CHARACTERS: usize = 32_767;
const WIDEST_COLUMN: usize = 50;

enum Cell {
    Text(String),
    Number(f64),
    /// A number that is shown in this format.
    Formatted(f64, &'static str),
    Empty,
}

impl From<&Value> for Cell {
    fn from(value: &Value) -> Self {
        match value {
            Value::Text(text) if text.is_empty() => Self::Empty,
            Value::Text(text) => Self::Text(text.clone()),
            Value::Number(number) => Self::Number(*number),
        }
    }
}

/// A cell under its heading.
type Row = Vec<(String, Cell)>;

pub fn write(plan: Plan) -> Result<Vec<u8>> {
    let (instance, itinerary) = (plan.instance, &Itinerary::new(plan));
    let mut book = Workbook::new();
    // A fixed date, so that the same plan gives the same bytes.
    book.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));

    let summary = book.add_worksheet().set_name("Summary")?;
    let (title, right) =
        (Format::new().set_bold().set_font_size(14), Format::new().set_align(FormatAlign::Right));
    summary.write_string_with_format(0, 0, cut(&instance.name), &title)?;
    let totals = itinerary.totals();
    for ((name, figure), row) in totals.iter().zip(1..) {
        summary.write_string(row, 0, *name)?;
        match figure.parse::<f64>() {
            Ok(number) => summary.write_number(row, 1, number)?,
            Err(_) => summary.write_string_with_format(row, 1, figure, &right)?,
        };
    }
    table(summary, totals.len() as u32 + 2, itinerary.route_rows())?;
    table(book.add_worksheet().set_name("Stops")?, 0, itinerary.stop_rows())?;
    if !plan.verdict.unserved.is_empty() {
        table(book.add_worksheet().set_name("Left out")?, 0, itinerary.left_out_rows())?;
    }
    Ok(book.save_to_buffer()?)
}

fn cut(text: &str) -> &str {
    text.char_indices().nth(MOST_CHARACTERS).map_or(text, |(end, _)| &text[..end])
}

/// Text is always written as a string, so a cell that begins with `=` is no formula.
fn table(sheet: &mut Worksheet, top: u32, rows: impl Iterator<Item = Row>) -> Result<()> {
    let bold = Format::new().set_bold().set_border_bottom(FormatBorder::Thin);
    let (mut widths, mut last) = (Vec::<usize>::new(), top);
    for (row, line) in rows.zip(top + 1..) {
        ensure!(line < 1 << 20, PlanError::TooLongForWorkbook);
        for ((heading, cell), column) in row.iter().zip(0_u16..) {
            if line == top + 1 {
                sheet.write_string_with_format(top, column, cut(heading), &bold)?;
                widths.push((heading.chars().count() + 3).max(if top > 0 { 16 } else { 8 }));
            }
            let width = &mut widths[usize::from(column)];
            match cell {
                Cell::Text(text) => {
                    *width = (*width).max(text.chars().count() + 1);
                    sheet.write_string(line, column, cut(text))?
                }
                Cell::Number(number) => {
                    *width = (*width).max(number.to_string().len() + 1);
                    sheet.write_number(line, column, *number)?
                }
                &Cell::Formatted(number, format) => sheet.write_number_with_format(
                    line,
                    column,
                    number,
                    &Format::new().set_num_format(format),
                )?,
                Cell::Empty => sheet,
            };
        }
        last = line;
    }
    for (&width, column) in widths.iter().zip(0..) {
        sheet.set_column_width(column, width.min(WIDEST_COLUMN) as f64)?;
    }
    if top == 0 && last > 0 {
        sheet
            .set_freeze_panes(1, 0)?
            .autofilter(0, 0, last, widths.len() as u16 - 1)?
            .set_repeat_rows(0, 0)?;
    }
    sheet.set_landscape().set_print_fit_to_pages(1, 0);
    Ok(())
}

impl Itinerary<'_> {
    fn time_cells(&self, times: &[(&str, f64)]) -> Row {
        let cell = |time: f64| match on_the_clock(time) {
            _ if !self.problem.has_clock => Cell::Formatted(time, "0.0"),
            seconds => Cell::Formatted(
                seconds.round() / 86_400.0,
                if seconds < 86_400.0 { "hh:mm" } else { "[h]:mm" },
            ),
        };
        times
            .iter()
            .filter(|_| self.has_times)
            .map(|&(heading, time)| (heading.to_owned(), cell(time)))
            .collect()
    }

    fn distance_cell(&self, distance: f64) -> (String, Cell) {
        let problem = self.problem;
        match (problem.metres_per_unit(), problem.cost_unit) {
            (Some(metres), _) => ("km".to_owned(), Cell::Formatted(distance * metres / 1000.0, "0.0")),
            (_, Some(CostUnit::Seconds(seconds))) => {
                ("minutes".to_owned(), Cell::Formatted(distance * seconds / 60.0, "0"))
            }
            _ => ("distance".to_owned(), Cell::Formatted(distance, "0.00")),
        }
    }

    fn load_cells(&self, verb: &str, loads: [f64; 4]) -> impl Iterator<Item = (String, Cell)> {
        self.load_names
            .iter()
            .zip(loads)
            .map(move |(name, load)| (format!("{verb} {name}"), Cell::Number(tidy(load))))
    }

    fn route_rows(&self) -> impl Iterator<Item = Row> {
        self.tours.iter().map(move |tour| {
            let depot = |node: Option<usize>| node.map_or(Cell::Empty, |node| Cell::Text(self.label(node)));
            let mut row = vec![
                ("route".to_owned(), Cell::Text(tour.title.clone())),
                ("stops".to_owned(), Cell::Number(tour.trip.calls.len() as f64)),
                self.distance_cell(tour.trip.distance),
                ("from".to_owned(), depot(tour.start)),
                ("to".to_owned(), depot(tour.end)),
            ];
            row.extend(self.time_cells(&[("leaves", tour.trip.departure), ("returns", tour.trip.finish)]));
            row.extend(self.load_cells("most", tour.peak_load()));
            row.extend(
                self.problem.has_costs().then(|| ("cost".to_owned(), Cell::Formatted(tour.cost, "0.00"))),
            );
            row
        })
    }

    /// The first three columns are those of the CSV, so that `check` reads this sheet too.
    fn stop_rows(&self) -> impl Iterator<Item = Row> {
        let calls = self.tours.iter().flat_map(|tour| {
            tour.trip.calls.iter().zip(&tour.trip.legs).zip(1_u32..).map(move |call| (tour, call))
        });
        calls.map(move |(tour, ((call, &leg), order))| {
            let (node, rules) = (call.stop as usize, self.problem.stop(call.stop as usize));
            let mut row = vec![
                ("route".to_owned(), Cell::Number(tour.number as f64)),
                ("order".to_owned(), Cell::Number(order.into())),
                ("stop".to_owned(), Cell::Text(self.label(node))),
            ];
            let has_names = self.problem.vehicles.iter().any(|kind| kind.name.is_some());
            let vehicle = self.problem.vehicles[tour.trip.kind].name.clone();
            row.extend(has_names.then(|| ("vehicle".to_owned(), vehicle.map_or(Cell::Empty, Cell::Text))));
            let times = [("arrival", call.arrival), ("start", call.start), ("departure", call.departure)];
            row.extend(self.time_cells(&times));
            row.extend(
                self.has_windows.then(|| ("window".to_owned(), (&Value::Text(self.window(node))).into())),
            );
            row.push(self.distance_cell(leg));
            row.extend(self.load_cells("deliver", rules.delivery));
            row.extend(self.load_cells("pick up", rules.pickup).filter(|_| self.has_pickups));
            row.extend(self.load_cells("aboard", call.load));
            self.with_own_columns(row, node)
        })
    }

    fn left_out_rows(&self) -> impl Iterator<Item = Row> {
        self.left_out().map(|(node, reason)| {
            let row = vec![
                ("stop".to_owned(), Cell::Text(self.label(node))),
                ("reason".to_owned(), Cell::Text(reason)),
            ];
            self.with_own_columns(row, node)
        })
    }

    fn with_own_columns(&self, mut row: Row, node: usize) -> Row {
        for column in &self.plan.instance.origin.own_columns {
            let heading = own_heading(&column.heading, row.iter().map(|(heading, _)| &heading[..]));
            row.push((heading, (&column.values[node]).into()));
        }
        row
    }
}
