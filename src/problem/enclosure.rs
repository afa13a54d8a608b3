//! A closed region seen from a point strictly inside it, and the way to its analytic centre.

use super::Region;
use crate::base::{
    dense::{self, Factor, Matrix},
    error::{Error, Result},
    vector::{add_scaled, dot, scaled},
};

/// Walls and a position, in the region's own coordinates.
#[derive(Clone)]
pub struct Enclosure {
    /// One column for each wall: first the region's sides, then any that were added.
    pub normals: Matrix,
    /// Updated by products and never by differences, so that they stay positive however small.
    pub slacks: Vec<f64>,
    pub position: Vec<f64>,
}

/// Coordinates about the position in which the walls' information matrix `Σ aa'/s²` is the
/// identity. However long and thin the region is, here it is round.
#[derive(Clone)]
pub struct Rounded {
    pub factor: Factor,
    /// Each wall's normal over its slack, so that the wall is `normal·z ≤ 1`.
    pub normals: Matrix,
}

impl Enclosure {
    /// The region's sides, seen from its interior point.
    pub fn of(region: &Region) -> Self {
        let sides = || region.sides.iter().map(|&wall| &region.walls.list[wall]);
        Self {
            normals: dense::from_columns(region.dimension(), sides().map(|wall| region.normal(wall))),
            slacks: sides().map(|wall| wall.slack(&region.interior).max(1e-12 * wall.size)).collect(),
            position: vec![0.0; region.dimension()],
        }
    }

    /// Adds walls, each as its normal and its slack.
    pub fn add_walls(&mut self, walls: Vec<(Vec<f64>, f64)>) {
        let normals = dense::columns(&self.normals).chain(walls.iter().map(|wall| wall.0.as_slice()));
        self.normals = dense::from_columns(self.position.len(), normals);
        self.slacks.extend(walls.iter().map(|wall| wall.1));
    }

    /// The walls that keep one coordinate between two offsets from the position.
    pub fn fence(&self, coordinate: usize, below: f64, above: f64) -> [(Vec<f64>, f64); 2] {
        [(-1.0, below), (1.0, above)].map(|(sign, slack)| {
            let mut normal = vec![0.0; self.position.len()];
            normal[coordinate] = sign;
            (normal, slack)
        })
    }

    pub fn rounded(&self) -> Result<Rounded> {
        let mut normals = divided(&self.normals, &self.slacks);
        let factor = Factor::of_rows(normals.transpose());
        factor.whiten_columns(&mut normals);
        if normals.iter().all(|value| value.is_finite()) {
            Ok(Rounded { factor, normals })
        } else {
            Err(too_thin())
        }
    }

    /// Moves the position by `offset`, given in rounded coordinates.
    pub fn advance(&mut self, rounded: &Rounded, offset: &[f64]) {
        for (slack, used) in self.slacks.iter_mut().zip(dense::dots(&rounded.normals, offset)) {
            *slack *= 1.0 - used;
        }
        add_scaled(&mut self.position, 1.0, &rounded.factor.back_substitute(offset.to_vec()));
    }

    /// Takes Newton steps towards the analytic centre, until Newton's decrement is below `enough`.
    pub fn centre(&mut self, most_steps: usize, enough: f64) -> Result<Rounded> {
        let mut rounded = self.rounded()?;
        // Most steps are taken in the first step's coordinates, where Cholesky is accurate enough.
        let mut offset = vec![0.0; self.position.len()];
        let mut shares = vec![1.0; self.slacks.len()];
        let mut local: Option<Factor> = None;
        for _ in 0..most_steps {
            let pull = dense::combine(
                &rounded.normals,
                &shares.iter().map(|share| -1.0 / share).collect::<Vec<_>>(),
            );
            let direction = local.as_ref().map_or_else(|| pull.clone(), |factor| factor.solve(&pull));
            if dot(&pull, &direction) < enough * enough {
                break;
            }
            let rates: Vec<_> = dense::dots(&rounded.normals, &direction)
                .iter()
                .zip(&shares)
                .map(|(rate, share)| rate / share)
                .collect();
            let length = barrier_step(&rates).ok_or_else(too_thin)?;
            add_scaled(&mut offset, length, &direction);
            shares.iter_mut().zip(&rates).for_each(|(share, rate)| *share *= 1.0 - length * rate);
            let still_round = shares.iter().all(|share| (1e-3..1e3).contains(share));
            local =
                still_round.then(|| Factor::of_columns(&divided(&rounded.normals, &shares), 0.0)).flatten();
            if local.is_none() {
                self.advance(&rounded, &offset);
                rounded = self.rounded()?;
                offset.fill(0.0);
                shares.fill(1.0);
            }
        }
        if let Some(local) = local {
            self.advance(&rounded, &offset);
            rounded =
                Rounded { factor: rounded.factor.then(&local), normals: divided(&rounded.normals, &shares) };
            local.whiten_columns(&mut rounded.normals);
        }
        Ok(rounded)
    }
}

fn too_thin() -> Error {
    Error::Numerical("the region is too thin to work in at this precision".into())
}

fn divided(normals: &Matrix, slacks: &[f64]) -> Matrix {
    dense::from_columns(
        normals.nrows(),
        dense::columns(normals).zip(slacks).map(|(normal, slack)| scaled(normal, slack.recip())),
    )
}

/// The step that maximises `Σ log(1 - step·rate)`, by bisection on its slope.
fn barrier_step(rates: &[f64]) -> Option<f64> {
    let (mut short, mut long) =
        (0.0, rates.iter().copied().reduce(f64::max).filter(|rate| *rate > 0.0)?.recip());
    for _ in 0..24 {
        let step = (short + long) / 2.0;
        let rising = rates.iter().map(|rate| rate / (1.0 - step * rate)).sum::<f64>() < 0.0;
        *(if rising { &mut short } else { &mut long }) = step;
    }
    Some((short + long) / 2.0)
}
