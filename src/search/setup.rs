//! From the user's options to a run's plan.

use std::sync::Arc;

use super::{Method, Plan, Rules, Run, Segments, Slabs, StepRule, Stepper, Study, method::Goal};
use crate::{
    base::{
        choice::Choice,
        error::{Result, invalid},
        limits,
        progress::Progress,
        random::{DEFAULT_SEED, generator},
        vector::Point,
    },
    design::{Draw, Member, StartKind},
};

/// The starting design.
#[derive(Clone, Debug, PartialEq)]
pub enum Start {
    Generated(StartKind),
    Given(Vec<Member>),
}

/// How to start a run. What is left open gets a default that suits the problem.
#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    pub method: Option<Method>,
    pub rules: Rules,
    pub step_rule: StepRule,
    pub start: Start,
    pub size: Option<usize>,
    pub segments: Option<Segments>,
    pub from: Option<Point>,
    pub seed: u64,
    pub limit: Option<usize>,
    pub keep_going: bool,
}

impl Default for Setup {
    fn default() -> Self {
        Self {
            method: None,
            rules: Rules::default(),
            step_rule: StepRule::Ratio,
            start: Start::Generated(StartKind::Random),
            size: None,
            segments: None,
            from: None,
            seed: DEFAULT_SEED,
            limit: None,
            keep_going: false,
        }
    }
}

impl Setup {
    /// The setup that would begin a run again as it began.
    pub fn of(run: &Run, seed: u64) -> Self {
        let plan = &run.plan;
        let is_default_limit = plan.limit == plan.method.default_limit(run.study.problem());
        Self {
            method: Some(plan.method),
            rules: run.iterations[0].rules,
            step_rule: plan.step_rule,
            start: if plan.start.is_empty() {
                Start::Generated(StartKind::Random)
            } else {
                Start::Given(plan.start.clone())
            },
            size: (!plan.start.is_empty()).then_some(plan.start.len()),
            segments: plan.slabs.as_ref().map(|slabs| Segments::Cuts {
                variable: run.study.problem().variables[slabs.variable].name.clone(),
                cuts: slabs.cuts.clone(),
            }),
            from: None,
            seed,
            limit: (!is_default_limit).then_some(plan.limit),
            keep_going: plan.keep_going,
        }
    }

    /// This setup for another method, which brings its own rules.
    pub fn with_method(self, method: Method) -> Self {
        Self { method: Some(method), rules: Rules::default(), ..self }
    }

    /// The setup that carries a run on from its best point, by another method.
    pub fn carrying_on(self, run: &Run, method: Method) -> Result<Self> {
        let best = run.best_of(run.iterations.len()).and_then(|best| run.iterations[best].reading.point());
        let Some(from) = best else { invalid!("this run has reached no point to carry on from") };
        Ok(Self { from: Some(from.clone()), limit: None, keep_going: false, ..self.with_method(method) })
    }

    pub fn method_for(&self, study: &Study) -> Method {
        self.method.unwrap_or_else(|| Goal::of(study.problem()).default_method())
    }

    /// Begins a run. Each `attempt` under one seed draws another starting design.
    pub fn begin(
        &self,
        study: &Arc<Study>,
        attempt: usize,
        progress: &Progress,
    ) -> Result<(Run, Box<dyn Stepper>)> {
        let method = self.method_for(study);
        method.require_fit(study.problem())?;
        let rules = self.rules.or(method.preset(study.sense()));
        if let Some(rule) = rules.delete.filter(|_| !method.delete_rules().contains(&rules.delete)) {
            invalid!("{method} cannot delete by the rule {}", rule.name());
        }
        if let Some(rule) = rules.add.filter(|_| !method.add_rules().contains(&rules.add)) {
            invalid!("{method} cannot add by the rule {}", rule.name());
        }
        let (start, slabs) = self.grouped_design(study, attempt, progress)?;
        let plan = Plan {
            method,
            step_rule: self.step_rule,
            start,
            slabs,
            from: self.from.clone(),
            limit: self.limit.unwrap_or_else(|| method.default_limit(study.problem())),
            keep_going: self.keep_going,
        };
        Run::begin(study, Arc::new(plan), rules)
    }

    /// Begins a run and steps it to its stop.
    pub fn complete(&self, study: &Arc<Study>, attempt: usize, progress: &Progress) -> Result<Run> {
        let (mut run, mut stepper) = self.begin(study, attempt, progress)?;
        run.finish(&mut *stepper, progress)?;
        Ok(run)
    }

    /// The starting design, in the groups that the method needs. A given design is the first
    /// attempt, and later ones are drawn at its size.
    fn grouped_design(
        &self,
        study: &Study,
        attempt: usize,
        progress: &Progress,
    ) -> Result<(Vec<Member>, Option<Slabs>)> {
        let method = self.method_for(study);
        let (given, kind) = match &self.start {
            Start::Given(members) => (members.as_slice(), StartKind::Random),
            Start::Generated(kind) => (&[][..], *kind),
        };
        limits::DESIGN_POINTS.check(given.len())?;
        for (row, member) in given.iter().enumerate() {
            study.analysis.require_inside(&member.point, || format!("design point {}", row + 1))?;
        }
        let slabs = (method == Method::Segmented)
            .then(|| Slabs::new(study, self.segments.as_ref(), given, progress))
            .transpose()?;
        let given_groups = given.last().map_or(1, |member| member.group + 1);
        let groups = match self.segments {
            _ if method != Method::Msclsu => 1,
            _ if given_groups > 1 => given_groups,
            Some(Segments::Count(count)) => count,
            _ => 2,
        };
        let in_groups = |points: Vec<Point>| {
            let each = points.len().div_ceil(groups);
            points.into_iter().enumerate().map(|(row, point)| Member { point, group: row / each }).collect()
        };
        if !method.takes_design() {
            return Ok((Vec::new(), None));
        }
        if !given.is_empty() && attempt == 0 {
            let points = given.iter().map(|member| member.point.clone());
            let members = match &slabs {
                _ if given_groups > 1 && (slabs.is_some() || groups > 1) => given.to_vec(),
                Some(slabs) => slabs.sorted(points),
                None => in_groups(points.collect()),
            };
            return Ok((members, slabs));
        }

        let vertices = match kind {
            StartKind::Vertices | StartKind::Mixed => study.analysis.vertices()?.points.as_slice(),
            StartKind::Random | StartKind::DOptimal => &[],
        };
        let draw = Draw { model: &study.model, candidates: study.candidates(progress)?, vertices, progress };
        let (terms, random) = (study.model.size(), &mut generator(self.seed, attempt as u64));
        let usual = if groups > 1 { groups * (terms + 1) } else { terms + (terms + 2).min(100) };
        let size = self.size.or((given.len() >= terms.max(1)).then_some(given.len())).unwrap_or(usual);
        if !size.is_multiple_of(groups) {
            invalid!("{size} points do not make {groups} groups of equal size");
        }
        let points = (0..groups)
            .map(|_| draw.design(kind, size / groups, random))
            .collect::<Result<Vec<_>>>()?
            .concat();
        let members = match &slabs {
            Some(slabs) => slabs.design(points, &draw, kind, random)?,
            None => in_groups(points),
        };
        Ok((members, slabs))
    }
}
