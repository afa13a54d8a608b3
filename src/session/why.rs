//! A step explained in plain words, with its own numbers.

use super::Bench;
use crate::{
    base::{
        choice::Choice,
        error::{Error, Result},
        progress::Progress,
        text, ties,
        vector::{Point, add_scaled, scaled},
    },
    search::{Change, Move, Picks, Proposal, Scene, Scores, Status},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Topic {
    Note,
    Stop,
    Delete,
    Add,
    WhatIf,
    Method,
    Move,
}

pub struct Passage {
    pub topic: Topic,
    pub paragraphs: Vec<String>,
}

/// The walls of a ratio test that are listed one by one.
const MOST_WALLS: usize = 8;

struct Explainer<'a> {
    bench: &'a Bench,
    progress: &'a Progress,
}

impl Bench {
    /// `trial` is a hand pick whose effect is wanted, without making it.
    pub fn explain(&self, trial: Picks, progress: &Progress) -> Result<Vec<Passage>> {
        let explainer = Explainer { bench: self, progress };
        let change = self.coming_change().filter(|_| self.run().plan.method.takes_picks());
        let passages = [
            (Topic::Note, self.session.node().notes.get(&self.index()).cloned().into_iter().collect()),
            (Topic::Stop, explainer.stop()),
            (
                Topic::Delete,
                change.map(|change| explainer.deletion(change)).transpose()?.into_iter().flatten().collect(),
            ),
            (
                Topic::Add,
                change.map(|change| explainer.addition(change)).transpose()?.into_iter().flatten().collect(),
            ),
            (Topic::WhatIf, explainer.what_if(trial)?),
            (Topic::Method, self.stepper().notes()),
            (
                Topic::Move,
                self.iteration()
                    .reading
                    .movement
                    .iter()
                    .flat_map(|movement| explainer.ratio_test(movement))
                    .collect::<Vec<_>>(),
            ),
        ];
        Ok(passages
            .into_iter()
            .filter(|(_, paragraphs)| !paragraphs.is_empty())
            .map(|(topic, paragraphs)| Passage { topic, paragraphs })
            .collect())
    }

    /// A short point by its values, and a long one by its place in its list.
    pub fn name_point(&self, point: &[f64], list: &str, index: Option<usize>) -> String {
        match index {
            _ if point.len() <= 3 && !self.study().problem().is_categorical() => text::point(point),
            Some(index) => format!("{list} {}", index + 1),
            None => "the point reached".into(),
        }
    }
}

impl Explainer<'_> {
    fn scene(&self) -> Option<Scene<'_>> {
        let stepper = self.bench.stepper();
        Some(Scene {
            travel: stepper.travel(),
            ..Scene::new(self.bench.study(), stepper.design()?, self.progress)
        })
    }

    fn row_name(&self, row: usize) -> String {
        let member = self.bench.view.as_ref().and_then(|view| view.members.get(row));
        member.map(|member| self.bench.name_point(&member.point, "row", Some(row))).unwrap_or_default()
    }

    fn candidate_name(&self, index: usize) -> String {
        let view = self.bench.view.as_ref();
        view.map(|view| self.bench.name_point(&view.candidates.points.point(index), "candidate", Some(index)))
            .unwrap_or_default()
    }

    fn stop(&self) -> Vec<String> {
        let Proposal::Stop(status) = self.bench.next else { return Vec::new() };
        let (run, reading) = (self.bench.run(), &self.bench.iteration().reading);
        let before = self.bench.index().checked_sub(1).map(|index| run.iterations[index].reading.value);
        let cause = match (status, before.filter(|_| reading.movement.is_some())) {
            (Status::Worse, Some(before)) => format!(
                "This move reached {}, and the one before it {}.",
                text::number(reading.value),
                text::number(before)
            ),
            (Status::Stationary, Some(_)) => {
                format!("This move reached {}, just as the one before it did.", text::number(reading.value))
            }
            _ => format!("{}.", status.about()),
        };
        let gap =
            run.gap().map(|gap| format!(" The best point is {} from the exact optimum.", text::percent(gap)));
        [cause + &gap.unwrap_or_default()]
            .into_iter()
            .chain(run.study.analysis.obstacle().map(|obstacle| format!("In fact {obstacle}.")))
            .collect()
    }

    fn deletion(&self, change: &Change) -> Result<Option<String>> {
        if change.deleted.len() > 1 {
            let rows = text::list(change.deleted.iter().map(|(row, _)| self.row_name(*row)), 6);
            return Ok(Some(format!("{rows} go: once the new points are in, these are missed least.")));
        }
        let (Some(scene), [(row, _)]) = (self.scene(), &change.deleted[..]) else { return Ok(None) };
        let members = scene.design.members();
        let Some(group) = members.get(*row).map(|member| member.group) else { return Ok(None) };
        let among = members.partition_point(|other| other.group < group)
            ..members.partition_point(|other| other.group <= group);
        let scores = self.bench.rules.delete.map(|rule| scene.deletion_scores(rule)).transpose()?.flatten();
        let reason = match scores {
            Some(scores) => {
                contest(&scores, among, *row, change.picks.delete.is_some(), change.passed_over, &|row| {
                    self.row_name(row)
                })
            }
            None if change.picks.delete.is_some() => " by hand.".into(),
            None => among_variances(scene.design.variances()[*row], scene.design.variances(), 1.0, "design"),
        };
        Ok(Some(format!("{} goes{reason}", self.row_name(*row))))
    }

    fn addition(&self, change: &Change) -> Result<Option<String>> {
        if change.added.len() > 1 {
            let names = change
                .added
                .iter()
                .map(|(index, member)| self.bench.name_point(&member.point, "candidate", *index));
            return Ok(Some(format!("{} come: no shorter excursion gains.", text::list(names, 6))));
        }
        let (Some(scene), [(candidate, member)]) = (self.scene(), &change.added[..]) else { return Ok(None) };
        let deleted = change.rows().first().copied().filter(|&row| row < scene.design.size());
        let scores =
            self.bench.rules.add.map(|rule| scene.addition_scores(rule, deleted)).transpose()?.flatten();
        let reason = match (candidate, scores) {
            (Some(index), Some(scores)) if *index < scores.values.len() => {
                contest(&scores, 0..scores.values.len(), *index, change.picks.add.is_some(), 0, &|index| {
                    self.candidate_name(index)
                })
            }
            _ if change.picks.add.is_some() => " by hand.".into(),
            (Some(_), _) => among_variances(
                scene.design.variance_at(&member.point),
                self.bench.view.as_ref().map_or(&[], |view| &view.leverages),
                scene.design.size() as f64,
                "candidates",
            ),
            (None, _) => ": the move has just reached it. It lies on the ray from the mean.".into(),
        };
        Ok(Some(format!("{} comes{reason}", self.bench.name_point(&member.point, "candidate", *candidate))))
    }

    fn what_if(&self, trial: Picks) -> Result<Vec<String>> {
        let bench = self.bench;
        let Some(scene) = self.scene().filter(|_| trial.any() && bench.run().plan.method.takes_picks())
        else {
            return Ok(Vec::new());
        };
        let picks = Picks { delete: trial.delete.or(bench.picks.delete), add: trial.add.or(bench.picks.add) };
        let change = match bench.stepper().propose(bench.rules, picks, self.progress) {
            Ok(Proposal::Change(change)) => change,
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Err(Error::Invalid(cause)) => {
                return Ok(vec![format!("The selected point cannot be chosen: {cause}.")]);
            }
            _ => return Ok(vec!["Choosing the selected point would leave a singular design.".into()]),
        };
        let (going, coming) = (change.deleted.first(), change.added.first());
        let row = |point: &Point| scene.design.model().row(point);
        let ratio = scene.design.information().ratio(
            coming.map(|(_, member)| row(&member.point)).as_deref(),
            going.map(|(_, point)| row(point)).as_deref(),
        );
        let reached = scene.travel.map(|(_, course)| {
            let mut sum = scene.design.sum().clone();
            change.added_points().for_each(|point| add_scaled(&mut sum, 1.0, point));
            change.deleted_points().for_each(|point| add_scaled(&mut sum, -1.0, point));
            let size = scene.design.size() + change.added.len() - change.deleted.len();
            course.move_from(scaled(&sum, (size as f64).recip())).point
        });
        let next = match reached {
            Some(point) => format!(
                ", and the next move reaches {}",
                text::number(bench.study().objective()?.value(&point))
            ),
            None => {
                let task = bench.study().task(self.progress)?;
                let mut after = scene.design.without_scan();
                let value = after
                    .change(&change.rows(), &change.members())
                    .map(|()| task.judge.value(after.information()));
                value
                    .map(|value| {
                        format!(", and {} becomes {}", bench.study().value_name(), text::number(value))
                    })
                    .unwrap_or_default()
            }
        };
        let going = going.map(|(row, _)| format!("{} out", self.row_name(*row)));
        let coming = coming
            .map(|(index, member)| format!("{} in", bench.name_point(&member.point, "candidate", *index)));
        let exchange = going.into_iter().chain(coming).collect::<Vec<_>>().join(" and ");
        Ok(vec![format!("With {exchange}, det M is multiplied by {}{next}.", text::significant(ratio, 4))])
    }

    /// The walls that the move approaches, nearest first.
    fn ratio_test(&self, movement: &Move) -> Vec<String> {
        let (analysis, plan) = (&self.bench.study().analysis, &self.bench.run().plan);
        let Some(met) = movement.wall else { return Vec::new() };
        let (walls, label) =
            (&analysis.walls, |wall: usize| analysis.problem.label(analysis.walls.list[wall].limit));
        let ahead = walls.crossed_by(&movement.direction, 1e-11).into_iter().filter(|&(_, rate)| rate > 0.0);
        let mut ahead: Vec<_> = ahead
            .map(|(wall, rate)| (wall, walls.list[wall].slack(&movement.start).max(0.0), rate))
            .collect();
        ahead.sort_by(|a, b| (a.1 / a.2).total_cmp(&(b.1 / b.2)));
        let flag = if movement.outside { " That point is outside the region." } else { "" };
        let mut lines = vec![format!(
            "{} stops it after {}, by the {}.{flag} Slack / rate for the walls ahead:",
            label(met),
            text::significant(movement.step, 4),
            plan.step_rule.label()
        )];
        let brief = |value: f64| text::significant(value, 4);
        lines.extend(ahead.iter().take(MOST_WALLS).map(|&(wall, slack, rate)| {
            format!(
                "  {}: {} / {} = {}{}",
                label(wall),
                brief(slack),
                brief(rate),
                brief(slack / rate),
                if wall == met { " ◀" } else { "" }
            )
        }));
        lines.extend(
            (ahead.len() > MOST_WALLS).then(|| format!("  and {} further off", ahead.len() - MOST_WALLS)),
        );
        lines
    }
}

/// Where a point that no rule chose stands, as the end of a sentence. `unit` makes `others` variances.
fn among_variances(variance: f64, others: &[f64], unit: f64, list: &str) -> String {
    let [least, largest] =
        [-1.0, 1.0].map(|sign| text::fixed(sign * unit * ties::highest(others, |other| sign * other), 3));
    format!(
        ": its variance is {}, and those of the {list} run from {least} to {largest}.",
        text::fixed(variance, 3)
    )
}

/// How the chosen point did against the others, as the end of a sentence.
fn contest(
    scores: &Scores,
    among: std::ops::Range<usize>,
    chosen: usize,
    by_hand: bool,
    passed_over: usize,
    name: &dyn Fn(usize) -> String,
) -> String {
    let value = |index: usize| scores.unit * scores.values[index];
    let shown = |index: usize| {
        if scores.quantity == "age" { value(index).to_string() } else { text::fixed(value(index), 3) }
    };
    let (quantity, extreme) = (scores.quantity, if scores.sign > 0.0 { "largest" } else { "least" });
    let mut ranking = scores.ranking(among);
    if by_hand {
        let rule =
            ranking.next().map(|first| format!(" The rule takes {}, with {}.", name(first), shown(first)));
        return format!(" by hand. Its {quantity} is {}.{}", shown(chosen), rule.unwrap_or_default());
    }
    let rivals: Vec<_> = ranking.skip(passed_over).filter(|&index| index != chosen).take(2).collect();
    let proviso =
        if passed_over > 0 { " of those whose loss leaves a design that is not singular" } else { "" };
    let tie = if rivals.first().is_some_and(|&next| ties::equal(value(next), value(chosen))) {
        " In a tie the first in the list wins."
    } else {
        ""
    };
    let rivals: Vec<_> =
        rivals.iter().map(|&index| format!("{} with {}", name(index), shown(index))).collect();
    let rivals =
        if rivals.is_empty() { String::new() } else { format!(" Next come {}.", rivals.join(" and ")) };
    format!(": its {quantity}, {}, is the {extreme}{proviso}.{rivals}{tie}", shown(chosen))
}
