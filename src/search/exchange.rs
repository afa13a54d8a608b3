//! The classic exchange methods of optimal design, one step at a time.
//!
//! Wynn (1970), Van Schalkwyk (1971), Fedorov (1972), Mitchell (1974), Cook and Nachtsheim (1980),
//! Atkinson and Donev (1989). Each works by the gain in the chosen criterion, which for D is the variance.

use std::sync::Arc;

use super::{
    AddRule, Change, Method, Picks, Plan, Proposal, Reading, Rules, Scene, Size, Status, Stepper, Study,
};
use crate::{
    base::{
        choice::Choice,
        error::{Result, invalid},
        progress::Progress,
        text, ties,
    },
    design::{Design, Gains, Member, Task},
};

/// The most points that an excursion of DETMAX adds before it deletes.
const LONGEST_EXCURSION: usize = 6;

#[derive(Clone)]
pub struct Exchange {
    study: Arc<Study>,
    task: Arc<Task>,
    method: Method,
    design: Design,
    /// The size at which Wynn's method stops adding.
    target: usize,
    /// The row after the last one exchanged, where the modified Fedorov method goes on.
    next_row: usize,
    reading: Reading,
}

/// Rows to delete, and candidates to add.
type Swap = (Vec<usize>, Vec<usize>);

fn best(gains: &[f64]) -> Option<(usize, f64)> {
    ties::first_highest(gains, |gain| gain).map(|index| (index, gains[index]))
}

/// The first swap that passes a test. Those after it are never worked out.
fn first_passing(
    swaps: impl Iterator<Item = Result<Option<Swap>>>,
    passes: impl Fn(&Swap) -> bool,
) -> Result<Option<Swap>> {
    swaps.filter_map(Result::transpose).find(|swap| swap.as_ref().map_or(true, &passes)).transpose()
}

impl Exchange {
    pub fn new(study: &Arc<Study>, plan: &Plan) -> Result<Self> {
        let (task, design) =
            (study.task(&Progress::default())?.clone(), Design::new(&study.model, plan.start.clone())?);
        if !plan.start.iter().map(|member| &member.point).take(task.fixed()).eq(&task.experiment.fixed) {
            invalid!("the design must begin with the runs already made");
        }
        let target = plan.target.unwrap_or(usize::MAX);
        Ok(Self {
            study: study.clone(),
            reading: read(&task, &design, target),
            task,
            method: plan.method,
            design,
            target,
            next_row: 0,
        })
    }

    fn member(&self, candidate: usize) -> Member {
        Member::ungrouped(self.task.candidates.points.point(candidate))
    }

    /// The rows that may go, from the one that would be missed least.
    fn rows_by_loss(&self, design: &Design, gains: &Gains) -> impl Iterator<Item = usize> + use<> {
        let loss = |row: usize| if row < self.task.fixed() { f64::NAN } else { gains.of_deleting(row) };
        ties::ranking((0..design.size()).map(loss).collect())
    }

    /// The best exchange between some rows and the candidates that `admits` lets in.
    fn best_pair(
        &self,
        gains: &Gains,
        rows: impl Iterator<Item = usize>,
        admits: impl Fn(usize) -> bool,
        progress: &Progress,
    ) -> Result<Option<Swap>> {
        let mut pairs = Vec::new();
        for row in rows {
            progress.check()?;
            let mut each = gains.of_each(Some(row));
            each.iter_mut()
                .enumerate()
                .filter(|(candidate, _)| !admits(*candidate))
                .for_each(|(_, gain)| *gain = f64::NAN);
            pairs.extend(best(&each).map(|(candidate, gain)| (row, candidate, gain)));
        }
        Ok(ties::first_highest(&pairs, |pair| pair.2)
            .map(|place| (vec![pairs[place].0], vec![pairs[place].1])))
    }

    /// Adds the best `length` points one by one, and then deletes as many.
    fn excursion(&self, length: usize) -> Result<Option<Swap>> {
        let (mut design, mut added) = (self.design.clone(), Vec::new());
        for _ in 0..length {
            let Some((candidate, _)) = best(&Gains::new(&self.task, &design).of_each(None)) else {
                return Ok(None);
            };
            design.change(&[], &[self.member(candidate)])?;
            added.push(candidate);
        }
        let mut rows: Vec<_> = (0..design.size()).collect();
        for _ in 0..length {
            let Some(row) = self.rows_by_loss(&design, &Gains::new(&self.task, &design)).next() else {
                return Ok(None);
            };
            design.change(&[row], &[])?;
            rows.remove(row);
        }
        let size = self.design.size();
        Ok(Some((
            (0..size).filter(|row| !rows.contains(row)).collect(),
            rows.iter().filter_map(|row| Some(added[row.checked_sub(size)?])).collect(),
        )))
    }

    fn improves(&self, (rows, candidates): &Swap) -> bool {
        let mut design = self.design.without_scan();
        let gain = |design: &Design| {
            (self.task.judge.value(design.information()) / self.reading.value)
                .powf(self.study.sense().sign() * self.task.model.size() as f64)
        };
        design
            .change(rows, &candidates.iter().map(|&candidate| self.member(candidate)).collect::<Vec<_>>())
            .is_ok()
            && ties::greater(gain(&design), 1.0)
    }

    /// The method's own next change, if it has one that improves the design.
    fn own_swap(&self, gains: &Gains, progress: &Progress) -> Result<Option<Swap>> {
        let (free, all) = (self.task.fixed()..self.design.size(), |_| true);
        let improves = |swap: &Swap| self.improves(swap);
        let swap = match self.method {
            Method::Wynn => {
                return Ok(best(&gains.of_each(None)).map(|(candidate, _)| (Vec::new(), vec![candidate])));
            }
            Method::WynnMitchell => self.excursion(1)?,
            Method::Detmax => {
                return first_passing((1..=LONGEST_EXCURSION).map(|length| self.excursion(length)), improves);
            }
            Method::VanSchalkwyk => {
                self.best_pair(gains, self.rows_by_loss(&self.design, gains).take(1), all, progress)?
            }
            Method::ModifiedFedorov => {
                let in_turn = free
                    .clone()
                    .filter(|&row| row >= self.next_row)
                    .chain(free.clone().filter(|&row| row < self.next_row));
                return first_passing(
                    in_turn.map(|row| self.best_pair(gains, std::iter::once(row), all, progress)),
                    improves,
                );
            }
            Method::KlExchange => {
                let each = gains.of_each(None);
                let mut ordered: Vec<_> = each.iter().copied().filter(|gain| !gain.is_nan()).collect();
                ordered.sort_unstable_by(|a, b| b.total_cmp(a));
                let least = ordered.get((ordered.len() / 4).max(20)).copied().unwrap_or(0.0);
                self.best_pair(
                    gains,
                    self.rows_by_loss(&self.design, gains).take(free.len().div_ceil(3).max(3)),
                    |candidate| !ties::greater(least, each[candidate]),
                    progress,
                )?
            }
            _ => self.best_pair(gains, free, all, progress)?,
        };
        Ok(swap.filter(improves))
    }

    /// The change when the user has named a rule or a point for either side. The other side does its best.
    fn steered_swap(
        &self,
        gains: &Gains,
        rules: Rules,
        picks: Picks,
        progress: &Progress,
    ) -> Result<Option<Swap>> {
        let (scene, free) =
            (Scene::new(&self.study, &self.design, progress), self.task.fixed()..self.design.size());
        if picks.delete.is_some_and(|row| !free.contains(&row)) {
            invalid!("that run is already made, so it cannot be deleted");
        }
        if picks
            .add
            .is_some_and(|candidate| candidate >= self.task.candidates.len() || !gains.allows(candidate))
        {
            invalid!("that candidate would repeat a run");
        }
        let by_rule = rules
            .add
            .filter(|rule| *rule != AddRule::BestExchange && picks.add.is_none())
            .map(|rule| scene.addition_scores(rule, None))
            .transpose()?
            .flatten();
        let added = picks.add.or_else(|| {
            by_rule.and_then(|scores| {
                scores.ranking(0..scores.values.len()).find(|&candidate| gains.allows(candidate))
            })
        });
        let admits = |candidate: usize| added.is_none_or(|added| added == candidate);
        let is_sound = |(rows, candidates): &Swap| {
            rows.is_empty() || self.design.survives(rows[0], &self.member(candidates[0]))
        };
        if self.method == Method::Wynn && picks.delete.is_none() {
            return Ok(added
                .or_else(|| best(&gains.of_each(None)).map(|(candidate, _)| candidate))
                .map(|candidate| (Vec::new(), vec![candidate])));
        }
        let swap = match rules.delete.or(picks.delete.map(|_| super::DeleteRule::Oldest)) {
            None => self.best_pair(gains, free, admits, progress)?.filter(is_sound),
            Some(rule) => {
                let swaps = scene
                    .deletions(rule, picks.delete, free)?
                    .flatten()
                    .map(|row| self.best_pair(gains, std::iter::once(row), admits, progress));
                first_passing(swaps, is_sound)?
            }
        };
        if swap.is_none() && picks.any() {
            invalid!("that choice would leave a singular design");
        }
        Ok(swap.filter(|swap| picks.any() || self.improves(swap)))
    }
}

fn read(task: &Task, design: &Design, target: usize) -> Reading {
    let verdict = if design.size() >= target { Status::Complete } else { Status::Running };
    Reading {
        value: task.judge.value(design.information()),
        movement: None,
        size: Some(Size::of(design.information())),
        bound: None,
        multipliers: None,
        verdict,
    }
}

impl Stepper for Exchange {
    fn fork(&self) -> Box<dyn Stepper> {
        Box::new(self.clone())
    }

    fn reading(&self) -> &Reading {
        &self.reading
    }

    fn propose(&self, rules: Rules, picks: Picks, progress: &Progress) -> Result<Proposal> {
        let gains = Gains::new(&self.task, &self.design);
        let swap = if picks.any() || rules != Rules::default() {
            self.steered_swap(&gains, rules, picks, progress)?
        } else {
            self.own_swap(&gains, progress)?
        };
        Ok(swap.map_or(Proposal::Stop(Status::Stationary), |(rows, candidates)| {
            let deleted =
                rows.into_iter().map(|row| (row, self.design.members()[row].point.clone())).collect();
            Proposal::Change(Change {
                deleted,
                added: candidates
                    .into_iter()
                    .map(|candidate| (Some(candidate), self.member(candidate)))
                    .collect(),
                picks,
                passed_over: 0,
            })
        }))
    }

    fn apply(&mut self, change: &Change) -> Result<()> {
        self.design.change(&change.rows(), &change.members())?;
        self.next_row = change.rows().last().map_or(0, |row| row + 1);
        self.reading = read(&self.task, &self.design, self.target);
        Ok(())
    }

    fn design(&self) -> Option<&Design> {
        Some(&self.design)
    }

    fn notes(&self) -> Vec<String> {
        let (criterion, fixed) = (self.task.experiment.criterion, self.task.fixed());
        let kept = (fixed > 0).then(|| {
            format!(
                "The first {} already made, and never deleted.",
                if fixed == 1 { "run is".into() } else { format!("{fixed} runs are") }
            )
        });
        let aim =
            format!("{} = {}. {}.", criterion.label(), text::number(self.reading.value), criterion.about());
        [format!("{}.", self.method.about()), aim].into_iter().chain(kept).collect()
    }
}
