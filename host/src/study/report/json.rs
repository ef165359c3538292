//! The report for programs.

use serde_json::{Map, Value, json};

use super::Report;
use super::assessment::Assessment;

impl Report<'_> {
    /// Variant lists are steadiest first. An infinite time is null.
    pub fn to_json(&self) -> Value {
        let all = self.overall();
        let names: Vec<String> = all.main.times.variants().map(|variant| all.name_of(variant)).collect();
        let (mut times, mut starts) = (Map::new(), Map::new());
        for outcome in &all.outcomes {
            let by_variant =
                outcome.by_variant.iter().map(|runs| json!(runs.by(self.options.clock).time_to_success()));
            times.insert(outcome.entry.name.clone(), names.iter().cloned().zip(by_variant).collect());
            starts.insert(outcome.entry.name.clone(), outcome.starts.len().into());
        }
        let sets = self.assessments.iter().filter_map(|set| Some((set.set?, verdict(set))));

        let mut object = verdict(all);
        object["time_to_success"] = times.into();
        object["starts"] = starts.into();
        object["sets"] = sets.collect();
        object["complete"] = self.gaps().is_empty().into();
        object["warnings"] = self.gaps().into_iter().chain(all.warnings(self.options.alpha)).collect();
        object["timing"] = json!(self.sample.folder.manifest().timing);
        object["options"] = json!(self.options);
        object
    }
}

fn verdict(assessment: &Assessment<'_>) -> Value {
    let names = |variants: &[usize]| -> Value { variants.iter().map(|&v| assessment.name_of(v)).collect() };
    let mut holm = assessment.order.clone();
    holm.retain(|&variant| assessment.holm.contains(variant));
    json!({
        "recommended": assessment.name_of(assessment.recommended()),
        "pareto": names(assessment.leaders()),
        "pareto_holm": names(&holm),
        "cycles": assessment.main.pareto.cycles.iter().map(|cycle| names(cycle)).collect::<Value>(),
    })
}
