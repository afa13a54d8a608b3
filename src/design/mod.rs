//! Models, the information matrix and its variances, candidates and criteria.

mod anneal;
mod assessment;
mod candidates;
mod criterion;
mod experiment;
mod form;
mod grid;
mod information;
mod model;
mod moves;
mod neighbours;
mod optimise;
mod recipe;
mod sampling;
mod scan;
mod starting;
mod table;
mod terms;
mod weighted;
mod working;

pub use assessment::Assessment;
pub use candidates::Candidates;
pub use criterion::Criterion;
pub use experiment::{Experiment, Gains, Task};
pub use information::Information;
pub use model::Model;
pub use optimise::Search;
pub use recipe::Recipe;
pub use scan::ModelRows;
pub use starting::{Draw, StartKind};
pub use table::PointTable;
pub use terms::Formula;
pub use working::{Design, Member};
