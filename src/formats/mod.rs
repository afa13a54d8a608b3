//! Readers and writers, one file for each format.

mod builder;
mod cell;
pub mod comparison;
mod contour;
mod cplex;
mod decode;
mod examples;
pub mod export;
mod expression;
mod factors;
mod inline;
mod input;
pub mod json;
mod lexer;
mod lpsolve;
mod mps;
mod native;
mod options;
pub mod papers;
mod parser;
pub mod picture;
mod points;
mod problem_file;
pub mod report;
pub mod run_sheet;
mod sheet;
mod svg;
pub mod table;
#[cfg(test)]
mod tests;

pub use examples::Example;
pub use inline::write_points;
pub use input::{Input, Opened, Warnings, read_candidates, read_start};

pub use options::Options;
pub use problem_file::{Format, ProblemFile};
