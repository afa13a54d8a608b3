//! The tree of runs, the place in it where the user stands, the stored types, and replay.

mod bench;
mod file;
mod point_list;
mod restore;
mod shelf;
mod store;
mod stored;
#[cfg(test)]
mod tests;
mod tree;
mod verify;
mod why;

pub use bench::Bench;
pub use file::{looks_like_session, write_atomically};
pub use shelf::{Journal, Shelf};
pub use tree::{Node, Place, Session};
pub use why::{Passage, Topic};
