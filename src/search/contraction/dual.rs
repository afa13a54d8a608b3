//! A dual solution built at the hub, which bounds the optimum whatever the search has found.

use super::stage::Stage;
use crate::{
    base::{
        dense::{self, Factor},
        vector::{add_scaled, along, dot, largest_magnitude, norm},
    },
    problem::{Face, Multipliers, Region},
};

#[derive(Clone)]
pub struct Certificate {
    /// No point of the region gains more than this.
    pub most: f64,
    /// One for each of the region's sides.
    multipliers: Vec<f64>,
}

impl Certificate {
    /// For an objective that is the same all over the region.
    pub fn level(most: f64) -> Self {
        Self { most, multipliers: Vec::new() }
    }

    /// `gains` are in the problem's variables, and `own_gains` in the region's coordinates.
    pub fn at(
        stage: &Stage,
        region: &Region,
        gains: &[f64],
        own_gains: &[f64],
        effort: usize,
    ) -> Option<Self> {
        let sides = region.sides.len();
        let mut weights = weights(stage, own_gains)?;
        if !stage.far.is_empty() {
            weights = without_far_walls(stage, own_gains, weights, sides, effort)?;
        }
        let multipliers: Vec<_> = weights[..sides]
            .iter()
            .zip(&stage.enclosure.slacks)
            .map(|(weight, slack)| weight / slack)
            .collect();

        // The check and the bound use the walls as they were stated, not the search's own slacks.
        let left_over = along(own_gains, -1.0, &dense::combine(&stage.enclosure.normals, &multipliers));
        let terms = dense::columns(&stage.enclosure.normals)
            .zip(&multipliers)
            .map(|(normal, multiplier)| multiplier * largest_magnitude(normal));
        let is_sound =
            largest_magnitude(&left_over) <= 1e-10 * terms.fold(largest_magnitude(own_gains), f64::max);
        let allowance = (sides as f64).sqrt() * norm(&stage.rounded.factor.whiten(&left_over));
        let hub = region.point_at(&stage.enclosure.position);
        let room: f64 = region
            .sides
            .iter()
            .zip(&multipliers)
            .map(|(&wall, multiplier)| multiplier * region.walls.list[wall].slack(&hub))
            .sum();
        Some(Self { most: dot(gains, &hub) + room + allowance, multipliers })
            .filter(|certificate| is_sound && certificate.most.is_finite())
    }

    /// The multipliers of all the walls, the equalities among them.
    pub fn completed(&self, region: &Region, gains: &[f64]) -> Multipliers {
        let walls = &region.walls.list;
        let largest = region
            .sides
            .iter()
            .zip(&self.multipliers)
            .fold(0.0, |most, (&wall, multiplier)| (multiplier * walls[wall].size).max(most));
        let of_sides = region.sides.iter().copied().zip(self.multipliers.iter().copied());
        let mut all: Vec<_> =
            of_sides.filter(|&(wall, multiplier)| multiplier * walls[wall].size > 1e-11 * largest).collect();
        let mut left_over = gains.to_vec();
        all.iter().for_each(|&(wall, multiplier)| {
            walls[wall].terms.iter().for_each(|&(j, a)| left_over[j] -= multiplier * a)
        });

        let equalities = (0..walls.len()).filter(|&wall| walls[wall].is_equality());
        let mut face = Face::on(
            &region.walls,
            region.interior.clone(),
            equalities.chain(region.always_tight.iter().copied()),
        );
        // An inequality that is always tight needs a multiplier of the right sign. Bland's pivots find one.
        for _ in 0..20 * region.always_tight.len() {
            let wrong = (0..face.edges.len()).filter(|&edge| {
                face.edges[edge].wall.is_some_and(|wall| !walls[wall].is_equality())
                    && face.gain(edge, &left_over) > 0.0
            });
            let blocker = |edge: usize| {
                let crossed = region.walls.crossed_by(&face.edges[edge].direction, 1e-9);
                crossed
                    .into_iter()
                    .find(|(wall, rate)| *rate > 0.0 && region.always_tight.contains(wall))
                    .map(|(wall, _)| (edge, wall))
            };
            let Some((edge, wall)) = wrong.min_by_key(|&edge| face.edges[edge].wall).and_then(blocker) else {
                break;
            };
            face.pivot(edge, wall);
        }
        all.extend(Multipliers::on(&face, &left_over).0);
        all.sort_by_key(|(wall, _)| *wall);
        Multipliers(all)
    }
}

/// Weights, none negative, with which the rounded normals of all walls but the cut add up to the
/// objective. The least-squares weights are lifted just enough, along weights that add up to nothing.
fn weights(stage: &Stage, gains: &[f64]) -> Option<Vec<f64>> {
    let normals = &stage.rounded.normals;
    let mut weights = dense::dots(normals, &stage.rounded.factor.whiten(gains));
    let pull = dense::combine(normals, &vec![1.0; weights.len()]);
    let idle: Vec<_> = dense::dots(normals, &pull).iter().map(|used| 1.0 - used).collect();
    let walls = weights.len() - usize::from(stage.has_cut);
    let lift = (0..walls)
        .filter(|&wall| idle[wall] > 0.0)
        .map(|wall| -weights[wall] / idle[wall])
        .reduce(f64::max)?;
    add_scaled(&mut weights, lift, &idle);
    // The cut's normal is the objective's own, reversed, so its weight only rescales the rest.
    let scale = 1.0 + weights.get(walls).map_or(0.0, |weight| weight / stage.enclosure.slacks[walls]);
    (scale > 0.0).then(|| weights[..walls].iter().map(|weight| (weight / scale).max(0.0)).collect())
}

/// A bound that leans on a far wall proves nothing. The walls that matter more than it does take
/// over its share by least squares, and any that this turns negative drops out in its turn.
fn without_far_walls(
    stage: &Stage,
    gains: &[f64],
    mut weights: Vec<f64>,
    sides: usize,
    rounds: usize,
) -> Option<Vec<f64>> {
    let (normals, slope) = (&stage.rounded.normals, stage.rounded.factor.whiten(gains));
    let is_felt = (sides..weights.len()).any(|wall| norm(dense::column(normals, wall)) > 0.02);
    let least = if is_felt {
        (4.0 * largest_magnitude(&weights[sides..])).max(1e-4 * largest_magnitude(&weights))
    } else {
        0.0
    };
    weights.truncate(sides);
    weights.iter_mut().filter(|weight| **weight < least).for_each(|weight| *weight = 0.0);
    for _ in 0..rounds {
        let kept: Vec<_> = (0..sides).filter(|&wall| weights[wall] > 0.0).collect();
        let columns = dense::from_columns(slope.len(), kept.iter().map(|&wall| dense::column(normals, wall)));
        let factor = Factor::of_columns(&columns, 1e-9)?;
        for _ in 0..3 {
            let missing = along(&slope, -1.0, &dense::combine(normals, &weights));
            kept.iter()
                .zip(dense::dots(&columns, &factor.solve(&missing)))
                .for_each(|(&wall, more)| weights[wall] += more);
        }
        let was_sound = weights.iter().all(|weight| *weight >= 0.0);
        weights.iter_mut().for_each(|weight| *weight = weight.max(0.0));
        if was_sound {
            break;
        }
    }
    Some(weights)
}
