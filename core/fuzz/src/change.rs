//! A change to the orders, told to a solver and to the model that judges it.

use gls_core::{Error, Point, Solver};

use crate::{Choices, Costs, Model};

#[derive(Clone, Copy, Debug)]
pub enum Change {
    Add(Point, u32),
    Cancel(u32),
    Restore(u32, u32),
    SetDemand(u32, u32),
}

impl Change {
    pub fn draw(model: &Model, choices: &mut Choices) -> Self {
        let customer = if choices.one_in(32) { u32::MAX } else { choices.up_to(model.demands.len() as u32) };
        let most = choices.among(&[model.capacity / 4, model.capacity, model.capacity + 1, u32::MAX]);
        let demand = choices.up_to(most);
        let wild = Point::new(choices.among(&[0.0, 2e9, 1e10, f64::NAN]), 0.0);
        match (choices.below(4), &model.costs) {
            (0, Costs::Points(_, grid)) if !choices.one_in(8) => Self::Add(grid.point(choices), demand),
            (0, _) => Self::Add(wild, demand),
            (1, _) => Self::Cancel(customer),
            (2, _) => Self::Restore(
                model.absent().next().filter(|_| !choices.one_in(4)).unwrap_or(customer),
                demand,
            ),
            _ => Self::SetDemand(customer, demand),
        }
    }

    /// Returns the customer's number.
    pub fn apply(self, solver: &mut Solver) -> Result<u32, Error> {
        match self {
            Self::Add(point, demand) => solver.add(point, demand),
            Self::Cancel(customer) => solver.cancel(customer).map(|()| customer),
            Self::Restore(customer, demand) => solver.restore(customer, demand).map(|()| customer),
            Self::SetDemand(customer, demand) => solver.set_demand(customer, demand).map(|()| customer),
        }
    }

    /// Panics if the solver should have refused it.
    pub fn record(self, customer: u32, model: &mut Model) {
        let index = customer as usize;
        if let Self::Add(point, _) = self {
            assert_eq!(customer, model.absent().next().unwrap_or(model.demands.len() as u32));
            let Costs::Points(points, _) = &mut model.costs else { panic!("a point was added to a matrix") };
            let nodes = points.len().max(index + 1);
            points.resize(nodes, point);
            points[index] = point;
            model.demands.resize(nodes, 0);
            model.present.resize(nodes, false);
        }
        assert!(
            customer > 0 && model.present[index] == matches!(self, Self::Cancel(_) | Self::SetDemand(..))
        );
        (model.present[index], model.demands[index]) = match self {
            Self::Cancel(_) => (false, 0),
            Self::Add(_, demand) | Self::Restore(_, demand) | Self::SetDemand(_, demand) => (true, demand),
        };
    }
}
