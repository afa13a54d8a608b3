//! Optimisation by experimental design, and optimal experiments.

mod base;
mod cli;
mod design;
mod formats;
mod problem;
mod search;
mod session;
mod tui;

#[doc(hidden)]
pub use cli::main;
