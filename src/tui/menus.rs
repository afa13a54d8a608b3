//! The lists that the user chooses from.

use super::{
    commands::Command,
    dialog::{Item, Menu},
};
use crate::{base::choice::Choice, design::StartKind, formats::Example, search::Goal, session::Bench};

pub fn start() -> Menu {
    let examples = Example::all()
        .iter()
        .map(|example| Item::new(&example.name, &example.about, Command::Open(example.name.clone())));
    let file = Item::new("a file…", "Open a problem or a saved session", Command::AskWhatToOpen);
    Menu::new("Choose a problem", examples.chain([file]).collect())
}

pub fn methods(bench: &Bench) -> Menu {
    let methods: Vec<_> = Goal::of(bench.study().problem()).methods().collect();
    let items =
        methods.iter().map(|&method| Item::new(method.label(), method.about(), Command::UseMethod(method)));
    let cursor = methods.iter().position(|&method| method == bench.run().plan.method).unwrap_or(0);
    Menu { cursor, ..Menu::new("Method", items.collect()) }
}

pub fn starts() -> Menu {
    let typed = Item::new("type it…", "Points, or a table file", Command::AskForStart);
    let generated =
        StartKind::ALL.iter().map(|&kind| Item::new(kind.label(), kind.about(), Command::Restart(kind)));
    let same =
        Item::new("the same", "This run's own start, with the rules now in force", Command::RestartAsBefore);
    Menu::new("Starting design", [typed].into_iter().chain(generated).chain([same]).collect())
}
