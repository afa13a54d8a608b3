//! The list of methods, and what each one needs.

use std::sync::Arc;

use super::{
    AddRule, DeleteRule, Plan, Rules, Stepper, Study, contraction::Contraction, exchange::Exchange,
    line::LineSearch, msclsu::Msclsu, quadratic::Gradient, segmented::Segmented, walk::Walk,
};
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
        Segmented: "segmented", "Segmented QCIA", "A design in each slab (Iwundu and Hezekiah, 2014)";
        Contraction: "contraction", "Contraction", "Shrink the region and its design onto the optimum, with a proof";
        Simplex: "simplex", "Simplex", "From vertex to vertex, to the exact optimum";
        ActiveSet: "active-set", "Active set", "From the design's mean along the walls, to the exact optimum";
        Msclsu: "msclsu", "MSCLSu", "One move on a quadratic (Umoren and Etukudo, 2010)";
        Gradient: "gradient", "Gradient", "Steepest slope with an exact line search, on a quadratic";
        Auto: "auto", "Auto", "Annealing on all cores, and then the best exchanges";
        Wynn: "wynn", "Wynn", "Add the best candidate until the design has all its runs";
        WynnMitchell: "wynn-mitchell", "Wynn-Mitchell", "Add the best candidate, then delete the weakest point";
        VanSchalkwyk: "van-schalkwyk", "Van Schalkwyk", "Delete the weakest point, then add the best candidate";
        Fedorov: "fedorov", "Fedorov", "Exchange the best of all pairs";
        ModifiedFedorov: "modified-fedorov", "Modified Fedorov", "Give each row in turn its best exchange";
        KlExchange: "kl-exchange", "KL exchange", "The best pair of a weak row and a strong candidate";
        Detmax: "detmax", "DETMAX", "Add up to six candidates, then delete as many points";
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
        match self {
            Self::Quadratic => Method::Msclsu,
            Self::Experiment => Method::Fedorov,
            Self::Linear => Method::Elimination,
        }
    }
}

impl Method {
    pub(crate) fn goal(self) -> Goal {
        match self {
            Self::Msclsu | Self::Gradient => Goal::Quadratic,
            Self::Qcia
            | Self::Mqcia
            | Self::Elimination
            | Self::Segmented
            | Self::Contraction
            | Self::Simplex
            | Self::ActiveSet => Goal::Linear,
            _ => Goal::Experiment,
        }
    }

    /// Whether it goes from wall to wall.
    pub(crate) fn walks(self) -> bool {
        matches!(self, Self::Simplex | Self::ActiveSet)
    }

    /// Whether a run begins from a design.
    pub(crate) fn takes_design(self) -> bool {
        !matches!(self, Self::Simplex | Self::Contraction | Self::Auto)
    }

    /// Whether its steps change the design one point at a time, so that the user can choose instead.
    pub(crate) fn takes_picks(self) -> bool {
        matches!(self, Self::Qcia | Self::Mqcia | Self::Elimination | Self::Segmented)
            || self.goal() == Goal::Experiment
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
            Self::Segmented => (DeleteRule::WorstObjective, AddRule::Reached),
            _ => return Rules::default(),
        };
        Rules { delete: Some(delete), add: Some(add) }
    }

    /// The deletion rules that can be swapped in, in the order of the keys. None is the method's own.
    pub(crate) fn delete_rules(self) -> Vec<Option<DeleteRule>> {
        match self.goal() {
            Goal::Experiment if self != Self::Wynn => vec![
                None,
                Some(DeleteRule::MinVariance),
                Some(DeleteRule::MaxVariance),
                Some(DeleteRule::Oldest),
            ],
            Goal::Linear if self.takes_picks() => DeleteRule::ALL.iter().copied().map(Some).collect(),
            _ => vec![None],
        }
    }

    /// The addition rules that can be swapped in.
    pub(crate) fn add_rules(self) -> Vec<Option<AddRule>> {
        match self.goal() {
            Goal::Experiment => vec![
                None,
                Some(AddRule::MaxVariance),
                Some(AddRule::MinVariance),
                Some(AddRule::BestExchange),
            ],
            Goal::Linear if self.takes_picks() => AddRule::ALL.iter().copied().map(Some).collect(),
            _ => vec![None],
        }
    }

    pub(crate) fn default_limit(self, problem: &Problem) -> usize {
        match self {
            Self::Simplex | Self::ActiveSet => 1000 + 50 * (problem.variables.len() + problem.rows.len()),
            Self::Gradient => 1000,
            Self::Contraction => 200,
            _ if self.goal() == Goal::Experiment => 100_000,
            _ => 100,
        }
    }

    pub(crate) fn begin(self, study: &Arc<Study>, plan: &Plan) -> Result<Box<dyn Stepper>> {
        self.require_fit(study.problem())?;
        Ok(match self {
            Self::Qcia | Self::Mqcia | Self::Elimination => Box::new(LineSearch::new(study, plan)?),
            Self::Segmented => Box::new(Segmented::new(study, plan)?),
            Self::Contraction => Box::new(Contraction::new(study, plan)?),
            Self::Simplex => Box::new(Walk::simplex(study, plan)?),
            Self::ActiveSet => Box::new(Walk::active_set(study, plan)?),
            Self::Msclsu => Box::new(Msclsu::new(study, plan)?),
            Self::Gradient => Box::new(Gradient::new(study, plan)?),
            _ => Box::new(Exchange::new(study, plan)?),
        })
    }
}
