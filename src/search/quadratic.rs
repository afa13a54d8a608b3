//! Exact line searches on a quadratic objective, and steepest ascent, the baseline made of them.

use std::sync::Arc;

use super::{Change, Move, Plan, Reading, Status, Stepper, Study};
use crate::{
    base::{
        error::{Result, invalid},
        vector::{Point, along, dot, mean, normalized, scaled},
    },
    design::Design,
    problem::Objective,
};

/// The move to the optimum of a line, which may lie behind the start. Where the move is no reason
/// to stop, its verdict is `otherwise`.
pub fn exact_move(study: &Study, start: Point, direction: Point, otherwise: Status) -> Result<Reading> {
    let objective = study.objective()?;
    let (slope, bend) = (dot(&objective.gradient(&start), &direction), objective.quadratic_part(&direction));
    let magnitude: f64 =
        objective.quadratic.iter().map(|&(i, j, q)| (q * direction[i] * direction[j]).abs()).sum();
    let curves_back = objective.sense.sign() * bend < -1e-13 * magnitude;
    let step = if curves_back { -slope / (2.0 * bend) } else { 0.0 };
    let point = along(&start, step, &direction);
    let no_optimum = study.analysis.reference.is_unbounded();
    let verdict = match is_stationary(objective, &point) {
        // Repeated moves on an unbounded surface would run off to infinity.
        _ if no_optimum && (!curves_back || point.iter().any(|value| value.abs() > 1e50)) => {
            Status::Unbounded
        }
        true if no_optimum => Status::Stationary,
        true => Status::Optimal,
        false if !curves_back => Status::Stationary,
        false => otherwise,
    };
    Ok(Reading::of_move(Move::new(start, direction, step, point.clone()), objective.value(&point), verdict))
}

/// Whether each slope is nothing beside the terms that cancel in it.
fn is_stationary(objective: &Objective, point: &[f64]) -> bool {
    let mut magnitudes: Vec<_> = objective.linear.iter().map(|coefficient| coefficient.abs()).collect();
    for &(i, j, q) in &objective.quadratic {
        magnitudes[i] += q.abs() * point[j].abs().max(1e-3);
        magnitudes[j] += q.abs() * point[i].abs().max(1e-3);
    }
    objective.gradient(point).iter().zip(magnitudes).all(|(slope, magnitude)| slope.abs() <= 1e-9 * magnitude)
}

#[derive(Clone)]
pub struct Gradient {
    study: Arc<Study>,
    design: Option<Design>,
    reading: Reading,
}

impl Gradient {
    pub fn new(study: &Arc<Study>, plan: &Plan) -> Result<Self> {
        let start = plan.from.clone().unwrap_or_else(|| mean(plan.start.iter().map(|member| &member.point)));
        if start.is_empty() {
            invalid!("the gradient method needs a design to start from");
        }
        Ok(Self {
            study: study.clone(),
            design: Design::new(&study.model, plan.start.clone()).ok(),
            reading: Self::read(study, start)?,
        })
    }

    fn read(study: &Study, start: Point) -> Result<Reading> {
        let objective = study.objective()?;
        let direction = normalized(&scaled(&objective.gradient(&start), objective.sense.sign()));
        exact_move(study, start, direction, Status::Running)
    }
}

impl Stepper for Gradient {
    fn fork(&self) -> Box<dyn Stepper> {
        Box::new(self.clone())
    }

    fn reading(&self) -> &Reading {
        &self.reading
    }

    fn apply(&mut self, _change: &Change) -> Result<()> {
        self.reading =
            Self::read(&self.study, self.reading.point().cloned().unwrap_or_default())?.after(&self.reading);
        Ok(())
    }

    fn design(&self) -> Option<&Design> {
        self.design.as_ref()
    }

    fn notes(&self) -> Vec<String> {
        vec!["Each move follows the steepest slope to the best point of that line. The design gives only the first start.".into()]
    }
}
