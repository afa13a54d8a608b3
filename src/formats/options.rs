//! Options as the user wrote them, turned into a study and a setup once the problem is known.

use std::sync::Arc;

use super::{Example, ProblemFile, Warnings, input::read_fixed, read_candidates, read_start};
use crate::{
    base::error::{Result, invalid},
    design::{Criterion, Experiment, Formula, PointTable},
    problem::Analysis,
    search::{Setup, Source, Study},
};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The options that need no problem to be understood.
    pub setup: Setup,
    pub design: Option<String>,
    pub candidates: Option<String>,
    pub starts: Option<usize>,
    pub formula: Option<Formula>,
    pub criterion: Option<Criterion>,
    pub fixed: Option<String>,
    pub no_repeats: bool,
    /// The candidates of a file that is itself a table.
    pub listed: Option<Arc<PointTable>>,
}

impl Options {
    /// These options, with those that a file or an example brings in place of any not given.
    pub fn of_file(mut self, file: &mut ProblemFile, example: Option<&Example>) -> Result<Self> {
        self.listed = file.candidates.take().map(Arc::new);
        let Some(example) = example else { return Ok(self) };
        self.setup.method = self.setup.method.or(example.method.as_deref().map(str::parse).transpose()?);
        if self.design.is_none() && self.setup.size.is_none() && self.setup.segments.is_none() {
            self.design = example.design.clone();
            self.setup.segments = example.segments.as_deref().map(str::parse).transpose()?;
        }
        self.formula = self.formula.or(example.model.as_deref().map(str::parse).transpose()?);
        self.setup.size = self.setup.size.or(example.runs);
        self.candidates = self.candidates.or_else(|| example.candidates.clone());
        Ok(self)
    }

    fn experiment(&self, analysis: &Analysis, warnings: &mut Warnings) -> Result<Experiment> {
        let fixed = self
            .fixed
            .as_ref()
            .map(|text| {
                read_fixed(text, &analysis.problem, warnings).map_err(|error| error.within("--fixed"))
            })
            .transpose()?
            .unwrap_or_default();
        // What has been run has been run, wherever it lies.
        let outside = fixed.iter().enumerate().find_map(|(run, point)| {
            analysis.require_inside(point, || format!("fixed run {}", run + 1)).err()
        });
        warnings.extend(outside.map(|cause| cause.to_string()));
        let experiment = Experiment {
            formula: self.formula.clone().unwrap_or_default(),
            criterion: self.criterion.unwrap_or(Criterion::D),
            fixed,
            allows_repeats: !self.no_repeats,
        };
        if analysis.problem.objective.is_some() && experiment != Experiment::default() {
            invalid!(
                "--model, --criterion, --fixed and --no-repeats are for experiments, and this problem has an objective; use `inflow design`"
            );
        }
        Ok(experiment)
    }

    pub fn prepare(&self, analysis: Arc<Analysis>, warnings: &mut Warnings) -> Result<(Arc<Study>, Setup)> {
        analysis.require_feasible()?;
        let mut setup = self.setup.clone();
        if let Some(design) = &self.design {
            setup.start =
                read_start(design, &analysis.problem, warnings).map_err(|error| error.within("--design"))?;
        }
        let source = match (&self.candidates, &self.listed) {
            (None, Some(points)) => {
                Source::Listed { points: points.clone(), origin: "the table's rows".into() }
            }
            (text, _) => {
                read_candidates(text.as_deref().unwrap_or("default"), &analysis, setup.seed, warnings)
                    .map_err(|error| error.within("--candidates"))?
            }
        };
        let experiment = self.experiment(&analysis, warnings)?;
        let study = Study::new(analysis, source, experiment)?;
        warnings.extend(study.model.alias_note());
        Ok((study, setup))
    }
}
