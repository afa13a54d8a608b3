//! From the user's options to a run's plan.

use std::sync::Arc;

use super::{Method, Plan, Rules, Run, StepRule, Stepper, Study, method::Goal};
use crate::{
    base::{
        choice::Choice,
        error::{Result, invalid},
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
        let plan = Plan {
            method,
            step_rule: self.step_rule,
            start: self.design(study, attempt, progress)?,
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

    fn design(&self, study: &Study, attempt: usize, progress: &Progress) -> Result<Vec<Member>> {
        let kind = match &self.start {
            Start::Given(members) => return Ok(members.clone()),
            Start::Generated(kind) => *kind,
        };
        let vertices = match kind {
            StartKind::Vertices | StartKind::Mixed => study.analysis.vertices()?.points.as_slice(),
            StartKind::Random | StartKind::DOptimal => &[],
        };
        let draw = Draw { model: &study.model, candidates: study.candidates(progress)?, vertices, progress };
        let terms = study.model.size();
        let size = self.size.unwrap_or(terms + (terms + 2).min(100));
        let points = draw.design(kind, size, &mut generator(self.seed, attempt as u64))?;
        Ok(points.into_iter().map(Member::ungrouped).collect())
    }
}
