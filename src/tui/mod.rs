//! The workbench: key → action → state → draw.

mod actions;
mod app;
mod commands;
mod dialog;
mod event_loop;
mod files;
mod keymap;
mod layout;
mod look;
mod menus;
mod navigation;
mod panes;
mod screen;
mod terminal;
mod work;

pub use app::App;
pub use event_loop::run;
pub use look::Look;
