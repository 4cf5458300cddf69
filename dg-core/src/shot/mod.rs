//! Sources and receivers, and the windows of time that follow from them.

pub(crate) mod delta;
pub(crate) mod description;
pub(crate) mod horizon;
pub(crate) mod points;
pub(crate) mod receiver;
pub(crate) mod source;
pub(crate) mod spread;
pub(crate) mod windows;
