//! The HTML page. Its template escapes every text.

use askama::Template;

use super::Report;
use super::assessment::Assessment;
use super::figure::Figures;
use crate::flags::{Flags, worded};
use crate::study::inspect::{Inspection, measures_table};
use crate::study::table::Table;
use crate::study::wording::counted;

#[derive(Template)]
#[template(path = "report.html")]
pub struct Page<'a> {
    report: &'a Report<'a>,
    alpha: f64,
    pub sections: Vec<Section<'a>>,
    pub measures: Table,
    /// Why some instances lack measures.
    unmeasured: Vec<String>,
}

/// All about one set of instances.
pub struct Section<'a> {
    pub assessment: &'a Assessment<'a>,
    pub figures: Figures,
    pareto: Table,
    choices: Table,
    clocks: Table,
    by_strength: Table,
    heuristics: Table,
    variants: Table,
    holm: Table,
    instances: Table,
}

impl<'a> Page<'a> {
    pub fn new(report: &'a Report<'a>) -> Self {
        let sections = report.assessments.iter().map(|assessment| Section {
            assessment,
            figures: Figures::new(assessment),
            pareto: assessment.pareto_table(),
            choices: assessment.choices_table(),
            clocks: assessment.clocks_table(),
            by_strength: assessment.by_strength_table(report.options.unsolved),
            heuristics: assessment.heuristics_table(),
            variants: assessment.variants_table(),
            holm: assessment.holm_table(),
            instances: assessment.instances_table(),
        });
        let (mut inspections, mut unmeasured) = (Vec::new(), Vec::new());
        for outcome in &report.sample.outcomes {
            match Inspection::in_campaign(report.sample.folder, outcome.index) {
                Ok(inspection) => inspections.push(inspection),
                Err(error) => unmeasured.push(format!(
                    "{} is not measured: {}",
                    outcome.entry.name,
                    worded(&error, &Flags)
                )),
            }
        }
        let measures = measures_table(&inspections);
        Self { report, alpha: report.options.alpha, sections: sections.collect(), measures, unmeasured }
    }
}

impl Section<'_> {
    pub fn tables(&self) -> [&Table; 8] {
        [
            &self.pareto,
            &self.choices,
            &self.clocks,
            &self.by_strength,
            &self.heuristics,
            &self.variants,
            &self.holm,
            &self.instances,
        ]
    }

    fn size(&self) -> String {
        format!(
            "{}, {}",
            counted(self.assessment.outcomes.len(), "instance"),
            self.assessment.starts_in_words()
        )
    }
}
