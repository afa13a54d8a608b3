//! A run and its steps, the rules, and one file for each method.

mod line;
mod method;
mod record;
mod rules;
mod run;
mod setup;
mod stepper;
mod study;
mod travel;

pub use method::{Goal, Method};
pub use record::{Change, Iteration, Move, Picks, Reading, Size, Status};
pub use rules::{AddRule, DeleteRule, Rules};
pub use run::{Plan, Run};
pub use setup::{Setup, Start};
pub use stepper::{DesignView, Proposal, Stepper};
pub use study::{Source, Study};
pub use travel::StepRule;
