//! `inflow export`.

use std::path::PathBuf;

use clap::Args;

use super::{
    Outcome, console,
    flags::{InputFlag, SearchFlags, count_up_to, one_of},
    run,
};
use crate::{
    base::error::{Result, invalid},
    formats::{
        Input, Opened,
        export::{Form, Subject, export},
        picture::usual_axes,
    },
    problem::Analysis,
    session::{Bench, Place, Session},
};

#[derive(Args)]
pub struct Arguments {
    /// What to write to standard output
    #[arg(value_parser = one_of::<Subject>())]
    subject: Subject,
    /// A session; or a problem file or example, which is run to its stop first
    file: PathBuf,
    /// The form [default: csv for a table]
    #[arg(long, value_parser = one_of::<Form>())]
    format: Option<Form>,
    /// The iteration whose design or plot is wanted [default: where the session stands]
    #[arg(long, value_name = "N", value_parser = count_up_to(u64::MAX))]
    iteration: Option<usize>,
    /// The plot's two variables, as in x1,x3
    #[arg(long, value_name = "ACROSS,UP")]
    axes: Option<String>,
    #[command(flatten)]
    input: InputFlag,
    #[command(flatten)]
    search: SearchFlags,
}

pub fn execute(arguments: Arguments) -> Result<Outcome> {
    let (options, input) = (arguments.search.apply()?, Input::read(&arguments.file)?);
    let text = console::with_progress(|progress| {
        let session = match input.open(arguments.input.input_format, progress)? {
            Opened::Session(session, warnings) => {
                console::warn(&warnings);
                session
            }
            Opened::Problem(mut file) => {
                console::warn(&file.warnings);
                let options = options.of_file(&mut file, input.example)?;
                let (study, setup) = run::prepare(&options, &Analysis::new(file.problem)?)?;
                Session::of(setup.best_of(&study, options.starts, progress)?)
            }
        };
        let mut bench = Bench::open(session, progress)?;
        if let Some(number) = arguments.iteration {
            bench.go_to(Place { iteration: number - 1, ..bench.session.place }, progress)?;
        }
        let analysis = &bench.study().analysis;
        let axes = arguments
            .axes
            .as_deref()
            .map_or_else(|| Ok(usual_axes(analysis)), |names| named_axes(analysis, names))?;
        export(
            &bench,
            arguments.subject,
            arguments.format.unwrap_or(arguments.subject.forms()[0]),
            axes,
            None,
            progress,
        )
    })?;
    console::print(&text)?;
    Ok(Outcome::Result)
}

/// A name may hold a comma itself, so each comma is tried.
fn named_axes(analysis: &Analysis, names: &str) -> Result<[usize; 2]> {
    let position = |name: &str| analysis.problem.position(name.trim());
    match names
        .match_indices(',')
        .find_map(|(at, _)| Some([position(&names[..at])?, position(&names[at + 1..])?]))
    {
        Some(axes) if axes[0] != axes[1] => Ok(axes),
        _ => invalid!("--axes needs two of the problem's variables, with a comma between them"),
    }
}
