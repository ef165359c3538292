//! A plan as a workbook: a summary, the stops in driving order, and those left out.

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, FormatBorder, Workbook, Worksheet};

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
    /// A number that is shown with so many decimals.
    Rounded(f64, &'static str),
    /// Seconds, shown as on a clock.
    Time(f64),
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

struct Writer<'w> {
    itinerary: &'w Itinerary<'w>,
    load_names: Vec<String>,
}

pub fn write(plan: Plan) -> Result<Vec<u8>> {
    let (instance, itinerary) = (plan.instance, &Itinerary::new(plan));
    let writer = Writer { itinerary, load_names: itinerary.load_names() };
    let mut book = Workbook::new();
    // A fixed date, so that the same plan gives the same bytes.
    book.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));

    let summary = book.add_worksheet().set_name("Summary")?;
    summary.write_string_with_format(
        0,
        0,
        cut(&instance.name),
        &Format::new().set_bold().set_font_size(14),
    )?;
    let totals = itinerary.totals();
    for ((name, figure), row) in totals.iter().zip(1..) {
        summary.write_string(row, 0, *name)?;
        match figure.parse::<f64>() {
            Ok(number) => summary.write_number(row, 1, number)?,
            Err(_) => summary.write_string_with_format(
                row,
                1,
                figure,
                &Format::new().set_align(rust_xlsxwriter::FormatAlign::Right),
            )?,
        };
    }
    table(summary, totals.len() as u32 + 2, writer.routes())?;
    table(book.add_worksheet().set_name("Stops")?, 0, writer.stops())?;
    if !plan.verdict.unserved.is_empty() {
        table(book.add_worksheet().set_name("Left out")?, 0, writer.left_out())?;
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
            let formatted = |format: &str| Format::new().set_num_format(format);
            match cell {
                Cell::Text(text) => {
                    widths[usize::from(column)] = widths[usize::from(column)].max(text.chars().count() + 1);
                    sheet.write_string(line, column, cut(text))?
                }
                Cell::Number(number) => {
                    widths[usize::from(column)] =
                        widths[usize::from(column)].max(number.to_string().len() + 1);
                    sheet.write_number(line, column, *number)?
                }
                Cell::Rounded(number, format) => {
                    sheet.write_number_with_format(line, column, *number, &formatted(format))?
                }
                Cell::Time(seconds) => {
                    let format = if *seconds < 86_400.0 { "hh:mm" } else { "[h]:mm" };
                    sheet.write_number_with_format(
                        line,
                        column,
                        seconds.round() / 86_400.0,
                        &formatted(format),
                    )?
                }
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

impl Writer<'_> {
    fn time(&self, heading: &str, time: f64) -> Option<(String, Cell)> {
        let cell = if self.itinerary.problem.has_clock {
            Cell::Time(on_the_clock(time))
        } else {
            Cell::Rounded(time, "0.0")
        };
        self.itinerary.has_times.then(|| (heading.to_owned(), cell))
    }

    fn distance(&self, distance: f64) -> (String, Cell) {
        let problem = self.itinerary.problem;
        match (problem.metres_per_unit(), problem.cost_unit) {
            (Some(metres), _) => ("km".to_owned(), Cell::Rounded(distance * metres / 1000.0, "0.0")),
            (_, Some(CostUnit::Seconds(seconds))) => {
                ("minutes".to_owned(), Cell::Rounded(distance * seconds / 60.0, "0"))
            }
            _ => ("distance".to_owned(), Cell::Rounded(distance, "0.00")),
        }
    }

    fn loads(&self, verb: &str, loads: [f64; 4]) -> impl Iterator<Item = (String, Cell)> {
        self.load_names
            .iter()
            .zip(loads)
            .map(move |(name, load)| (format!("{verb} {name}"), Cell::Number(tidy(load))))
    }

    fn routes(&self) -> impl Iterator<Item = Row> {
        let itinerary = self.itinerary;
        itinerary.tours.iter().map(move |tour| {
            let depot =
                |node: Option<usize>| node.map_or(Cell::Empty, |node| Cell::Text(itinerary.label(node)));
            let mut row = vec![
                ("route".to_owned(), Cell::Text(tour.title.clone())),
                ("stops".to_owned(), Cell::Number(tour.trip.calls.len() as f64)),
                self.distance(tour.trip.distance),
                ("from".to_owned(), depot(tour.start)),
                ("to".to_owned(), depot(tour.end)),
            ];
            row.extend(
                [("leaves", tour.trip.departure), ("returns", tour.trip.finish)]
                    .into_iter()
                    .filter_map(|(name, time)| self.time(name, time)),
            );
            row.extend(self.loads("most", tour.peak_load()));
            row.extend(
                itinerary.problem.has_costs().then(|| ("cost".to_owned(), Cell::Rounded(tour.cost, "0.00"))),
            );
            row
        })
    }

    /// The first three columns are those of the CSV, so that `check` reads this sheet too.
    fn stops(&self) -> impl Iterator<Item = Row> {
        let (itinerary, has_pickups) = (self.itinerary, self.itinerary.has_pickups());
        let has_windows = itinerary.has_windows();
        let calls = itinerary.tours.iter().flat_map(|tour| {
            tour.trip.calls.iter().zip(&tour.legs).zip(1_u32..).map(move |call| (tour, call))
        });
        calls.map(move |(tour, ((call, &leg), order))| {
            let (node, rules) = (call.stop as usize, itinerary.problem.stop(call.stop as usize));
            let mut row = vec![
                ("route".to_owned(), Cell::Number(tour.number as f64)),
                ("order".to_owned(), Cell::Number(order.into())),
                ("stop".to_owned(), Cell::Text(itinerary.label(node))),
            ];
            let has_names = itinerary.problem.vehicles.iter().any(|kind| kind.name.is_some());
            let vehicle = itinerary.problem.vehicles[tour.trip.kind].name.clone();
            row.extend(has_names.then(|| ("vehicle".to_owned(), vehicle.map_or(Cell::Empty, Cell::Text))));
            row.extend(
                [("arrival", call.arrival), ("start", call.start), ("departure", call.departure)]
                    .into_iter()
                    .filter_map(|(name, time)| self.time(name, time)),
            );
            row.extend(
                has_windows.then(|| ("window".to_owned(), (&Value::Text(itinerary.window(node))).into())),
            );
            row.push(self.distance(leg));
            row.extend(self.loads("deliver", rules.delivery));
            row.extend(self.loads("pick up", rules.pickup).filter(|_| has_pickups));
            row.extend(self.loads("aboard", call.load));
            self.with_own_columns(row, node)
        })
    }

    fn left_out(&self) -> impl Iterator<Item = Row> {
        self.itinerary.left_out().map(|(node, reason)| {
            let row = vec![
                ("stop".to_owned(), Cell::Text(self.itinerary.label(node))),
                ("reason".to_owned(), Cell::Text(reason)),
            ];
            self.with_own_columns(row, node)
        })
    }

    fn with_own_columns(&self, mut row: Row, node: usize) -> Row {
        for column in &self.itinerary.plan.instance.origin.own_columns {
            let heading = own_heading(&column.heading, row.iter().map(|(heading, _)| &heading[..]));
            row.push((heading, (&column.values[node]).into()));
        }
        row
    }
}
