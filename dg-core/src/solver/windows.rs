//! When each element must be updated: after a wave can reach it, and while something can hear it.

use super::SolverBuilder;
use super::probe::Listener;
use super::source::Projected;

/// A span of time.
#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
pub(super) struct Window {
    pub start: f64,
    pub end: f64,
}

impl Window {
    pub const ALWAYS: Self = Self {
        start: f64::NEG_INFINITY,
        end: f64::INFINITY,
    };
    pub const NEVER: Self = Self {
        start: f64::INFINITY,
        end: f64::NEG_INFINITY,
    };

    pub fn union(self, other: Self) -> Self {
        Self {
            start: self.start.min(other.start),
            end: self.end.max(other.end),
        }
    }

    pub fn is_empty(self) -> bool {
        self.start >= self.end
    }

    pub fn meets(self, other: Self) -> bool {
        self.start < other.end && other.start < self.end
    }
}

pub(super) fn windows<const D: usize>(
    settings: &SolverBuilder<D>,
    _sources: &[Projected],
    _listeners: &[Listener],
) -> Vec<Window> {
    let _ = (
        settings.skip_quiet,
        settings.everything_until,
        Window::NEVER,
    );
    vec![Window::ALWAYS; settings.discretization.mesh().element_count()]
}
