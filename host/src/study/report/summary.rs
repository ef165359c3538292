//! The report for a terminal.

use std::fmt::{self, Display, Formatter};

use super::assessment::Assessment;
use super::{Clock, Report};
use crate::study::table::{Cell, Table};
use crate::study::wording::{counted, wrapped};

/// How much of a Pareto set is shown: rows with their figures, and then the other names if all fit.
#[derive(Clone, Copy)]
struct Room {
    rows: usize,
    names: usize,
}

const OVERALL: Room = Room { rows: 10, names: 20 };
const PER_SET: Room = Room { rows: 5, names: 10 };
/// Beyond this many, instance sets get a line each.
const MOST_SETS: usize = 4;

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (all, alpha) = (self.overall(), self.options.alpha);
        f.write_str(&wrapped("", &all.advice(alpha)))?;
        all.reasons(alpha).iter().try_for_each(|text| f.write_str(&wrapped("  ", text)))?;
        write!(f, "\nWhat was compared\n{}", wrapped("  ", &self.scope()))?;
        for (term, meaning) in self.terms() {
            f.write_str(&wrapped(&format!("  {term:12}"), &meaning))?;
        }

        write!(f, "\nPareto set\n{}", wrapped("  ", &all.finding()))?;
        list_leaders(f, all, OVERALL)?;
        f.write_str(&wrapped("  ", &all.pareto_table().note))?;
        let sets = &self.assessments[1..];
        for set in sets {
            let (leaders, instances) = (set.leaders().len(), counted(set.outcomes.len(), "instance"));
            let cycle = if set.main.pareto.cycles.is_empty() {
                ""
            } else {
                " in cycles that nothing outside dominates"
            };
            writeln!(
                f,
                "\nPareto set on {} alone ({instances}): {}{cycle}",
                set.title(),
                counted(leaders, "variant")
            )?;
            if sets.len() <= MOST_SETS {
                list_leaders(f, set, PER_SET)?;
                f.write_str(&wrapped("  ", &format!("On this set: {}", set.advice(alpha))))?;
            }
        }

        if all.main.part_rankings().next().is_some() {
            write!(f, "\nHow the options rank\n{}", options_table(all, alpha).to_text("  "))?;
            let key = "Each clock's column has the share of duels won. A * marks a significant lead on the next \
                       best option by that clock.";
            f.write_str(&wrapped("  ", key))?;
            writeln!(f, "\nThe two clocks")?;
            all.clock_findings().iter().try_for_each(|text| f.write_str(&wrapped("  - ", text)))?;
        }

        writeln!(f, "\nHow far to trust this")?;
        let remarks = self.gaps().into_iter().take(1).chain(all.warnings(alpha));
        let remarks = remarks.chain([all.solved_in_words()]).chain(all.targets_in_words());
        let mut remarks = remarks.chain(all.steadiness(alpha));
        remarks.try_for_each(|remark| f.write_str(&wrapped("  - ", &remark)))
    }
}

fn list_leaders(f: &mut Formatter<'_>, assessment: &Assessment<'_>, room: Room) -> fmt::Result {
    let mut table = assessment.pareto_table();
    table.rows.truncate(room.rows);
    f.write_str(&table.to_text("  "))?;
    let rest = &assessment.leaders()[table.rows.len()..];
    if rest.len() > room.names {
        writeln!(f, "  ... and {} more: see the report, or use --json", rest.len())?;
    } else if !rest.is_empty() {
        let names: Vec<String> = rest.iter().map(|&variant| assessment.name_of(variant)).collect();
        write!(f, "  and {} more:\n{}", rest.len(), wrapped("  ", &names.join(", ")))?;
    }
    Ok(())
}

fn options_table(assessment: &Assessment<'_>, alpha: f64) -> Table {
    let mut table =
        Table::new("", "", &["choice", "option", "by work", "", "by seconds", "", "mean gap", "mean ms"]);
    for ranking in assessment.main.part_rankings() {
        table.rows.extend(ranking.options.iter().enumerate().map(|(place, option)| {
            let mut row = vec![
                Cell::Text(if place == 0 { ranking.choice.title() } else { "" }.to_owned()),
                Cell::Code(option.name.clone()),
            ];
            for same in assessment.by_both_clocks().map(|by| by.option(ranking.choice, option.variants[0])) {
                row.push(Cell::or_missing(same.and_then(|same| same.won).map(Cell::Share)));
                let is_ahead = same.is_some_and(|same| same.is_clearly_ahead(alpha));
                row.push(Cell::Text(if is_ahead { "*" } else { "" }.to_owned()));
            }
            row.push(Cell::Gap(assessment.mean_gap(&option.variants)));
            row.push(Cell::Measured(1e3 * assessment.mean_time(&option.variants, Clock::Time)));
            row
        }));
    }
    table
}
