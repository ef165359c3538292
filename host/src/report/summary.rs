//! The report for a terminal.

use std::fmt::{self, Display, Formatter};

use super::Report;
use super::assessment::Assessment;
use super::table::{Cell, Table};
use super::wording::{counted, wrapped};

/// How much of a Pareto set is listed: overall, and for each of several instance sets.
const MOST_OVERALL: usize = 20;
const MOST_PER_SET: usize = 6;
/// Beyond this many, instance sets get a line each.
const MOST_SETS: usize = 4;

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (all, alpha) = (self.overall(), self.options.alpha);
        write!(f, "{}{}", wrapped("", &self.scope()), wrapped("", &self.method()))?;

        write!(f, "\nPareto set\n{}", wrapped("  ", &all.finding()))?;
        list_leaders(f, all, MOST_OVERALL)?;
        let sets = &self.assessments[1..];
        for set in sets {
            let (leaders, instances) = (set.leaders().len(), counted(set.outcomes.len(), "instance"));
            let cycle =
                if set.pareto.cycles.is_empty() { "" } else { " in cycles that nothing outside dominates" };
            writeln!(
                f,
                "\nPareto set on {} alone ({instances}): {}{cycle}",
                set.title(),
                counted(leaders, "variant")
            )?;
            if sets.len() <= MOST_SETS {
                list_leaders(f, set, MOST_PER_SET)?;
                set.leading_options(alpha).map_or(Ok(()), |text| f.write_str(&wrapped("  ", &text)))?;
            }
        }

        if all.part_rankings().next().is_some() {
            write!(f, "\nHow the options rank\n{}", options_table(all, alpha).to_text("  "))?;
            let key = "A duel is one instance and two variants that differ only in this choice. \
                       A * marks a significant lead on the next row.";
            f.write_str(&wrapped("  ", key))?;
        }

        writeln!(f, "\nHow far to trust this")?;
        let remarks = self.gaps().into_iter().take(1).chain(all.warnings(alpha));
        let mut remarks = remarks.chain([all.solved_in_words()]).chain(all.steadiness(alpha));
        remarks.try_for_each(|remark| f.write_str(&wrapped("  - ", &remark)))
    }
}

fn list_leaders(f: &mut Formatter<'_>, assessment: &Assessment<'_>, most: usize) -> fmt::Result {
    let mut table = assessment.pareto_table();
    let unlisted = table.rows.len().saturating_sub(most);
    table.rows.truncate(most);
    f.write_str(&table.to_text("  "))?;
    if unlisted > 0 {
        writeln!(f, "  ... and {unlisted} more: see the report, or use --json")?;
    }
    Ok(())
}

fn options_table(assessment: &Assessment<'_>, alpha: f64) -> Table {
    let mut table = Table::new("", "", &["choice", "option", "duels won", "", "solved", "in Pareto"]);
    for ranking in assessment.part_rankings() {
        table.rows.extend(ranking.options.iter().enumerate().map(|(place, option)| {
            vec![
                Cell::Text(if place == 0 { ranking.choice.title() } else { "" }.to_owned()),
                Cell::Code(option.name.clone()),
                Cell::or_missing(option.won.map(Cell::Share)),
                Cell::Text(if option.is_clearly_ahead(alpha) { "*" } else { "" }.to_owned()),
                Cell::Share(assessment.solved_share(&option.variants)),
                Cell::count(assessment.pareto.count_among(&option.variants)),
            ]
        }));
    }
    table
}
