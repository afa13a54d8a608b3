//! The session on screen, and where it is saved.

use std::path::PathBuf;

use crate::{
    base::{
        error::{Error, Result},
        progress::Progress,
    },
    design::StartKind,
    formats::{Input, Opened, Options, Warnings},
    problem::Analysis,
    search::{Setup, Start},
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
}

impl Work {
    pub fn open(
        input: &Input,
        opened: Opened,
        options: Options,
        progress: &Progress,
    ) -> Result<(Self, Warnings)> {
        let seed = options.setup.seed;
        let work = |bench, start_kind, path| Self { bench, seed, start_kind, path, saved: 0 };
        match opened {
            Opened::Session(session, warnings) => {
                let path = Some(PathBuf::from(&input.name)).filter(|path| path.is_file());
                Ok((work(Bench::open(session, progress)?, StartKind::Random, path), warnings))
            }
            Opened::Problem(mut file) => {
                progress.begin("finding the exact optimum", 0);
                let analysis = Analysis::new(file.problem)?;
                let options = options.or_example(input.example)?;
                let (study, setup) = options.prepare(analysis, &mut file.warnings)?;
                let attempt = setup.best_attempt(&study, options.starts.unwrap_or(1), progress)?;
                let (run, stepper) = setup.begin(&study, attempt, progress)?;
                let start_kind =
                    if let Start::Generated(kind) = setup.start { kind } else { StartKind::Random };
                Ok((work(Bench::at(Session::of(run), stepper, progress)?, start_kind, None), file.warnings))
            }
        }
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
        let attempt = if matches!(setup.start, Start::Given(_)) { 0 } else { self.bench.session.nodes.len() };
        let begun = setup.begin(self.bench.study(), attempt, progress)?;
        let parent = setup.from.as_ref().map(|_| self.bench.session.best_place());
        self.bench.adopt(begun, parent, progress)
    }

    /// Runs another method from this run's design, or from a new one if it cannot use that.
    pub fn switch(&mut self, setup: Setup, progress: &Progress) -> Result<()> {
        match self.restart(&setup, progress) {
            Err(Error::Singular(_) | Error::Invalid(_)) => self
                .restart(&Setup { start: Start::Generated(self.start_kind), size: None, ..setup }, progress),
            other => other,
        }
    }
}
