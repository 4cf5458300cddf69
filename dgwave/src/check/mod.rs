//! `dgwave check`: what a case is, and what it will cost.

mod pace;
mod ranks;
mod report;
mod text;

pub(crate) use report::{Report, report};
