//! Means, and Markdown tables of them.

use std::fmt;

pub use gls_host::study::wording::significant as figure;

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    mean(values.into_iter().map(f64::ln)).exp()
}

/// None unless every value is there, since a mean over fewer instances is not comparable.
pub fn mean_of_all(values: impl IntoIterator<Item = Option<f64>>) -> Option<f64> {
    values.into_iter().collect::<Option<Vec<_>>>().filter(|values| !values.is_empty()).map(mean)
}

/// The mean of some gaps. With several seeds, the standard deviation of the seeds' own means follows it.
pub fn gap_over_seeds(seeds_and_gaps: impl IntoIterator<Item = (u16, f64)>) -> String {
    let seeds = grouped(seeds_and_gaps, |&(seed, _)| seed);
    let means = Vec::from_iter(seeds.iter().map(|(_, runs)| mean(runs.iter().map(|&(_, gap)| gap))));
    let overall = mean(means.iter().copied());
    let squares: f64 = means.iter().map(|gap| (gap - overall).powi(2)).sum();
    match means.len() {
        1 => format!("{overall:.3}%"),
        seeds => format!("{overall:.3}% ± {:.3}", (squares / (seeds - 1) as f64).sqrt()),
    }
}

/// The items with each key, in the order in which the keys first appear.
pub fn grouped<T, K: PartialEq>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<(K, Vec<T>)> {
    let mut groups: Vec<(K, Vec<T>)> = Vec::new();
    for item in items {
        let key = key(&item);
        match groups.iter_mut().find(|(known, _)| *known == key) {
            Some((_, group)) => group.push(item),
            None => groups.push((key, vec![item])),
        }
    }
    groups
}

pub fn percent(value: Option<f64>) -> String {
    value.map_or("-".to_owned(), |value| format!("{value:.2}%"))
}

pub struct Table {
    title: String,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(title: impl Into<String>, header: impl IntoIterator<Item: ToString>) -> Self {
        let mut table = Self { title: title.into(), rows: Vec::new() };
        table.row(header);
        table
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item: ToString>) {
        self.rows.push(cells.into_iter().map(|cell| cell.to_string()).collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let width =
            |column: usize| self.rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max);
        let widths: Vec<usize> = (0..self.rows[0].len()).map(width).collect();
        let rule = widths.iter().map(|&width| "-".repeat(width)).collect();
        writeln!(out, "{}\n", self.title)?;
        for row in [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]) {
            row.iter().zip(&widths).try_for_each(|(cell, &width)| write!(out, "| {cell:width$} "))?;
            writeln!(out, "|")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn means_and_figures() {
        assert_eq!(figure(geometric_mean([2.0, 8.0])), "4.00");
        assert_eq!(mean_of_all([Some(1.0), Some(2.0)]), Some(1.5));
        assert_eq!(mean_of_all([Some(1.0), None]), None);
        assert_eq!(gap_over_seeds([(1, 0.0), (2, 2.0), (3, 3.0), (1, 2.0)]), "2.000% ± 1.000");
        assert_eq!(gap_over_seeds([(1, 0.0), (1, 2.0)]), "1.000%");
    }
}
