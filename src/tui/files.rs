//! Opening and saving.

use std::path::PathBuf;

use super::{
    app::App,
    commands::Command,
    dialog::{Dialog, Prompt},
    navigation::View,
    work::Work,
};
use crate::{
    base::error::invalid,
    formats::{Input, Opened, Options, Warnings},
    session::Session,
};

/// A path as a shell would take it: without the quotes of a dragged file, and with `~` for home.
pub fn typed_path(typed: &str) -> PathBuf {
    let typed = typed.trim().trim_matches(['"', '\'']);
    match (typed.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => typed.into(),
    }
}

impl App {
    /// Shows what the command line named.
    pub fn take_up(&mut self, input: Input, opened: Opened) {
        let options = self.options.clone();
        self.dialog = None;
        self.start(move |progress| Work::open(&input, opened, options, progress), Self::show_opened);
    }

    pub(super) fn ask_what_to_open(&mut self) {
        let suggestion =
            self.work.as_ref().and_then(|work| work.path.as_ref()).map(|path| path.display().to_string());
        self.dialog = Some(Dialog::Prompt(Prompt::new(
            "Open",
            "A problem file, a session, or an example's name",
            suggestion.unwrap_or_default(),
            Command::Open,
        )));
    }

    pub(super) fn open(&mut self, name: &str) {
        let (path, options) = (typed_path(name), self.options.clone());
        if matches!(self.dialog, Some(Dialog::Confirm { .. })) {
            self.close_dialog();
        }
        let open = move |progress: &_| {
            if path.as_os_str() == "-" {
                invalid!("standard input is the keyboard here; give a file's name");
            }
            let input = Input::read(&path)?;
            Work::open(&input, input.open(None, progress)?, options, progress)
        };
        self.start(open, Self::show_opened);
    }

    fn show_opened(&mut self, (work, warnings): (Work, Warnings)) {
        self.options = Options::default();
        self.view = View::default();
        self.show(work);
        if !warnings.is_empty() {
            self.tell(format!("Note: {}.", warnings.join("; ")));
        }
    }

    pub(super) fn ask_where_to_save(&mut self) {
        let Some(work) = &self.work else { return };
        let path = self.suggested_path.as_ref().or(work.path.as_ref());
        let suggestion = path.map_or_else(
            || format!("{}.ron", work.bench.study().problem().name),
            |path| path.display().to_string(),
        );
        self.dialog =
            Some(Dialog::Prompt(Prompt::new("Save", "The session's file", suggestion, Command::Save)));
    }

    pub(super) fn save_unless_taken(&mut self, name: &str) {
        let path = typed_path(name);
        let is_own = self.work.as_ref().is_some_and(|work| work.path.as_ref() == Some(&path));
        let is_taken = if is_own {
            Session::would_destroy(&path)
        } else {
            path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0)
        };
        if is_taken {
            self.dialog = Some(Dialog::Confirm {
                question: format!("{} exists. Replace it?", path.display()),
                command: Command::SaveRegardless(path),
            });
        } else {
            self.save(path);
        }
    }

    pub(super) fn save(&mut self, path: PathBuf) {
        let Some(mut work) = self.work.clone() else { return };
        self.close_dialog();
        let message = format!("Saved to {}.", path.display());
        let save = move |_: &_| {
            work.bench.session.save(&path)?;
            (work.saved, work.path) = (work.bench.revision, Some(path));
            Ok(work)
        };
        self.start(save, |app, work| {
            (app.work, app.suggested_path) = (Some(work), None);
            app.tell(message);
        });
    }
}
