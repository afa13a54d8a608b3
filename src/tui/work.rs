//! The session on screen, and where it is saved.

use std::{path::PathBuf, sync::Arc};

use crate::{
    base::{
        error::{Error, Result},
        progress::Progress,
    },
    design::StartKind,
    formats::{Input, Opened, Options, Warnings},
    problem::Analysis,
    search::{Setup, Start, Study},
    session::{Bench, Session},
};

#[derive(Clone)]
pub struct Work {
    pub bench: Bench,
    pub seed: u64,
    /// How a restart draws its design.
    pub start_kind: StartKind,
    pub path: Option<PathBuf>,
    /// The bench's revision when it was last saved or opened.
    pub saved: u64,
    pub recovered_from: Option<PathBuf>,
}

impl Work {
    pub fn open(
        input: &Input,
        opened: Opened,
        options: Options,
        progress: &Progress,
    ) -> Result<(Self, Warnings)> {
        match opened {
            Opened::Session(session, warnings) => {
                let path = Some(PathBuf::from(&input.name)).filter(|path| path.is_file());
                Ok((Self { path, ..Self::of(Bench::open(session, progress)?, &options.setup) }, warnings))
            }
            Opened::Problem(mut file) => {
                progress.begin("finding the exact optimum", 0);
                let options = options.of_file(&mut file, input.example)?;
                let work = Self::begin(Analysis::new(file.problem)?, &options, &mut file.warnings, progress)?;
                Ok((work, file.warnings))
            }
        }
    }

    pub fn begin(
        analysis: Arc<Analysis>,
        options: &Options,
        warnings: &mut Warnings,
        progress: &Progress,
    ) -> Result<Self> {
        let (study, setup) = options.prepare(analysis, warnings)?;
        let (run, stepper) = setup.begin(
            &study,
            setup.best_attempt(&study, options.starts.unwrap_or(1), progress)?,
            progress,
        )?;
        Ok(Self::of(Bench::at(Session::of(run), stepper, progress)?, &setup))
    }

    fn of(bench: Bench, setup: &Setup) -> Self {
        let start_kind = if let Start::Generated(kind) = setup.start { kind } else { StartKind::Random };
        Self { bench, seed: setup.seed, start_kind, path: None, saved: 0, recovered_from: None }
    }

    pub fn is_unsaved(&self) -> bool {
        self.bench.revision != self.saved
    }

    /// The setup of the run on screen, with the rules now in force.
    pub fn setup(&self) -> Setup {
        Setup { rules: self.bench.rules, ..Setup::of(self.bench.run(), self.seed) }
    }

    /// Starts another run of the same study, and keeps this one.
    pub fn restart(&mut self, setup: &Setup, progress: &Progress) -> Result<()> {
        self.restart_in(&self.bench.study().clone(), setup, progress)
    }

    fn restart_in(&mut self, study: &Arc<Study>, setup: &Setup, progress: &Progress) -> Result<()> {
        let attempt = if matches!(setup.start, Start::Given(_)) { 0 } else { self.bench.session.nodes.len() };
        let begun = setup.begin(study, attempt, progress)?;
        let parent = setup.from.as_ref().map(|_| self.bench.session.best_place());
        self.bench.adopt(begun, parent, progress)
    }

    /// Starts a run from the setup's design, or from a new one if that does not suit the method or the study.
    pub fn switch(&mut self, study: &Arc<Study>, setup: Setup, progress: &Progress) -> Result<()> {
        match self.restart_in(study, &setup, progress) {
            Err(Error::Singular(_) | Error::Invalid(_)) => self.restart_in(
                study,
                &Setup { start: Start::Generated(self.start_kind), size: None, segments: None, ..setup },
                progress,
            ),
            other => other,
        }
    }
}
