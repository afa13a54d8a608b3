//! A run and its steps, the rules, and one file for each method.

mod compare;
mod contraction;
mod exchange;
mod figure;
mod line;
mod method;
mod msclsu;
mod plane;
mod quadratic;
mod record;
mod rules;
mod run;
mod segmented;
mod setup;
mod slabs;
mod start;
mod stepper;
mod study;
#[cfg(test)]
mod tests;
mod travel;
mod walk;

pub use compare::{Entry, Standing, compare};
pub use figure::{Blend, Figure};
pub use method::{Goal, Method};
pub use record::{Change, Iteration, Move, Picks, Reading, Size, Status};
pub use rules::{AddRule, DeleteRule, Rules, Scene, Scores};
pub use run::{Plan, Run};
pub use setup::{Setup, Start};
pub use slabs::{Segments, Slabs};
pub use stepper::{DesignView, Proposal, Stepper};
pub use study::{Source, Study};
pub use travel::StepRule;
