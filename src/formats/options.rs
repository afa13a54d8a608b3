//! Options as the user wrote them, turned into a study and a setup once the problem is known.

use std::sync::Arc;

use super::{Example, Warnings, read_candidates, read_start};
use crate::{
    base::error::Result,
    problem::Analysis,
    search::{Setup, Study},
};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The options that need no problem to be understood.
    pub setup: Setup,
    pub design: Option<String>,
    pub candidates: Option<String>,
    pub starts: Option<usize>,
}

impl Options {
    /// These options, with an example's own in place of those not given.
    pub fn or_example(mut self, example: Option<&Example>) -> Result<Self> {
        let Some(example) = example else { return Ok(self) };
        self.setup.method = self.setup.method.or(example.method.as_deref().map(str::parse).transpose()?);
        if self.design.is_none() && self.setup.size.is_none() && self.setup.segments.is_none() {
            self.design = example.design.clone();
            self.setup.segments = example.segments.as_deref().map(str::parse).transpose()?;
        }
        self.candidates = self.candidates.or_else(|| example.candidates.clone());
        Ok(self)
    }

    pub fn prepare(&self, analysis: Arc<Analysis>, warnings: &mut Warnings) -> Result<(Arc<Study>, Setup)> {
        analysis.require_feasible()?;
        let mut setup = self.setup.clone();
        if let Some(design) = &self.design {
            setup.start =
                read_start(design, &analysis.problem, warnings).map_err(|error| error.within("--design"))?;
        }
        let source =
            read_candidates(self.candidates.as_deref().unwrap_or("default"), &analysis, setup.seed, warnings);
        let study = Study::new(analysis, source.map_err(|error| error.within("--candidates"))?)?;
        warnings.extend(study.model.alias_note());
        Ok((study, setup))
    }
}
