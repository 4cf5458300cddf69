//! One run's fields in the kernel's layout, and the stages that advance them.

pub(crate) mod blocks;
pub(crate) mod encoding;
pub(crate) mod exchange;
pub(crate) mod forcing;
pub(crate) mod interface;
pub(crate) mod recorder;
pub(crate) mod seam;
pub(crate) mod start;
pub(crate) mod stepping;
