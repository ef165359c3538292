use std::io::{Cursor, Write};

use rust_xlsxwriter::{Format, Workbook};
use zip::write::{SimpleFileOptions, ZipWriter};

use super::*;
use crate::DayOptions;

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Sheets from lines of cells. A cell that is a number is stored as one, unless it begins with `'`.
fn workbook(sheets: &[(&str, &str)]) -> Workbook {
    let mut book = Workbook::new();
    for (title, content) in sheets {
        let sheet = book.add_worksheet().set_name(*title).unwrap();
        for (line, row) in content.lines().zip(0..) {
            for (cell, column) in line.split(',').zip(0..) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number).unwrap(),
                    Err(_) => sheet.write(row, column, cell.trim_start_matches('\'')).unwrap(),
                };
            }
        }
    }
    book
}

fn bytes(sheets: &[(&str, &str)]) -> Vec<u8> {
    workbook(sheets).save_to_buffer().unwrap()
}

fn archive(name: &str, content: &[u8], times: usize) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
    (0..times).for_each(|_| zip.write_all(content).unwrap());
    zip.finish().unwrap().into_inner()
}

#[test]
fn each_kind_of_workbook_gives_the_day_of_the_csv_files() {
    let options = ReadOptions {
        day: DayOptions { speed: Some(40.0), ..DayOptions::default() },
        ..ReadOptions::default()
    };
    let files = [Some(&fixture("tuesday/stops.csv")[..]), None, None, Some(&fixture("tuesday/fleet.csv"))];
    let mut expected = quiet(read_files(files, &options)).problem().clone();
    expected.load_names = vec!["weight (kg)".to_owned()];
    for extension in ["xlsx", "xls", "ods"] {
        let instance = quiet(read_with(fixture(&format!("workbooks/tuesday.{extension}")), &options));
        assert_eq!(*instance.problem(), expected, "{extension}");
    }
}

#[test]
fn a_stored_number_is_never_in_doubt_but_a_text_may_be() {
    let demand =
        |cell: &str| sheet(bytes(&[("a", &format!("name,x,y,kg\na,0,0,0\nb,1,1,800\nc,2,2,{cell}"))]));
    assert_eq!(quiet(demand("1.234")).problem().stop(2).delivery[0], 1.234);
    assert_refused(demand("'1.234"), "f, sheet \"a\", row 4: \"1.234\" could be 1.234 or 1234");
}

#[test]
fn the_sheets_are_chosen_by_their_titles_and_headers() {
    let (monday, tuesday) = ("name,x,y,kg\na,0,0,0\nb,3,4,1", "name,x,y,kg\na,0,0,0\nb,6,8,1");
    let week = bytes(&[("Mon", monday), ("Tue", tuesday)]);
    assert_refused(sheet(&week), "\"Mon\" and \"Tue\" all look like stops: choose one with Sheet");
    let choose = |title: &str| {
        sheet_with(&week, SheetOptions { sheet: Some(title.to_owned()), ..SheetOptions::default() })
    };
    assert_eq!(costs(&quiet(choose("tue")))[1], 10.0);
    assert_refused(choose("Wed"), "but the sheets are \"Mon\" and \"Tue\"");
    assert_warns(
        &sheet(bytes(&[("Depots", monday), ("Stops", tuesday)])).unwrap(),
        "sheets not used: \"Depots\"",
    );

    let whole = bytes(&[
        ("Sheet1", "name,count,kg\nVan,2,50"),
        ("Sheet2", monday),
        ("Distances km", ",b,a\nb,0,7\na,9,0"),
    ]);
    let instance = quiet(read(whole));
    assert_eq!(
        (costs(&instance), instance.problem().metres_per_unit()),
        (vec![0.0, 9.0, 7.0, 0.0], Some(1000.0))
    );
    assert_eq!(instance.problem().vehicles[0].count, Some(2));
}

#[test]
fn merged_cells_are_pointed_out() {
    let mut book = workbook(&[("a", "name,x,y,kg,close\na,0,0,0\nb,1,1,1\nc,2,2,1")]);
    book.worksheet_from_index(0).unwrap().merge_range(2, 4, 3, 4, "50", &Format::new()).unwrap();
    assert_warns(&sheet(book.save_to_buffer().unwrap()).unwrap(), "first row alone: \"close\" in row 3");
}

#[test]
fn a_workbook_beyond_a_limit_is_refused() {
    assert_refused(sheet(archive("xl/workbook.xml", &[0; 1 << 20], 257)), "more than the limit of 256 MiB");
    let repeated = r#"<table:table><table:table-row table:number-rows-repeated="1000000">
        <table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="90"/>"#;
    assert_refused(
        sheet(archive("content.xml", repeated.as_bytes(), 1)),
        "more than the limit of 10000000 cells",
    );
    let mut wide = Workbook::new();
    let far = wide.add_worksheet();
    (0..700).for_each(|row| _ = far.write(row, 16_000, 1).unwrap());
    assert_refused(sheet(wide.save_to_buffer().unwrap()), "more than the limit of 10000000 cells");
}

#[test]
fn a_damaged_workbook_is_refused() {
    assert_refused(sheet(archive("notes.txt", b"hello", 1)), "cannot read this workbook");
    for extension in ["xlsx", "xls", "ods"] {
        let whole = fixture(&format!("workbooks/tuesday.{extension}"));
        assert_refused(sheet(&whole[..whole.len() / 2]), "cannot read this workbook");
    }
}
