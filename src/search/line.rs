//! The line search behind QCIA, MQCIA and Elimination: move from the design's mean, then change the
//! design by a deletion rule and an addition rule.
//!
//! Odiakosa and Iwundu (2013), Iwundu and Ebong (2014), Iwundu and Ndiyo (2015).

use std::sync::Arc;

use super::{
    AddRule, Change, DeleteRule, Picks, Plan, Proposal, Reading, Rules, Stepper, Study, rules::Scene,
    travel::Course,
};
use crate::{
    base::{error::Result, progress::Progress},
    design::Design,
};

#[derive(Clone)]
pub struct LineSearch {
    study: Arc<Study>,
    course: Arc<Course>,
    design: Design,
    reading: Reading,
}

impl LineSearch {
    pub fn new(study: &Arc<Study>, plan: &Plan) -> Result<Self> {
        let course = Course::new(study, plan.step_rule)?;
        let design = Design::new(&study.model, plan.start.clone())?;
        let reading = course.read(&design, plan.from.clone().unwrap_or_else(|| design.mean()), None);
        Ok(Self { study: study.clone(), course, design, reading })
    }
}

impl Stepper for LineSearch {
    fn fork(&self) -> Box<dyn Stepper> {
        Box::new(self.clone())
    }

    fn reading(&self) -> &Reading {
        &self.reading
    }

    fn propose(&self, rules: Rules, picks: Picks, progress: &Progress) -> Result<Proposal> {
        let scene = Scene { travel: self.travel(), ..Scene::new(&self.study, &self.design, progress) };
        scene.choose(rules.delete.unwrap_or(DeleteRule::None), rules.add.unwrap_or(AddRule::Reached), picks)
    }

    fn apply(&mut self, change: &Change) -> Result<()> {
        self.design.change(&change.rows(), &change.members())?;
        self.reading = self.course.read(&self.design, self.design.mean(), Some(&self.reading));
        Ok(())
    }

    fn course(&self) -> Option<&Course> {
        Some(&self.course)
    }

    fn design(&self) -> Option<&Design> {
        Some(&self.design)
    }
}
