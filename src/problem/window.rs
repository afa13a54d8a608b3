//! How far each variable reaches, and the finite window through which an open region is seen.

use super::{
    Analysis,
    program::{Answer, Program},
};
use crate::base::error::Result;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub lower: f64,
    pub upper: f64,
}

impl Range {
    /// The least range that holds the values.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let empty = Self { lower: f64::INFINITY, upper: f64::NEG_INFINITY };
        values
            .into_iter()
            .fold(empty, |range, value| Self { lower: range.lower.min(value), upper: range.upper.max(value) })
    }

    pub fn width(self) -> f64 {
        self.upper - self.lower
    }

    /// The value `part / parts` of the way up, exact at both ends.
    pub fn at(self, part: usize, parts: usize) -> f64 {
        if part >= parts { self.upper } else { self.lower + self.width() * part as f64 / parts as f64 + 0.0 }
    }

    pub fn widened(self, margin: f64) -> Self {
        Self { lower: self.lower - margin, upper: self.upper + margin }
    }
}

impl Analysis {
    /// A range that holds the known corners and the interior point, with room to spare. It takes no
    /// account of the optimum, so that candidates drawn in it give nothing away.
    pub fn window(&self, variable: usize) -> Result<Range> {
        let known = self.vertices()?.points.iter().chain([&self.region()?.interior]);
        let range = Range::of(known.map(|point| point[variable]));
        Ok(range.widened((range.width() / 3.0).max(self.walls.units[variable])))
    }
}

pub fn range(analysis: &Analysis, variable: usize) -> Result<Range> {
    let walls = &analysis.walls;
    let end = |sign: f64| -> Result<f64> {
        let mut gains = vec![0.0; walls.units.len()];
        gains[variable] = sign;
        Ok(match Program::within(&walls.units, &walls.list).maximizing(&gains).solve() {
            Ok(Answer::Optimal(point)) if walls.is_within_reach(&point) => {
                super::vertices::tidy(point[variable], walls.units[variable])
            }
            _ if sign > 0.0 => analysis.window(variable)?.upper,
            _ => analysis.window(variable)?.lower,
        })
    };
    Ok(Range { lower: end(-1.0)?, upper: end(1.0)? })
}
