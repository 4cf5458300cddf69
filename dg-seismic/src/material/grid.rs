//! A material's number given as samples on a regular grid.

use std::array::from_fn;
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::diagnostics::{Error, Log};
use crate::spatial::Point;

/// Samples on a regular grid: linear between them, and constant beyond the edges. Clones share the samples.
#[derive(Clone)]
pub struct Grid {
    axes: [Axis; 3],
    /// Which of x, y and z each of the array's axes is.
    order: Vec<usize>,
    values: Arc<Vec<f32>>,
    to_si: f64,
}

/// One of x, y and z in a grid. In 2D, y has one sample.
#[derive(Clone, Copy)]
struct Axis {
    origin: f64,
    spacing: f64,
    count: usize,
    stride: usize,
}

impl Axis {
    /// Those along x, y and z, from lists in the array's `order`.
    fn all(order: &[usize], shape: &[usize], origin: &[f64], spacing: &[f64]) -> [Self; 3] {
        let mut axes = [Self {
            origin: 0.0,
            spacing: 1.0,
            count: 1,
            stride: 0,
        }; 3];
        for (i, &axis) in order.iter().enumerate() {
            axes[axis] = Self {
                origin: origin[i],
                spacing: spacing[i],
                count: shape[i],
                stride: shape[i + 1..].iter().product(),
            };
        }
        axes
    }

    /// A coordinate in steps from the first sample.
    fn steps(&self, x: f64) -> f64 {
        (x - self.origin) / self.spacing
    }

    fn last(&self) -> f64 {
        (self.count - 1) as f64
    }
}

/// A sample counts as on an edge within this many steps of it.
const SLACK: f64 = 1e-6;

impl fmt::Debug for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grid")
            .field("corners", &self.corners())
            .finish_non_exhaustive()
    }
}

impl Grid {
    /// A grid along x and z, or x, y and z, whose first sample is at `origin`.
    ///
    /// The last index runs fastest, and its spacing is negative if the samples run downwards.
    /// The values are in SI, and are kept in single precision.
    pub fn new<const D: usize>(
        origin: [f64; D],
        spacing: [f64; D],
        shape: [usize; D],
        values: impl IntoIterator<Item = impl Into<f64>>,
    ) -> Result<Self, Error> {
        const { assert!(D == 2 || D == 3, "a grid has two or three axes") };
        let values = values
            .into_iter()
            .map(|value| value.into() as f32)
            .collect();
        let order = if D == 2 { vec![0, 2] } else { vec![0, 1, 2] };
        Self::with_axes(
            order,
            &origin,
            &spacing,
            &shape,
            values,
            1.0,
            &Log::default(),
        )
    }

    /// The lists follow the array's axes, and `order` tells which of x, y and z each is. `to_si` multiplies the values.
    #[doc(hidden)]
    pub fn with_axes(
        order: Vec<usize>,
        origin: &[f64],
        spacing: &[f64],
        shape: &[usize],
        values: Vec<f32>,
        to_si: f64,
        log: &Log,
    ) -> Result<Self, Error> {
        log.at("origin").finite(origin)?;
        log.at("spacing").finite(spacing)?;
        if spacing.iter().any(|step| step.abs() < 1e-30) {
            let error = log.at("spacing").error("a spacing is zero");
            return Err(error.with_remedy("give the step between samples along each axis"));
        }
        let count = shape
            .iter()
            .try_fold(1usize, |all, &count| all.checked_mul(count));
        if values.is_empty() || count != Some(values.len()) {
            let message = format!(
                "{} values do not make a grid of shape {shape:?}",
                values.len()
            );
            return Err(log
                .at("shape")
                .error(message)
                .with_remedy("give one value for each sample, and at least one"));
        }
        Ok(Self {
            axes: Axis::all(&order, shape, origin, spacing),
            order,
            values: Arc::new(values),
            to_si,
        })
    }

    pub(crate) fn dimension(&self) -> usize {
        self.order.len()
    }

    /// The value in SI. Where neighbouring samples are equal it is exactly theirs.
    #[doc(hidden)]
    pub fn at(&self, point: Point) -> f64 {
        let mut first = 0;
        let cell: [(usize, f64); 3] = from_fn(|i| {
            let axis = &self.axes[i];
            let steps = axis.steps(point[i]).clamp(0.0, axis.last());
            let whole = (steps + 1e-9) as usize;
            first += whole * axis.stride;
            (axis.stride, steps - whole as f64)
        });
        // A neighbour with no weight is never read: it may be past the end, or NaN.
        let blend = |axis: usize, start: usize, below: &dyn Fn(usize) -> f64| match (
            below(start),
            cell[axis],
        ) {
            (near, (stride, weight)) if weight > 1e-9 => {
                near + weight * (below(start + stride) - near)
            }
            (near, _) => near,
        };
        self.to_si
            * blend(0, first, &|i| {
                blend(1, i, &|j| blend(2, j, &|k| f64::from(self.values[k])))
            })
    }

    /// The one value, if all samples have it.
    pub(crate) fn uniform(&self) -> Option<f64> {
        let first = self.values[0];
        (first.is_finite() && self.values.iter().all(|&value| value == first))
            .then(|| self.to_si * f64::from(first))
    }

    /// Whether a point lies between the edges. An axis with one sample has none.
    pub(crate) fn covers(&self, point: Point) -> bool {
        self.axes.iter().zip(point).all(|(axis, x)| {
            axis.count == 1 || (-SLACK..=axis.last() + SLACK).contains(&axis.steps(x))
        })
    }

    /// The positions of the first sample and the last.
    pub(crate) fn corners(&self) -> [Point; 2] {
        [[0; 3], self.axes.map(|axis| axis.count - 1)].map(|index| self.sample(index).0)
    }

    /// The indices along x, y and z of the samples that have weight between two corners.
    pub(crate) fn window(&self, min: Point, max: Point) -> [RangeInclusive<usize>; 3] {
        from_fn(|i| {
            let [a, b] =
                [min[i], max[i]].map(|x| self.axes[i].steps(x).clamp(0.0, self.axes[i].last()));
            (a.min(b) + SLACK).floor() as usize..=(a.max(b) - SLACK).ceil() as usize
        })
    }

    /// A sample's position, and its value in SI.
    pub(crate) fn sample(&self, index: [usize; 3]) -> (Point, f64) {
        let offset: usize = (0..3).map(|i| index[i] * self.axes[i].stride).sum();
        let position = from_fn(|i| self.axes[i].origin + index[i] as f64 * self.axes[i].spacing);
        (position, self.to_si * f64::from(self.values[offset]))
    }

    /// The indices of the sample nearest to a point, in the array's order.
    pub(crate) fn nearest_index(&self, point: Point) -> Vec<usize> {
        let nearest = |&i: &usize| {
            self.axes[i]
                .steps(point[i])
                .clamp(0.0, self.axes[i].last())
                .round() as usize
        };
        self.order.iter().map(nearest).collect()
    }
}
