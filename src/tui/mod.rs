//! The workbench: key → action → state → draw.

mod actions;
mod app;
mod commands;
mod dialog;
mod editor;
mod event_loop;
mod files;
#[cfg(any(test, fuzzing))]
mod headless;
mod insight;
mod keymap;
mod layout;
mod look;
mod menus;
mod mouse;
mod navigation;
mod panes;
mod screen;
mod terminal;
#[cfg(test)]
mod tests;
mod work;

pub use app::App;
pub use event_loop::run;
#[cfg(any(test, fuzzing))]
pub use headless::Headless;
pub use look::Look;
