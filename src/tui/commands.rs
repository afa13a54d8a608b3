//! What a choice in a dialog does.

use std::path::PathBuf;

use super::{
    app::App,
    dialog::{Dialog, Prompt},
    menus,
};
use crate::{
    design::StartKind,
    formats::{read_start, write_points},
    search::{Method, Setup, Start, compare},
};

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    AskWhatToOpen,
    /// Asks first if work is unsaved.
    Open(String),
    OpenRegardless(String),
    /// Asks first if another file would be replaced.
    Save(String),
    SaveRegardless(PathBuf),
    UseMethod(Method),
    CarryOn(Method),
    Compare {
        starts: usize,
        rule_pairs: bool,
    },
    /// One run of a comparison, made again.
    Rerun(Box<Setup>, usize),
    Restart(StartKind),
    RestartAsBefore,
    AskForStart,
    RestartFrom(String),
    Quit,
}

impl App {
    pub(super) fn perform(&mut self, command: Command) {
        match command {
            Command::AskWhatToOpen => self.ask_what_to_open(),
            Command::Open(name) => self.unless_unsaved("Open another", Command::OpenRegardless(name)),
            Command::OpenRegardless(name) => self.open(&name),
            Command::Save(name) => self.save_unless_taken(&name),
            Command::SaveRegardless(path) => self.save(path),
            Command::UseMethod(method) => {
                self.change(move |work, progress| work.switch(work.setup().with_method(method), progress))
            }
            Command::CarryOn(method) => self.change(move |work, progress| {
                work.switch(work.setup().carrying_on(work.bench.run(), method)?, progress)
            }),
            Command::Compare { starts, rule_pairs } => {
                let Some((study, setup)) =
                    self.work.as_ref().map(|work| (work.bench.study().clone(), work.setup()))
                else {
                    return;
                };
                let show = move |app: &mut Self, entries: Vec<_>| {
                    app.dialog = Some(Dialog::Menu(menus::standings(&entries, starts)))
                };
                self.start(move |progress| compare(&study, &setup, starts, rule_pairs, progress), show);
            }
            Command::Rerun(setup, attempt) => self.change(move |work, progress| {
                work.bench.adopt(setup.begin(work.bench.study(), attempt, progress)?, None, progress)?;
                work.bench.finish(progress)
            }),
            Command::Restart(kind) => self.change(move |work, progress| {
                work.start_kind = kind;
                work.restart(&Setup { start: Start::Generated(kind), ..work.setup() }, progress)
            }),
            Command::RestartAsBefore => self.change(|work, progress| work.restart(&work.setup(), progress)),
            Command::AskForStart => {
                let start =
                    self.work.as_ref().map(|work| work.bench.run().plan.start.as_slice()).unwrap_or_default();
                let is_short = start.iter().map(|member| member.point.len()).sum::<usize>() <= 60;
                let suggestion = if is_short { write_points(start, "; ") } else { String::new() };
                self.dialog = Some(Dialog::Prompt(Prompt::new(
                    "Starting design",
                    "Points such as 1,2; 3,1/2, or a table file",
                    suggestion,
                    Command::RestartFrom,
                )));
            }
            Command::RestartFrom(text) => self.change(move |work, progress| {
                let start = read_start(&text, work.bench.study().problem(), &mut Vec::new())?;
                work.restart(&Setup { start, ..work.setup() }, progress)
            }),
            Command::Quit => self.exit = Some(Ok(())),
        }
    }
}
