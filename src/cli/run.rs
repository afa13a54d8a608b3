//! `inflow run`.

use std::{path::PathBuf, sync::Arc};

use clap::Args;

use super::{
    Outcome, console,
    flags::{InputFlag, Output, OutputFlag, SaveFlags, SearchFlags, one_of},
};
use crate::{
    base::{
        error::{Error, Result},
        progress::Progress,
    },
    formats::{
        Input, Options, json,
        report::{self, Points},
    },
    problem::Analysis,
    search::{Goal, Method, Run, Setup, Status, Study},
    session::Session,
};

#[derive(Args)]
pub struct Arguments {
    /// A problem file, a built-in example's name, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    input: InputFlag,
    #[command(flatten)]
    search: SearchFlags,
    /// Then carry on from the best point by this method
    #[arg(long, value_name = "METHOD", value_parser = one_of::<Method>(), hide_possible_values = true, help_heading = "Search")]
    then: Option<Method>,
    #[command(flatten)]
    output: OutputFlag,
    /// Also print each iteration's design, variances and matrices
    #[arg(long, help_heading = "Output")]
    detail: bool,
    #[command(flatten)]
    save: SaveFlags,
}

pub fn execute(arguments: Arguments) -> Result<Outcome> {
    let (format, save) = (arguments.output.format, arguments.save.path()?);
    let (analysis, options) = load(&arguments.file, &arguments.input, arguments.search)?;
    let method = options.setup.method.unwrap_or_else(|| Goal::of(&analysis.problem).default_method());
    let solved = prepare(&options, &analysis).and_then(|(study, setup)| {
        console::with_progress(|progress| {
            let mut session = Session::of(setup.best_of(&study, options.starts, progress)?);
            if let Some(method) = arguments.then {
                let next =
                    Setup::of(session.run(), setup.seed).carrying_on(session.run(), method, progress)?;
                session.add(next.complete(&study, 0, progress)?, Some(session.best_place()));
            }
            Ok(session)
        })
    });
    let session = solved.or_else(|error| {
        let status = match error {
            Error::Infeasible(_) => Status::Infeasible,
            Error::Singular(_) => Status::Singular,
            Error::Numerical(_) => Status::Stalled,
            _ => return Err(error),
        };
        if format == Output::Json {
            console::print(&json::to_string(&json::Run::unstarted(&analysis, method, status)))?;
        }
        Err(error)
    })?;

    console::print(&console::with_progress(|progress| {
        render(session.run(), format, arguments.detail, progress, |_| {})
    })?)?;
    save.map(|path| session.save(path)).transpose()?;
    Ok(outcome(session.run()))
}

/// Reads and solves a problem, and gives the options with an example's own filled in.
pub fn load(
    file: &std::path::Path,
    input: &InputFlag,
    search: SearchFlags,
) -> Result<(Arc<Analysis>, Options)> {
    let options = search.apply()?;
    let source = Input::read(file)?;
    let mut file = source.problem(input.input_format)?;
    console::warn(&file.warnings);
    let options = options.of_file(&mut file, source.example)?;
    Ok((Analysis::new(file.problem)?, options))
}

pub fn prepare(options: &Options, analysis: &Arc<Analysis>) -> Result<(Arc<Study>, Setup)> {
    let mut warnings = Vec::new();
    let prepared = options.prepare(analysis.clone(), &mut warnings);
    console::warn(&warnings);
    prepared
}

pub fn render(
    run: &Run,
    format: Output,
    detail: bool,
    progress: &Progress,
    amend: impl FnOnce(&mut json::Run),
) -> Result<String> {
    Ok(match format {
        Output::Table => report::to_text(run, detail, progress)?,
        Output::Csv => report::history(run, Points::Spread).to_csv(),
        Output::Json => {
            let mut report = json::Run::of(run, detail, progress)?;
            amend(&mut report);
            json::to_string(&report)
        }
    })
}

/// Says why there is no result, if there is none.
pub fn outcome(run: &Run) -> Outcome {
    if run.best().is_some() {
        return Outcome::Result;
    }
    let reason = run.study.analysis.obstacle();
    console::say("no result", &reason.unwrap_or_else(|| "no point reached is inside the region".into()));
    Outcome::NoResult
}
