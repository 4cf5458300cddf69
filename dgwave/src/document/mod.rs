//! TOML as users write it: repaired, overridden by `--set`, read into tables and written back.

mod de;
mod de_error;
pub(crate) mod either;
mod overrides;
mod repair;
mod tree;
mod write;

pub(crate) use de::Reader;
pub(crate) use tree::Document;
