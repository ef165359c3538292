//! Why a search gives no routes.

use gls_core::Infeasible;

use super::{Few, FrontEnd, Mention, Setting, Violation, first_few};

#[derive(Debug, thiserror::Error)]
pub enum NoPlan {
    #[error("the instance is provably infeasible: the matrix has no road to {0} and back")]
    CutOff(Few),
    #[error("{}", proven(proof, stop, *holds_unscaled))]
    Proven { proof: Infeasible, stop: Option<Mention>, holds_unscaled: bool },
    #[error(
        "found no feasible solution in {iterations} iterations, though one may exist: {}",
        advice(too_far)
    )]
    NotFound { iterations: u64, too_far: Option<Mention> },
    #[error("found no feasible solution: in the best one, {}", first_few(.0))]
    Rejected(Vec<Violation>),
    #[error("no feasible plan was found with this change to {0}")]
    AfterChange(Mention),
}

impl NoPlan {
    pub fn worded(&self, front: &dyn FrontEnd) -> String {
        match self {
            Self::AfterChange(_) => self.to_string(),
            _ => {
                format!("{self}. With {}, as many stops as possible are served", front.name(Setting::Partial))
            }
        }
    }
}

fn proven(proof: &Infeasible, stop: &Option<Mention>, holds_unscaled: bool) -> String {
    let reason = match (proof, stop) {
        (Infeasible::Unservable { reason, .. }, Some(stop)) => format!("{stop} cannot be served: {reason}"),
        (_, Some(stop)) => format!("no route through {stop} is within the length limit"),
        _ => proof.to_string(),
    };
    if holds_unscaled {
        format!("the instance is provably infeasible: {reason}")
    } else {
        format!("found no feasible solution, though one may just fit: with the numbers rounded up, {reason}")
    }
}

fn advice(too_far: &Option<Mention>) -> String {
    let cause = |stop| format!("the direct way to {stop} and back is above the length limit");
    too_far.as_ref().map_or("allow more time, more vehicles or longer routes".to_owned(), cause)
}
