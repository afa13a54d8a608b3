//! The tree of runs, the place in it where the user stands, the stored types, and replay.

mod bench;
mod file;
mod restore;
mod store;
mod stored;
mod tree;
mod verify;

pub use bench::Bench;
pub use file::{looks_like_session, write_atomically};
pub use tree::{Node, Place, Session};
