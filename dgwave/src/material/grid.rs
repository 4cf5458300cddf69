//! A material's number given as samples on a regular grid.

use std::any::TypeId;
use std::array::from_fn;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use dg_io::read::{Array, Tomography, TraceOrder};
use schemars::JsonSchema;
use serde::Deserialize;

use crate::error::{Key, excerpt};
use crate::units::{Density, Kind, Length, Modulus, Quantity, Ratio, Speed, UnitOf, rounded};
use crate::{Context, InputError, Point};

/// Samples on a regular grid: linear between them, and constant beyond the edges.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, bound = "K: Kind")]
#[schemars(bound = "K: Kind", rename = "Grid", inline)]
pub(super) struct GridTable<K> {
    /// Raw little-endian f32, .npy, SEG-Y or text. The last index runs fastest.
    file: PathBuf,
    /// The number of samples along each axis; optional where the file has it.
    shape: Option<Vec<usize>>,
    /// The position of the first sample.
    origin: Vec<Quantity<Length>>,
    /// The step along each axis; negative for z if the samples run downwards.
    spacing: Vec<Quantity<Length>>,
    /// The order of the axes in the file, shape, origin and spacing, such as "zx"; "xz" or "xyz" by default.
    axes: Option<String>,
    /// The samples' unit; SI by default.
    unit: Option<UnitOf<K>>,
    /// Multiplies every sample, as to take vs from a file of vp.
    scale: Option<Quantity<Ratio>>,
    /// What places the traces of a SEG-Y cube.
    placement: Option<Placement>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Placement {
    /// Their inline numbers rise along the first axis, and their crossline numbers along the second.
    Lines,
    /// Their order in the file.
    Traces,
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
    /// Those along x, y and z, from lists in the file's `order`.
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

pub(crate) struct Grid {
    pub path: PathBuf,
    /// The key that it is the value of.
    pub key: Key,
    pub must_be_positive: bool,
    axes: [Axis; 3],
    /// Which of x, y and z each of the file's axes is.
    order: Vec<usize>,
    values: Vec<f32>,
    to_si: f64,
}

/// A sample counts as on an edge within this many steps of it.
const SLACK: f64 = 1e-6;

impl<K: Kind> GridTable<K> {
    pub fn load(&self, must_be_positive: bool, context: &Context<'_>) -> Result<Grid, InputError> {
        let dimension = context.dimension();
        let order = self.order(&context.at("axes"))?;
        context.at("origin").vector(&self.origin)?;
        context.at("spacing").vector(&self.spacing)?;
        if self.spacing.iter().any(|step| step.si().abs() < 1e-30) {
            return Err(context
                .at("spacing")
                .error("a spacing is zero")
                .with_remedy("give the step between samples along each axis"));
        }
        if let Some(shape) = self.shape.as_ref().filter(|shape| shape.len() != dimension) {
            let error = context.at("shape").error(format!(
                "the model is {dimension}D, but this list has {} entries",
                shape.len()
            ));
            return Err(error.with_remedy(
                "give one count for each axis; a count of 1 makes the value constant along it",
            ));
        }
        let (array, path) = self.read(&order, context)?;
        context.at("shape").fill(&array.shape);
        let si =
            |lengths: &[Quantity<Length>]| Vec::from_iter(lengths.iter().map(|length| length.si()));
        let grid = Grid {
            path,
            key: context.key().clone(),
            must_be_positive,
            axes: Axis::all(&order, &array.shape, &si(&self.origin), &si(&self.spacing)),
            order,
            values: array.values,
            to_si: self.unit.map_or(1.0, UnitOf::si) * self.scale.map_or(1.0, Quantity::si),
        };
        self.check_unit(&grid, context)?;
        Ok(grid)
    }

    fn read(&self, order: &[usize], context: &Context<'_>) -> Result<(Array, PathBuf), InputError> {
        let file = context.at("file");
        let read = |parse: fn(&[u8], usize, Option<&[usize]>) -> _| {
            file.read(&self.file, |bytes| {
                parse(bytes, context.dimension(), self.shape.as_deref())
            })
        };
        let extension = self
            .file
            .extension()
            .unwrap_or_default()
            .to_ascii_lowercase();
        let (array, path): (Array, _) = match self.placement {
            Some(Placement::Traces) => return read(Array::parse_segy_unsorted),
            None if extension != "sgy" && extension != "segy" => read(Array::parse)?,
            _ => read(Array::parse_segy)?,
        };
        // A case that turns or mirrors the horizontal axes may be describing the file's order itself.
        let describes_order =
            !order.is_sorted() || self.spacing.iter().take(2).any(|step| step.si() < 0.0);
        match (array.trace_order, self.placement) {
            (TraceOrder::Sorted, None) if describes_order => {
                file.warn("the traces are not in the order of their line numbers, and axes or spacing are taken to describe the file's order; placement = \"traces\" confirms that, and \"lines\" goes by the numbers");
                return read(Array::parse_segy_unsorted);
            }
            (TraceOrder::Sorted, None) => file.warn(
                "the traces are not in the order of their line numbers, and are placed by those: inlines rise along x, and crosslines along y; placement = \"lines\" confirms that, and \"traces\" keeps the file's order",
            ),
            (TraceOrder::Unsorted, None) => file.warn(
                "the traces' inline and crossline numbers do not fit this shape, so the traces are taken as they come; placement = \"traces\" confirms that",
            ),
            (TraceOrder::Unsorted, Some(_)) => {
                let error = context.at("shape").error("the traces' inline and crossline numbers do not fit this shape");
                return Err(error.with_remedy("leave the shape out, or give placement = \"traces\""));
            }
            _ => {}
        }
        Ok((array, path))
    }

    fn order(&self, context: &Context<'_>) -> Result<Vec<usize>, InputError> {
        let usual = if context.dimension() == 2 {
            "xz"
        } else {
            "xyz"
        };
        let typed = self.axes.as_deref().unwrap_or(usual).to_lowercase();
        if typed.len() != usual.len() || !usual.chars().all(|axis| typed.contains(axis)) {
            let error = context.error(format!("`{}` is not an order of the axes", excerpt(&typed)));
            return Err(error.with_remedy(format!(
                "give each letter of \"{usual}\" once, with the axis that runs fastest last"
            )));
        }
        Ok(typed
            .bytes()
            .map(|letter| usize::from(letter - b'x'))
            .collect())
    }

    /// Refuses numbers that make sense only in another unit.
    fn check_unit(&self, grid: &Grid, context: &Context<'_>) -> Result<(), InputError> {
        let finite = || grid.values.iter().filter(|value| value.is_finite());
        let greatest = f64::from(finite().fold(0.0, |a: f32, &b| a.max(b))) * grid.to_si;
        let least = f64::from(
            finite()
                .filter(|&&value| value > 0.0)
                .fold(f32::MAX, |a, &b| a.min(b)),
        ) * grid.to_si;
        let (floor, ceiling, si, usual) = match TypeId::of::<K>() {
            kind if kind == TypeId::of::<Speed>() => (20.0, 1e5, "m/s", "km/s"),
            kind if kind == TypeId::of::<Density>() => (25.0, 1e5, "kg/m3", "g/cm3"),
            kind if kind == TypeId::of::<Modulus>() => (2e3, 1e14, "Pa", "GPa"),
            _ => return Ok(()),
        };
        let file = grid.path.display();
        if self.unit.is_none() && greatest > 0.0 && greatest < floor {
            let message = format!(
                "the greatest sample of {file} is {} {si}, which looks like {usual} read as {si}",
                rounded(greatest)
            );
            return Err(context.error(message).with_remedy(format!(
                "add unit = \"{usual}\"; or unit = \"{si}\" if that is meant"
            )));
        }
        if self.unit.is_some_and(|unit| unit.si() > 1.0) && greatest > 0.0 && least > ceiling {
            let message = format!(
                "the least sample of {file} is {} {si}, which looks like {si} read as {usual}",
                rounded(least)
            );
            return Err(context
                .at("unit")
                .error(message)
                .with_remedy("remove the unit"));
        }
        Ok(())
    }
}

impl Grid {
    /// One for each column of a tomography file.
    pub fn of_columns(file: Tomography, path: &Path, key: &Key) -> Vec<Self> {
        let order = if file.shape.len() == 2 {
            vec![0, 2]
        } else {
            vec![0, 1, 2]
        };
        let axes = Axis::all(&order, &file.shape, &file.origin, &file.spacing);
        let grid = |values| Self {
            path: path.into(),
            key: key.clone(),
            must_be_positive: false,
            axes,
            order: order.clone(),
            values,
            to_si: 1.0,
        };
        file.columns.into_iter().map(grid).collect()
    }

    /// The value in SI. Where neighbouring samples are equal it is exactly theirs.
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
    pub fn uniform(&self) -> Option<f64> {
        let first = self.values[0];
        (first.is_finite() && self.values.iter().all(|&value| value == first))
            .then(|| self.to_si * f64::from(first))
    }

    /// Whether a point lies between the edges. An axis with one sample has none.
    pub fn covers(&self, point: Point) -> bool {
        self.axes.iter().zip(point).all(|(axis, x)| {
            axis.count == 1 || (-SLACK..=axis.last() + SLACK).contains(&axis.steps(x))
        })
    }

    /// The positions of the first sample and the last.
    pub fn corners(&self) -> [Point; 2] {
        [[0; 3], self.axes.map(|axis| axis.count - 1)].map(|index| self.sample(index).0)
    }

    /// The indices along x, y and z of the samples that have weight between two corners.
    pub fn window(&self, min: Point, max: Point) -> [RangeInclusive<usize>; 3] {
        from_fn(|i| {
            let [a, b] =
                [min[i], max[i]].map(|x| self.axes[i].steps(x).clamp(0.0, self.axes[i].last()));
            (a.min(b) + SLACK).floor() as usize..=(a.max(b) - SLACK).ceil() as usize
        })
    }

    /// A sample's position, and its value in SI.
    pub fn sample(&self, index: [usize; 3]) -> (Point, f64) {
        let offset: usize = (0..3).map(|i| index[i] * self.axes[i].stride).sum();
        let position = from_fn(|i| self.axes[i].origin + index[i] as f64 * self.axes[i].spacing);
        (position, self.to_si * f64::from(self.values[offset]))
    }

    /// The indices of the sample nearest to a point, in the file's order.
    pub fn index_in_file(&self, point: Point) -> Vec<usize> {
        let nearest = |&i: &usize| {
            self.axes[i]
                .steps(point[i])
                .clamp(0.0, self.axes[i].last())
                .round() as usize
        };
        self.order.iter().map(nearest).collect()
    }
}
