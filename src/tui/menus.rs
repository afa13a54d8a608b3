//! The lists that the user chooses from.

use super::{
    commands::Command,
    dialog::{Item, Menu},
};
use crate::{
    base::{choice::Choice, text},
    design::StartKind,
    formats::{Example, comparison},
    search::{Entry, Goal, Rules},
    session::Bench,
};

pub fn start() -> Menu {
    let examples = Example::all()
        .iter()
        .map(|example| Item::new(&example.name, &example.about, Command::Open(example.name.clone())));
    let file = Item::new("a file…", "Open a problem or a saved session", Command::AskWhatToOpen);
    Menu::new("Choose a problem", examples.chain([file]).collect())
}

pub fn methods(bench: &Bench) -> Menu {
    let methods: Vec<_> = Goal::of(bench.study().problem()).methods().collect();
    let items = methods.iter().map(|&method| Item {
        other: Some(Command::CarryOn(method)),
        ..Item::new(method.label(), method.about(), Command::UseMethod(method))
    });
    let cursor = methods.iter().position(|&method| method == bench.run().plan.method).unwrap_or(0);
    Menu {
        cursor,
        verb: "from the start",
        other_key: Some(('b', "from the best point")),
        ..Menu::new("Method", items.collect())
    }
}

pub fn starts() -> Menu {
    let typed = Item::new("type it…", "Points, or a table file", Command::AskForStart);
    let generated =
        StartKind::ALL.iter().map(|&kind| Item::new(kind.label(), kind.about(), Command::Restart(kind)));
    let same =
        Item::new("the same", "This run's own start, with the rules now in force", Command::RestartAsBefore);
    Menu::new("Starting design", [typed].into_iter().chain(generated).chain([same]).collect())
}

pub fn comparisons() -> Menu {
    let item =
        |label, about, starts, rule_pairs| Item::new(label, about, Command::Compare { starts, rule_pairs });
    let items = vec![
        item("methods", "From this run's design and 9 more", 10, false),
        item("methods, one start", "From this run's design alone", 1, false),
        item("methods, many starts", "From this run's design and 199 more", 200, false),
        item("methods and rules", "Every pair of rules too, from 10 designs", 10, true),
    ];
    Menu::new("Compare", items)
}

pub fn standings(entries: &[Entry], starts: usize) -> Menu {
    let mut table = comparison::table(entries);
    // The gaps say the same in less room, where there are any.
    let has_gaps =
        entries.iter().any(|entry| entry.standing.as_ref().is_ok_and(|standing| standing.best_gap.is_some()));
    let has_rule_pairs = entries.windows(2).any(|pair| pair[0].method == pair[1].method);
    table.retain_columns(|name| match name {
        "best" => !has_gaps,
        "delete" | "add" => has_rule_pairs,
        "method" | "status" => !has_rule_pairs,
        _ => true,
    });
    let text = table.without_empty_columns().to_text();
    let item = |(entry, line): (&Entry, &str)| {
        let command = entry.standing.as_ref().map_or(Command::UseMethod(entry.method), |standing| {
            Command::Rerun(standing.setup.clone().into(), standing.attempt)
        });
        let name = if has_rule_pairs && entry.rules == Rules::default() { entry.method.name() } else { "" };
        Item::new(&format!("{name}{}", line.get(name.len()..).unwrap_or_default()), "", command)
    };
    let items = entries.iter().zip(text.lines().skip(1)).map(item).collect();
    let title = format!("Compared from {}", text::count(starts, "start"));
    Menu {
        heading: text.lines().next().map(String::from),
        verb: "open its best run",
        ..Menu::new(&title, items)
    }
}
