//! The search behind `auto`: rounds of annealing, each longer than the last, and a final polish.
//!
//! The amount of work follows from the size of the task and never from the clock, so a seed always
//! gives the same design, unless a deadline cuts the search short.

use std::time::Instant;

use pulp::Arch;
use rayon::prelude::*;

use super::{
    Design, Gains, Member, Task,
    anneal::Chain,
    neighbours::{Lattice, Neighbours},
    weighted::Weighted,
};
use crate::base::{
    dense::{self, Matrix},
    error::{Error, Result},
    progress::Progress,
    random::generator,
    ties,
};

const HOT: f64 = 0.06;
const COLD: f64 = 0.006;
/// The changes tried on one row before the next has its turn.
const TRIES: usize = 16;
/// The chains that run side by side. It is no count of threads, since those must change nothing.
const CHAINS: usize = 8;

pub struct Search<'a> {
    pub task: &'a Task,
    pub runs: usize,
    pub seed: u64,
    pub deadline: Option<Instant>,
    pub progress: &'a Progress,
}

/// A design as candidates, with a merit by which higher is better.
type Found = (f64, Vec<usize>);

impl Search<'_> {
    pub fn best(&self) -> Result<Vec<Member>> {
        let (task, candidates) = (self.task, &self.task.candidates);
        task.require_runs(self.runs)?;
        self.progress.begin("searching", 0);
        let lattice = Lattice::of(&candidates.points);
        let is_grid = lattice.as_ref().is_some_and(|lattice| lattice.is_full);
        let neighbours =
            Neighbours::new(&candidates.points, lattice, if is_grid { Vec::new() } else { self.pool()? });
        let rows = dense::from_columns(
            task.model.size(),
            (0..candidates.len()).map(|index| candidates.rows.row(index)),
        );

        let rounds = self.rounds(is_grid);
        self.progress.begin("searching", rounds.iter().map(|(chains, sweeps)| chains * sweeps).sum());
        let (mut found, mut stream): (Vec<Found>, _) = (Vec::new(), 0);
        for (chains, sweeps) in rounds {
            let run = |number: usize| {
                (number == 0 || !self.is_over())
                    .then(|| self.chain(&rows, &neighbours, number as u64, sweeps))
                    .flatten()
            };
            found.extend((stream..stream + chains).into_par_iter().filter_map(run).collect::<Vec<_>>());
            stream += chains;
        }
        self.progress.check()?;
        let best =
            ties::first_highest(&found.iter().map(|(merit, _)| *merit).collect::<Vec<_>>(), |merit| merit);
        let mut chosen = best.map(|best| found.swap_remove(best).1).ok_or_else(|| {
            Error::Singular("every design that was tried is singular; use a smaller model".into())
        })?;
        self.polish(&mut chosen)?;
        chosen.sort_unstable();
        Ok(task.members(&chosen))
    }

    fn is_over(&self) -> bool {
        self.progress.is_cancelled() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// The candidates that the approximate optimum values most. Small lists are taken whole.
    fn pool(&self) -> Result<Vec<usize>> {
        let (rows, size) = (&self.task.candidates.rows, (12 * self.runs + 200).min(4000));
        let weighted = if rows.len() > size {
            Weighted::optimum(rows, &self.task.judge, 0.02, self.deadline, self.progress)?
        } else {
            None
        };
        Ok(weighted.map_or_else(
            || (0..rows.len()).step_by(rows.len().div_ceil(size)).collect(),
            |weighted| weighted.most_promising(size),
        ))
    }

    /// As `(chains, sweeps)`. Short rounds come first, so that a good design is known early.
    fn rounds(&self, is_grid: bool) -> Vec<(usize, usize)> {
        let (terms, free) = (self.task.model.size(), (self.runs - self.task.fixed()).max(1));
        let cost_per_try = (60 + terms * terms / if is_grid { 16 } else { 5 })
            * if self.task.judge.root.is_some() { 2 } else { 1 };
        let affordable = 4_500_000_000 / (cost_per_try * TRIES * free * CHAINS);
        let longest = (4 * terms * terms).min(affordable).max(4);
        let mut rounds: Vec<_> = [256, 64, 16]
            .into_iter()
            .map(|fraction| (2, longest / fraction))
            .filter(|round| round.1 >= 8)
            .collect();
        // A small task gains more from many starts than from long ones.
        rounds.push((CHAINS * (affordable / longest).clamp(1, (1 + 4000 / longest).min(32)), longest));
        rounds
    }

    fn chain(&self, rows: &Matrix, neighbours: &Neighbours, stream: u64, sweeps: usize) -> Option<Found> {
        let random = &mut generator(self.seed, stream);
        let mut chain = Chain::new(self.task, rows, neighbours, self.task.draw(self.runs, random))?;
        // With many more runs than terms, one exchange changes less.
        let scale = (1.5 * self.task.model.size() as f64 / self.runs as f64).min(1.0).powi(2);
        let heat = [1.0, 1.0, 2.0, 0.5, 1.0, 1.0, 3.0, 1.0][stream as usize % CHAINS];
        for sweep in 0..sweeps + 2 {
            let temperature = if sweep < sweeps {
                scale * heat * HOT * (COLD / HOT / heat).powf(sweep as f64 / sweeps as f64)
            } else {
                1e-9
            };
            let swept = Arch::new().dispatch(
                #[inline(always)]
                || chain.sweep(TRIES, temperature, random),
            );
            if swept.is_none() || self.is_over() {
                break;
            }
            self.progress.advance();
        }
        let value = self.task.judge.value(&self.task.information(&chain.best.1)?);
        Some((self.task.experiment.criterion.sense().sign() * value.ln(), chain.best.1))
    }

    /// Gives each row in turn its best exchange over the whole list, until none gains.
    fn polish(&self, chosen: &mut [usize]) -> Result<()> {
        let (task, fixed) = (self.task, self.task.fixed());
        let mut design = Design::new(&task.model, task.members(chosen))?;
        let affordable = 20_000_000_000
            / (task.candidates.len() * task.model.size() + self.runs * task.model.size().pow(2) / 4);
        let mut places =
            (0..chosen.len()).cycle().take(affordable.min(20 * chosen.len())).take_while(|_| !self.is_over());
        loop {
            let gains = Gains::new(task, &design);
            let better = |place: usize| {
                let each = gains.of_each(Some(fixed + place));
                ties::first_highest(&each, |gain| gain)
                    .filter(|&best| ties::greater(each[best], 1.0))
                    .map(|best| (place, best))
            };
            let Some((place, best)) = places.by_ref().take(chosen.len()).find_map(better) else {
                return self.progress.check();
            };
            design.change(&[fixed + place], &[Member::ungrouped(task.candidates.points.point(best))])?;
            chosen[place] = best;
        }
    }
}
