//! The objective and constraints, the geometry of their region, and the exact reference.

mod analysis;
mod diagnosis;
mod enclosure;
mod face;
mod interior;
mod notation;
mod objective;
mod prices;
mod program;
mod reference;
mod region;
#[cfg(test)]
pub mod samples;
mod scaling;
pub mod shadow;
mod statement;
mod vertices;
mod wall;
mod window;

pub use analysis::Analysis;
pub use enclosure::{Enclosure, Rounded};
pub use face::Face;
pub use notation::Notation;
pub use objective::{Objective, Sense};
pub use prices::Multipliers;
pub use reference::Reference;
pub use region::Region;
pub use shadow::Spot;
pub use statement::{Problem, Row, Terms, Variable};
pub use vertices::{Vertices, tidy};
pub use wall::{Limit, Side, Source, Wall, Walls};
pub use window::Range;
