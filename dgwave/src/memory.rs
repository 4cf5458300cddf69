//! The memory that a run has taken.

use std::fs;

/// The most memory that this process has held, where the system tells.
pub(crate) fn peak() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?
        .split_whitespace()
        .next()?;
    Some(1024 * kibibytes.parse::<u64>().ok()?)
}
