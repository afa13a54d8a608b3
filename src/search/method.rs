//! The list of methods, and what each one needs.

use std::sync::Arc;

use super::{AddRule, DeleteRule, Plan, Rules, Stepper, Study, line::LineSearch};
use crate::{
    base::{
        choice::{Choice, choices},
        error::{Result, invalid},
    },
    problem::{Problem, Sense},
};

choices! {
    /// A way to search.
    Method {
        Qcia: "qcia", "QCIA", "Add the point reached (Odiakosa and Iwundu, 2013)";
        Mqcia: "mqcia", "MQCIA", "Add a candidate by its variance (Iwundu and Ebong, 2014)";
        Elimination: "elimination", "Elimination", "Exchange points by their variance (Iwundu and Ndiyo, 2015)";
    }
}

/// What a problem asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    Linear,
    Quadratic,
    Experiment,
}

impl Goal {
    pub fn of(problem: &Problem) -> Self {
        match &problem.objective {
            Some(objective) if objective.is_quadratic() => Self::Quadratic,
            Some(_) => Self::Linear,
            None => Self::Experiment,
        }
    }

    fn in_words(self) -> &'static str {
        match self {
            Self::Linear => "a linear objective",
            Self::Quadratic => "a quadratic objective",
            Self::Experiment => "no objective",
        }
    }

    pub fn methods(self) -> impl Iterator<Item = Method> {
        Method::ALL.iter().copied().filter(move |method| method.goal() == self)
    }

    pub fn default_method(self) -> Method {
        Method::Elimination
    }
}

impl Method {
    pub(crate) fn goal(self) -> Goal {
        Goal::Linear
    }

    pub(crate) fn require_fit(self, problem: &Problem) -> Result<()> {
        let goal = Goal::of(problem);
        if goal != self.goal() {
            let fitting: Vec<_> = goal.methods().map(Choice::name).collect();
            invalid!(
                "{self} is for a problem with {}, and this one has {}; use one of {}",
                self.goal().in_words(),
                goal.in_words(),
                fitting.join(", ")
            );
        }
        Ok(())
    }

    /// The rules that make this method what it is.
    pub(crate) fn preset(self, sense: Sense) -> Rules {
        let (by_variance_out, by_variance_in) = match sense {
            Sense::Maximize => (DeleteRule::MinVariance, AddRule::MaxVariance),
            Sense::Minimize => (DeleteRule::MaxVariance, AddRule::MinVariance),
        };
        let (delete, add) = match self {
            Self::Qcia => (DeleteRule::None, AddRule::Reached),
            Self::Mqcia => (DeleteRule::None, by_variance_in),
            Self::Elimination => (by_variance_out, by_variance_in),
        };
        Rules { delete: Some(delete), add: Some(add) }
    }

    /// The deletion rules that can be swapped in, in the order of the keys. None is the method's own.
    pub(crate) fn delete_rules(self) -> Vec<Option<DeleteRule>> {
        DeleteRule::ALL.iter().copied().map(Some).collect()
    }

    /// The addition rules that can be swapped in.
    pub(crate) fn add_rules(self) -> Vec<Option<AddRule>> {
        AddRule::ALL.iter().copied().map(Some).collect()
    }

    pub(crate) fn default_limit(self, _problem: &Problem) -> usize {
        100
    }

    pub(crate) fn begin(self, study: &Arc<Study>, plan: &Plan) -> Result<Box<dyn Stepper>> {
        self.require_fit(study.problem())?;
        Ok(match self {
            Self::Qcia | Self::Mqcia | Self::Elimination => Box::new(LineSearch::new(study, plan)?),
        })
    }
}
