//! The finite list of points from which a design is drawn.

use std::{collections::HashSet, fmt, str::FromStr, sync::Arc};

use super::{Model, ModelRows, PointTable, grid::Grid, sampling::sample};
use crate::{
    base::{
        error::{Error, Result, invalid},
        limits,
        progress::Progress,
        text,
    },
    problem::Analysis,
};

/// How to generate candidates.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Recipe {
    /// Whatever suits the problem.
    #[default]
    Default,
    Vertices,
    Grid(usize),
    Sample(usize),
}

impl Recipe {
    /// Whether a text is meant as a recipe, even a faulty one.
    pub fn is_meant_by(text: &str) -> bool {
        let word = text.split(':').next().unwrap_or_default().trim().to_lowercase();
        matches!(word.as_str(), "default" | "vertices" | "grid" | "sample")
    }
}

impl FromStr for Recipe {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower = text.to_lowercase();
        let (word, number) = lower.split_once(':').unwrap_or((&lower, ""));
        let count = number.trim().parse::<u128>().map(|count| usize::try_from(count).unwrap_or(usize::MAX));
        match (word.trim(), count) {
            ("default", _) if number.is_empty() => Ok(Self::Default),
            ("vertices", _) if number.is_empty() => Ok(Self::Vertices),
            ("grid", Ok(levels @ 2..)) => Ok(Self::Grid(levels)),
            ("sample", Ok(count @ 1..)) => limits::CANDIDATES.check(count).map(|()| Self::Sample(count)),
            _ => invalid!("`{text}` is not vertices, grid:LEVELS (2 or more) or sample:COUNT (1 or more)"),
        }
    }
}

impl fmt::Display for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Default => write!(f, "default"),
            Self::Vertices => write!(f, "vertices"),
            Self::Grid(levels) => write!(f, "grid:{levels}"),
            Self::Sample(count) => write!(f, "sample:{count}"),
        }
    }
}

pub struct Candidates {
    pub points: Arc<PointTable>,
    pub rows: ModelRows,
    /// Where the points came from, in words.
    pub origin: String,
}

impl Candidates {
    pub fn new(points: Arc<PointTable>, model: &Model, origin: String) -> Result<Self> {
        if points.is_empty() {
            invalid!("there are no candidates ({origin}); try more levels, or sample:COUNT");
        }
        Ok(Self { rows: model.rows(&points)?, points, origin })
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn summary(&self) -> String {
        format!("{} ({})", self.len(), self.origin)
    }
}

impl Recipe {
    /// The points, and a description of them.
    pub fn generate(
        self,
        analysis: &Analysis,
        seed: u64,
        progress: &Progress,
    ) -> Result<(PointTable, String)> {
        progress.begin("finding candidates", 0);
        let (points, origin) = match self {
            Self::Vertices => return with_vertices(analysis, None),
            Self::Default => return with_vertices(analysis, filling(analysis, seed, progress)?),
            Self::Grid(levels) => {
                (Grid::clipped(analysis, levels, progress)?, format!("a grid of {levels} levels"))
            }
            Self::Sample(count) => {
                (sample(analysis, count, seed, progress)?, text::count(count, "random point"))
            }
        };
        Ok((
            points,
            if analysis.region()?.is_open() { origin + " near the open region's corners" } else { origin },
        ))
    }
}

/// A grid where one is small and fills the region, and a sample otherwise.
fn filling(analysis: &Analysis, seed: u64, progress: &Progress) -> Result<Option<(PointTable, String)>> {
    let dimension = analysis.region()?.dimension();
    if dimension == 0 {
        return Ok(None);
    }
    if dimension <= 3 {
        let grid = Recipe::Grid(if dimension == 3 { 7 } else { 9 }).generate(analysis, seed, progress)?;
        if grid.0.len() >= 4 * dimension * dimension {
            return Ok(Some(grid));
        }
    }
    let count = (100 * dimension).min(1000).max(2 * dimension);
    Recipe::Sample(count).generate(analysis, seed, progress).map(Some)
}

/// The vertices, followed by those of the `others` that are not among them.
pub(super) fn with_vertices(
    analysis: &Analysis,
    others: Option<(PointTable, String)>,
) -> Result<(PointTable, String)> {
    let vertices = analysis.vertices()?;
    let mut table = PointTable::of(analysis.problem.variables.len(), &vertices.points);
    let mut origin = text::count(table.len(), if vertices.complete { "vertex" } else { "sampled corner" });
    if let Some((others, description)) = others {
        let key = |point: &[f64]| point.iter().map(|value| (value + 0.0).to_bits()).collect::<Vec<_>>();
        let known: HashSet<_> = vertices.points.iter().map(|point| key(point)).collect();
        others.points().filter(|point| !known.contains(&key(point))).for_each(|point| table.push(&point));
        origin = if vertices.points.is_empty() { description } else { format!("{origin} and {description}") };
    }
    Ok((table, origin))
}
