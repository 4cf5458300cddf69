//! Where, and until when, a run that skips quiet elements has the right field.

use std::sync::Arc;

use crate::Discretization;

#[derive(Clone)]
pub(crate) struct Horizon {
    /// No step may start after this time.
    pub end: f64,
    /// A step that starts before this time leaves out nothing that a wave has reached.
    pub complete_before: f64,
    /// The field is right everywhere up to this time.
    pub everywhere: f64,
    /// The same for each element of this rank's mesh; empty if nothing is left out.
    pub of_element: Arc<[f32]>,
    /// The elements in which receivers lie, by their numbers in the whole mesh, in order.
    pub probed: Arc<[usize]>,
}

impl Horizon {
    /// The field is right everywhere up to `end`, and unknown after it.
    pub fn until(end: f64) -> Self {
        Self {
            end,
            complete_before: f64::INFINITY,
            everywhere: f64::INFINITY,
            of_element: Arc::new([]),
            probed: Arc::new([]),
        }
    }

    /// What is right at the end of a step.
    pub fn after_step(&self, start: f64, end: f64) -> Known<'_> {
        if start < self.complete_before || end <= self.everywhere {
            Known::All
        } else {
            Known::Some(self, end)
        }
    }
}

/// The elements whose field is right.
#[derive(Clone, Copy)]
pub(crate) enum Known<'a> {
    All,
    /// Those within the horizon at this time.
    Some(&'a Horizon, f64),
    None,
}

impl Known<'_> {
    pub fn is_all(self) -> bool {
        matches!(self, Self::All)
    }

    /// Whether the element with this number in the whole mesh is among them. Of another rank's part of
    /// a box, only the receivers' elements are known to be.
    pub fn has<const D: usize>(self, discretization: &Discretization<D>, number: usize) -> bool {
        let Self::Some(horizon, time) = self else {
            return self.is_all();
        };
        let own = discretization.mesh().numbered(number);
        horizon.probed.binary_search(&number).is_ok()
            || own.is_some_and(|e| discretization.owns(e) && time <= horizon.of_element[e].into())
    }
}
