//! `inflow design`.

use std::{
    path::PathBuf,
    time::{Duration, Instant},
};

use clap::Args;

use super::{
    Outcome, console,
    flags::{InputFlag, Output, OutputFlag, SaveFlags, SearchFlags},
    run,
};
use crate::{
    base::error::{Result, invalid},
    formats::{Input, run_sheet::RunSheet},
    problem::Analysis,
    search::{Method, Setup},
    session::Session,
};

#[derive(Args)]
pub struct Arguments {
    /// A region (a problem file that needs no objective), a table of candidates, or an example's name
    file: PathBuf,
    /// Stop the search after this long; the design then depends on the machine's speed
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    input: InputFlag,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    save: SaveFlags,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("it is not a number of seconds")
}

pub fn execute(arguments: Arguments) -> Result<Outcome> {
    let deadline = arguments.time_limit.and_then(|limit| Instant::now().checked_add(limit));
    let (save, options, input) =
        (arguments.save.path()?, arguments.search.apply()?, Input::read(&arguments.file)?);
    let mut file = input.problem(arguments.input.input_format)?;
    let has_objective = file.problem.objective.take().is_some();
    console::warn(&file.warnings);
    let example = input.example.filter(|_| !has_objective);
    if has_objective {
        console::say("warning", "the objective is ignored: only the region matters to an experiment");
    }
    let options = options.of_file(&mut file, example)?;
    let (study, setup) = run::prepare(&options, &Analysis::new(file.problem)?)?;
    let setup = Setup { method: setup.method.or(Some(Method::Auto)), deadline, ..setup };
    let (run, printed) = console::with_progress(|progress| {
        let run = setup.best_of(&study, options.starts, progress)?;
        let stepper = run.stepper_at(run.iterations.len() - 1, progress)?;
        let Some(design) = stepper.design() else { invalid!("{} builds no design", run.plan.method) };
        let sheet = RunSheet::new(&study, design, setup.seed);
        let printed = match arguments.output.format {
            Output::Json => sheet.to_json(&sheet.assess(deadline, progress)?),
            Output::Csv => sheet.table().to_csv(),
            Output::Table => {
                format!("{}\n{}", sheet.table().to_text(), sheet.summary(&sheet.assess(deadline, progress)?))
            }
        };
        Ok((run, printed))
    })?;
    console::print(&printed)?;
    save.map(|path| Session::of(run).save(path)).transpose()?;
    Ok(Outcome::Result)
}
