//! What every run on one problem shares: the problem, the model and the candidates.

use std::sync::Arc;

use super::Goal;
use crate::{
    base::{
        error::{Error, Result},
        lazy::Lazy,
        limits,
        progress::Progress,
    },
    design::{Candidates, Model, PointTable, Recipe},
    problem::{Analysis, Objective, Problem, Sense},
};

/// Where the candidates come from.
#[derive(Clone)]
pub enum Source {
    Generated { recipe: Recipe, seed: u64 },
    Listed { points: Arc<PointTable>, origin: String },
}

impl Source {
    pub fn given(points: PointTable) -> Self {
        Self::Listed { origin: "as given".into(), points: Arc::new(points) }
    }
}

pub struct Study {
    pub analysis: Arc<Analysis>,
    pub source: Source,
    pub model: Arc<Model>,
    /// Some methods never look at them.
    candidates: Lazy<Arc<Candidates>>,
}

impl Study {
    pub fn new(analysis: Arc<Analysis>, source: Source) -> Result<Arc<Self>> {
        analysis.require_feasible()?;
        if let Source::Listed { points, .. } = &source {
            limits::CANDIDATES.check_matrix(points.len(), points.width())?;
            for (index, point) in points.points().enumerate() {
                analysis.require_inside(&point, || format!("candidate {}", index + 1))?;
            }
        }
        let model = Arc::new(match Goal::of(&analysis.problem) {
            Goal::Quadratic => Model::of_variables(&analysis)?.with_intercept(),
            _ => Model::of_variables(&analysis)?,
        });
        Ok(Arc::new(Self { analysis, source, model, candidates: Lazy::default() }))
    }

    /// A study like this one, of an edited problem or with other candidates.
    pub fn sibling(&self, analysis: Arc<Analysis>, source: Source) -> Result<Arc<Self>> {
        Self::new(analysis, source)
    }

    /// What a run's value is called.
    pub fn value_name(&self) -> &'static str {
        "objective"
    }

    pub fn problem(&self) -> &Problem {
        &self.analysis.problem
    }

    pub fn objective(&self) -> Result<&Objective> {
        self.problem().objective.as_ref().ok_or_else(|| Error::Invalid("the problem has no objective".into()))
    }

    /// Which way a run's value is better.
    pub fn sense(&self) -> Sense {
        self.objective().map_or(Sense::Maximize, |objective| objective.sense)
    }

    pub fn candidates(&self, progress: &Progress) -> Result<&Arc<Candidates>> {
        self.candidates.get_or_try(|| {
            let (points, origin) = match &self.source {
                Source::Listed { points, origin } => (points.clone(), origin.clone()),
                Source::Generated { recipe, seed } => {
                    let (points, origin) = recipe.generate(&self.analysis, *seed, progress)?;
                    (Arc::new(points), origin)
                }
            };
            Candidates::new(points, &self.model, origin).map(Arc::new)
        })
    }

    /// The candidates, if anything has needed them yet.
    pub fn candidates_in_use(&self) -> Option<&Arc<Candidates>> {
        self.candidates.get()
    }
}
