//! The report for a terminal.

use std::fmt::{self, Display, Formatter};

use super::Report;
use super::assessment::Assessment;
use crate::study::table::{Cell, Table};
use crate::study::wording::{counted, wrapped};

/// How much of a Pareto set is shown: rows with their figures, and then the other names if all fit.
#[derive(Clone, Copy)]
struct Room {
    rows: usize,
    names: usize,
}

const OVERALL: Room = Room { rows: 15, names: 60 };
const PER_SET: Room = Room { rows: 6, names: 12 };
/// Beyond this many, instance sets get a line each.
const MOST_SETS: usize = 4;

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (all, alpha) = (self.overall(), self.options.alpha);
        write!(f, "{}{}", wrapped("", &self.scope()), wrapped("", &self.method()))?;

        write!(f, "\nPareto set\n{}", wrapped("  ", &all.finding()))?;
        list_leaders(f, all, OVERALL)?;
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
                list_leaders(f, set, PER_SET)?;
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
