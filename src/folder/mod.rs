//! Generated folders: writing one whole or not at all, and finding the core in one.

pub(crate) mod find;
pub(crate) mod hash;
pub(crate) mod scratch;
mod write;

pub(crate) use find::options_in;
pub(crate) use write::write_folder;
