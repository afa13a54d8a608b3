//! Models, the information matrix and its variances, candidates and criteria.

mod candidates;
mod grid;
mod information;
mod model;
mod sampling;
mod scan;
mod starting;
mod table;
mod working;

pub use candidates::{Candidates, Recipe};
pub use information::Information;
pub use model::Model;
pub use scan::ModelRows;
pub use starting::{Draw, StartKind};
pub use table::PointTable;
pub use working::{Design, Member};
