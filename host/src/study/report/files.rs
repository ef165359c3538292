//! The report's folder: the page, and beside it each figure and table on its own.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use askama::Template;

use super::Report;
use super::page::{Page, Section};
use crate::study::table::Table;

impl Report<'_> {
    /// Replaces the files of an earlier report, and no others. Returns the page's path.
    pub fn write(&self, folder: &Path) -> Result<PathBuf> {
        let page = Page::new(self);
        for section in &page.sections {
            write_section(&folder.join(&section.assessment.stem), section)?;
        }
        write_table(folder, &page.measures)?;
        let path = folder.join("index.html");
        write(&path, page.render()?)?;
        Ok(path)
    }
}

fn write_section(folder: &Path, section: &Section<'_>) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    for figure in section.figures.profiles.iter().chain(&section.figures.choices) {
        write(&folder.join(format!("{}.svg", figure.stem)), figure.render()?)?;
    }
    section.tables().into_iter().try_for_each(|table| write_table(folder, table))?;
    write_csv(folder, &section.assessment.times_table())
}

fn write_table(folder: &Path, table: &Table) -> Result<()> {
    write_csv(folder, table)?;
    write(&folder.join(format!("{}.tex", table.stem)), table.to_latex())
}

fn write_csv(folder: &Path, table: &Table) -> Result<()> {
    let mut bytes = Vec::new();
    table.write_csv(&mut bytes)?;
    write(&folder.join(format!("{}.csv", table.stem)), bytes)
}

// Not atomic: these files can be made again at any time, and flushing each would take longer than the rest.
fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    fs::write(path, content).with_context(|| format!("cannot write {}", path.display()))
}
