//! A material's number given as a file of samples.

use std::any::TypeId;
use std::path::{Path, PathBuf};

use dg_io::read::{Array, TraceOrder};
use dg_seismic::Grid;
use dg_seismic::stages::{excerpt, rounded};
use schemars::JsonSchema;
use serde::Deserialize;

use crate::InputError;
use crate::case::context::Context;
use crate::units::{Density, Kind, Length, Modulus, Quantity, Ratio, Speed, UnitOf};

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

impl<K: Kind> GridTable<K> {
    /// The grid, and the path of its file.
    pub fn load(&self, context: &Context<'_>) -> Result<(Grid, PathBuf), InputError> {
        let dimension = context.dimension();
        let order = self.order(&context.at("axes"))?;
        context.at("origin").vector(&self.origin)?;
        context.at("spacing").vector(&self.spacing)?;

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
        let to_si = self.unit.map_or(1.0, UnitOf::si) * self.scale.map_or(1.0, Quantity::si);
        self.check_unit(&array.values, to_si, &path, context)?;
        let (origin, spacing) = (si(&self.origin), si(&self.spacing));
        let grid = Grid::with_axes(
            order,
            &origin,
            &spacing,
            &array.shape,
            array.values,
            to_si,
            context.log(),
        )?;
        Ok((grid, path))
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
    fn check_unit(
        &self,
        values: &[f32],
        to_si: f64,
        path: &Path,
        context: &Context<'_>,
    ) -> Result<(), InputError> {
        let finite = || values.iter().filter(|value| value.is_finite());
        let greatest = f64::from(finite().fold(0.0, |a: f32, &b| a.max(b))) * to_si;
        let least = f64::from(
            finite()
                .filter(|&&value| value > 0.0)
                .fold(f32::MAX, |a, &b| a.min(b)),
        ) * to_si;
        let (floor, ceiling, si, usual) = match TypeId::of::<K>() {
            kind if kind == TypeId::of::<Speed>() => (20.0, 1e5, "m/s", "km/s"),
            kind if kind == TypeId::of::<Density>() => (25.0, 1e5, "kg/m3", "g/cm3"),
            kind if kind == TypeId::of::<Modulus>() => (2e3, 1e14, "Pa", "GPa"),
            _ => return Ok(()),
        };
        let file = path.display();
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
