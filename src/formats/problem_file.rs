//! Telling the problem formats apart by their content.

use super::{Warnings, native};
use crate::{
    base::{choice::choices, error::Result, limits},
    problem::Problem,
};

choices! {
    /// A format of problem files.
    Format {
        Native: "native", "native", "A problem as it is copied from a textbook";
    }
}

pub struct ProblemFile {
    pub problem: Problem,
    pub format: Format,
    pub warnings: Warnings,
}

impl ProblemFile {
    /// Reads clean text in a given format, or in the one that it looks like.
    pub fn parse(text: &str, format: Option<Format>) -> Result<Self> {
        limits::PROBLEM_BYTES.check(text.len())?;
        let format = format.unwrap_or(Format::Native);
        let (problem, warnings) = native::read(text)?.finish()?;
        Ok(Self { problem, format, warnings })
    }

    /// Reads text that was typed or pasted.
    pub fn typed(text: &str) -> Result<Self> {
        Self::parse(&super::decode::cleaned(text), None)
    }
}
