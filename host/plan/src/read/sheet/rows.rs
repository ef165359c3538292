//! Decides what each row of a sheet of stops is: a depot, a delivery, a pickup, or no stop at all.

use std::collections::HashMap;

use super::Sheet;
use super::columns::{is_dash, split_unit};
use crate::messages::{Result, SheetError, Unsettled, Warning, quote, refuse, some_of, unsupported};
use crate::read::{Heading, Meaning, Quantity, Remarks, Row, Stops, normalized};

const DEPOT: &str =
    "depot depots warehouse hub base yard dc garage hq lager zentrale entrepot almacen deposito 倉庫";
const PICKUP: &str =
    "pickup pickups pick collection collect return returns backhaul p pu abholung retoure collecte";
const DELIVERY: &str = "delivery deliveries deliver drop dropoff customer client stop shop store job order visit service \
    d del c lieferung zustellung kunde livraison";
const NOT_MODELLED: &str = "break breaks pause reload shipment";
const TOTAL: &str =
    "total totals subtotal sum summe gesamt gesamtsumme zwischensumme totaal totale somme 合計 小計";
const YES: [&str; 13] = ["1", "1.0", "1,0", "y", "yes", "x", "true", "t", "j", "ja", "oui", "wahr", "✓"];
const NO: [&str; 13] =
    ["0", "0.0", "0,0", "n", "no", "false", "f", "nein", "non", "falsch", "nee", "customer", "stop"];

/// `None` if the cell says neither.
pub fn yes_or_no(cell: &str) -> Option<bool> {
    let is_one_of = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
    if is_dash(cell) || is_one_of(&NO) { Some(false) } else { is_one_of(&YES).then_some(true) }
}

pub fn is_called_total(row: &Row) -> bool {
    Heading::new(row.cell(0)).is(TOTAL)
}

/// Takes out the rows that sum up others. The word alone is not enough, since a stop may be called Total.
pub fn drop_totals(sheet: &mut Sheet, remarks: &mut Remarks) {
    let notations = sheet.notations();
    let read = |row: &Row, column: usize| {
        let cell = row.figure(column);
        match sheet.meanings[column] {
            Meaning::Latitude | Meaning::Longitude => cell.text.replace(',', ".").parse().ok(),
            _ => notations[column].value(&split_unit(&cell).0, Quantity::Demand).ok().flatten(),
        }
    };
    let columns = |is_wanted: fn(Meaning) -> bool| {
        Vec::from_iter((0..sheet.meanings.len()).filter(|&column| is_wanted(sheet.meanings[column])))
    };
    let (places, loads) = (columns(Meaning::is_place), columns(|meaning| meaning == Meaning::Load));
    let labels = columns(|meaning| matches!(meaning, Meaning::Name | Meaning::Id));
    // The sums of each column over the whole sheet, and since the last total.
    let (mut sums, mut stops) = (vec![[0.0; 2]; sheet.meanings.len()], 0);
    let (mut totals, mut doubtful) = (Vec::new(), Vec::new());
    for row in &sheet.layout.rows {
        let is_sum = |&column: &usize| {
            let value: Option<f64> = read(row, column);
            value.is_some_and(|value| {
                sums[column].iter().any(|sum: &f64| (sum - value).abs() <= 1e-9 * value.abs())
            })
        };
        let is_empty = |&column: &usize| !row.cell(column).contains(char::is_numeric);
        let has_no_place = !places.is_empty() && places.iter().all(is_empty);
        let adds_up = stops > 2 && loads.first().is_some_and(is_sum);
        let may_be_total = has_no_place || adds_up && places.iter().all(is_sum);
        let has_word = || row.cells().any(|cell| cell.len() < 40 && Heading::new(cell).has(TOTAL));
        let is_unnamed = || labels.iter().all(|&column| row.cell(column).is_empty());
        if may_be_total && (has_word() || adds_up && (has_no_place || !labels.is_empty()) && is_unnamed()) {
            totals.push(row.line);
            doubtful.extend((!has_no_place || !adds_up).then_some(row.line));
            sums.iter_mut().for_each(|sum| sum[1] = 0.0);
            continue;
        }
        stops += 1;
        for &column in places.iter().chain(loads.first()) {
            let value = read(row, column).unwrap_or(0.0);
            sums[column].iter_mut().for_each(|sum| *sum += value);
        }
    }
    let mention = |&line: &usize| sheet.layout.table.mention(line);
    remarks.warn_of(doubtful.iter().map(mention), Warning::TakenForTotal);
    if doubtful.is_empty() && !totals.is_empty() {
        remarks.note(format!("skipped as a total: {}", some_of(totals.iter().map(mention), 3)));
    }
    sheet.layout.rows.retain(|row| totals.binary_search(&row.line).is_err());
}

/// What the columns of types and marks say about a row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mark {
    #[default]
    Delivery,
    Pickup,
    Depot,
    /// A word such as "warehouse", which a customer may be too.
    LikelyDepot,
}

pub fn marks(sheet: &Sheet, remarks: &mut Remarks) -> Result<Vec<Mark>> {
    let layout = &sheet.layout;
    let mut marks = vec![Mark::Delivery; layout.rows.len()];
    for column in sheet.having(Meaning::Type) {
        let mut known = HashMap::new();
        let mut unknown = Vec::new();
        for (row, mark) in layout.rows.iter().zip(&mut marks) {
            let cell = row.cell(column);
            if !known.contains_key(cell) {
                let found = type_of(cell, row.line)?;
                unknown.extend(found.is_none().then(|| quote(cell)));
                known.insert(cell, found.unwrap_or_default());
            }
            *mark = if known[cell] == Mark::Delivery { *mark } else { known[cell] };
        }
        remarks.warn_of(unknown, |list| Warning::UnknownTypes { list, column: layout.mention(column) });
    }
    if let Some(column) = sheet.column(Meaning::Depot) {
        let unclear = Vec::from_iter(layout.rows.iter().filter(|row| yes_or_no(row.cell(column)).is_none()));
        // Any sign will do as a mark, but names in many rows say which depot is to serve each stop.
        let is_a_sign =
            |row: &&Row| row.cell(column).chars().count() == 1 || Heading::new(row.cell(column)).is(DEPOT);
        if let [_, row, ..] = unclear[..]
            && (unclear.len() == layout.rows.len() || !unclear.iter().all(is_a_sign))
        {
            let (cell, column) = (quote(row.cell(column)), layout.mention(column));
            refuse!(row.line, Unsettled::DepotOfStop { column, cell });
        }
        let marked =
            marks.iter_mut().zip(layout.cells(column)).filter(|(_, cell)| yes_or_no(cell) != Some(false));
        marked.for_each(|(mark, _)| *mark = Mark::Depot);
    }
    Ok(marks)
}

fn type_of(cell: &str, line: usize) -> Result<Option<Mark>> {
    let words = Heading::new(cell);
    Ok(Some(match () {
        _ if words.has(NOT_MODELLED) => {
            refuse!(line, unsupported("breaks, reloading and shipments", quote(cell)))
        }
        _ if words.has(PICKUP) && words.has("delivery deliver drop") || words.is("both") => {
            refuse!(line, SheetError::OneAmount { kind: quote(cell) })
        }
        _ if words.has("depot") => Mark::Depot,
        _ if words.has(DEPOT) || words.is("start end") => Mark::LikelyDepot,
        _ if words.has(PICKUP) => Mark::Pickup,
        _ if words.has(DELIVERY) || is_dash(cell) => Mark::Delivery,
        _ => return Ok(None),
    }))
}

/// The rows that are depots.
pub struct Depots {
    pub rows: Vec<usize>,
    /// Rows that only name a depot again, as the end of a list often does.
    pub repeats: Vec<usize>,
}

/// The user's word counts first, then the marks and the fleet, then a telling name, and then the first row.
pub fn find_depots(
    stops: &Stops,
    marks: &[Mark],
    wanted: &[String],
    of_fleet: &[usize],
    remarks: &mut Remarks,
) -> Result<Depots> {
    let all = || 0..stops.count();
    let is_idle = |stop: usize| !stops.has_load(stop);
    let sounds_like_depot = |stop: usize| {
        let name = || Heading::new(stops.plain_name(stop));
        // Without loads, only the name tells a depot from a branch of "Home Depot".
        is_idle(stop) && if stops.loads.is_empty() { name().is(DEPOT) } else { name().has(DEPOT) }
    };
    let is_marked =
        |&stop: &usize| marks[stop] == Mark::Depot || marks[stop] == Mark::LikelyDepot && is_idle(stop);
    let mut rows = Vec::new();
    for name in wanted {
        let Some(stop) = stops.find(name)? else {
            refuse!(Unsettled::NoSuchDepot { wanted: quote(name) });
        };
        rows.push(stop);
    }
    rows.extend(all().filter(|_| wanted.is_empty()).filter(is_marked).chain(of_fleet.iter().copied()));
    let is_guessed = rows.is_empty();
    if is_guessed {
        rows.extend(all().filter(|&stop| sounds_like_depot(stop)));
    }
    if rows.is_empty() && !is_idle(0) {
        let (stop, demand) = (stops.mention(0), stops.first_load(0));
        refuse!(stops.lines[0], Unsettled::FirstRowHasDemand { stop, demand });
    }
    rows.extend(rows.is_empty().then_some(0));
    rows.sort_unstable();
    rows.dedup();

    let place = |stop: usize| stops.places.get(stop).map(|place| place.map(f64::to_bits));
    let identity = |stop: usize| (normalized(stops.plain_name(stop)), place(stop));
    let (mut firsts, mut places) = (HashMap::new(), HashMap::new());
    let is_end = |stop: usize| is_guessed && sounds_like_depot(stop) || marks[stop] == Mark::LikelyDepot;
    let is_listed = |rows: &[usize], stop: usize| rows.binary_search(&stop).is_ok();
    let mut repeats = Vec::new();
    for stop in rows.iter().copied().chain(all().filter(|&stop| !is_listed(&rows, stop) && is_idle(stop))) {
        let shares_name = !stops.plain_name(stop).is_empty() && firsts.contains_key(&identity(stop));
        let shares_place = place(stop).is_some() && places.contains_key(&place(stop)) && is_end(stop);
        if (shares_name || shares_place) && !of_fleet.contains(&stop) {
            repeats.push(stop);
        } else if is_listed(&rows, stop) {
            firsts.insert(identity(stop), stop);
            places.insert(place(stop), stop);
        }
    }
    repeats.sort_unstable();
    rows.retain(|&stop| !is_listed(&repeats, stop));

    let mention = |stop: usize| stops.mention(stop);
    if !repeats.is_empty() {
        remarks.note(format!(
            "skipped as the depot again: {}",
            some_of(repeats.iter().map(|&stop| stops.locate(stop)), 3)
        ));
    }
    if is_guessed && (rows.len() > 1 || rows[0] > 0 && is_idle(0) && !stops.loads.is_empty()) {
        remarks.warn_of(rows.iter().copied().map(mention), Warning::DepotByName);
    }
    let customers = || all().filter(|&stop| !is_listed(&rows, stop) && !is_listed(&repeats, stop));
    let lookalikes = customers()
        .filter(|&stop| matches!(marks[stop], Mark::Depot | Mark::LikelyDepot) || sounds_like_depot(stop));
    remarks.warn_of(lookalikes.map(mention), Warning::MayBeDepot);
    let laden = rows.iter().filter(|&&stop| !is_idle(stop));
    remarks.warnings.extend(
        laden.map(|&stop| Warning::DepotDemand { stop: mention(stop), demand: stops.first_load(stop) }),
    );
    Ok(Depots { rows, repeats })
}
