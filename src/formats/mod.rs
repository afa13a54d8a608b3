//! Readers and writers, one file for each format.

mod builder;
mod cell;
pub mod comparison;
mod contour;
mod cplex;
pub mod decode;
mod examples;
pub mod export;
mod expression;
mod factors;
pub mod inline;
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
pub mod points;
mod problem_file;
pub mod report;
pub mod run_sheet;
pub mod sheet;
mod svg;
pub mod table;
#[cfg(test)]
mod tests;
mod workbook;

pub use examples::Example;
pub use inline::write_points;
pub use input::{Input, Opened, Warnings, read_candidates, read_start};

pub use options::Options;
pub use problem_file::{Format, ProblemFile};
