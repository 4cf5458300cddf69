//! The strata that a box is meshed in: its layers, cut where their material jumps, and each one's element size.

use std::collections::BTreeMap;

use dg_mesh::Surface;

use super::absorbing::AbsorbingPlan;
use super::layered_box::{Fineness, LayeredBox};
use super::layers::{Horizon, Layer};
use super::resolution::{GUIDED_FREQUENCY, TOO_LARGE, WET, for_guided_waves, three_digits};
use super::sizing::Sizing;
use crate::diagnostics::text::{rounded, show};
use crate::diagnostics::{Error, Log};
use crate::material::guided::Stack;
use crate::material::jumps::Jump;
use crate::spatial::embed;

/// The levels at which a stratum's speeds are looked at.
const LEVELS: usize = 48;

/// A stratum is cut in two where the elements below can be this many times larger.
const GROWTH: f64 = 1.3;

impl<const D: usize> LayeredBox<D> {
    /// The layers, cut at the discontinuities of their profiles.
    pub(super) fn profile_layers(
        &self,
        sizing: &Sizing<'_, D>,
        log: &Log,
    ) -> Result<Vec<Layer>, Error> {
        let mut layers = Vec::new();
        for layer in &self.layers {
            let traits = &sizing.material(layer.region)?.loaded.traits;
            layers.extend(layer.cut(&traits.discontinuities, log));
        }
        if layers.len() > self.layers.len() {
            log.note(format_args!(
                "the profile's discontinuities make {} layers",
                layers.len()
            ));
        }
        Ok(layers)
    }

    /// Cuts layers at the jumps in their grids, and has the materials keep to their sides of those.
    ///
    /// A jump may run out of its layer only if the mesher lets strata `pinch_out`.
    pub(super) fn cut_at_jumps(
        &self,
        layers: &[Layer],
        sizing: &Sizing<'_, D>,
        pinch_out: bool,
        log: &Log,
    ) -> Result<Vec<Layer>, Error> {
        let bounds = (embed(self.min), embed(self.max));
        let (mut strata, mut followed) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for layer in layers {
            let material = sizing.material(layer.region)?;
            // Across a wider gap, the waves would tell a sharp jump from the grid's own ramp.
            let is_sharp = |jump: &&Jump| {
                jump.is_wet || jump.spacing < 0.25 * jump.speed / sizing.highest_frequency
            };
            let horizon = |jump: &Jump| Horizon::new(jump.surface.clone(), D, bounds, log);
            let mut jumps = (material.loaded.traits.scan.jumps.iter().filter(is_sharp))
                .map(|jump| Ok((horizon(jump)?, jump)))
                .collect::<Result<Vec<_>, Error>>()?;
            jumps.sort_by(|a, b| b.0.mean.total_cmp(&a.0.mean));
            let mut rest = layer.clone();
            for (horizon, jump) in jumps {
                let [[least_above, most_above], [least_below, most_below]] =
                    [(&rest.top, &horizon), (&horizon, &rest.bottom)]
                        .map(|(upper, lower)| gaps::<D>(upper, lower, bounds));
                let mut kept = jump.clone();
                if most_above < jump.spacing {
                    // An interface stands for it already, or it lies outside the layer.
                    kept.surface = rest.top.surface.clone();
                } else if most_below < jump.spacing {
                    kept.surface = rest.bottom.surface.clone();
                } else if pinch_out || least_above.min(least_below) > 0.25 * jump.spacing {
                    describe(jump, &horizon, log);
                    // Those above it clip it anyway. It must not clip the one below.
                    let (own, floor) = (jump.surface.clone(), rest.bottom.surface.clone());
                    let clipped =
                        Surface::from_fn(move |x, y| own.height(x, y).max(floor.height(x, y)));
                    let horizon = match least_below < 0.0 {
                        true => Horizon::new(clipped, D, bounds, log)?,
                        false => horizon,
                    };
                    let top = std::mem::replace(&mut rest.top, horizon.clone());
                    strata.push(Layer {
                        top,
                        bottom: horizon,
                        region: rest.region,
                    });
                } else {
                    continue;
                }
                followed.entry(layer.region).or_default().push(kept);
            }
            strata.push(rest);
        }
        sizing.materials.follow(followed);
        Ok(strata)
    }

    /// Each stratum's given size. `layers` are those before the jumps were cut.
    pub(super) fn given_sizes(
        &self,
        layers: &[Layer],
        strata: &[Layer],
        log: &Log,
    ) -> Result<Vec<f64>, Error> {
        let sizes = match &self.fineness {
            Fineness::Sizes(sizes) => sizes.clone(),
            Fineness::Cells(cells) => {
                let size = |axis: usize| (self.max[axis] - self.min[axis]) / cells[axis] as f64;
                vec![(0..D).map(size).fold(0.0, f64::max)]
            }
            Fineness::Automatic => Vec::new(),
        };
        let by_region = |stratum: &Layer| sizes[stratum.region as usize - 1];
        let by_layer = |stratum: &Layer| {
            let holds = |own: &Layer| {
                own.region == stratum.region && own.bottom.mean <= stratum.bottom.mean
            };
            sizes[layers.iter().position(holds).unwrap_or(layers.len() - 1)]
        };
        match sizes.len() {
            1 => Ok(vec![sizes[0]; strata.len()]),
            count if count == self.layers.len() => Ok(strata.iter().map(by_region).collect()),
            count if count == layers.len() => Ok(strata.iter().map(by_layer).collect()),
            count => Err(log
                .error(format!(
                    "there are {count} sizes for {} layers",
                    layers.len()
                ))
                .with_remedy("give one size, or one for each layer from the top")),
        }
    }

    /// Each stratum's size for body waves at each level, and its factor on those if it lies between reflectors.
    pub(super) fn profiles(
        &self,
        strata: &[Layer],
        sizing: &Sizing<'_, D>,
        absorbing: &AbsorbingPlan<'_, D>,
    ) -> Result<(Vec<Vec<f64>>, Vec<f64>), Error> {
        let profiles = strata.iter().map(|own| self.sizes_by_level(own, sizing));
        let profiles = profiles.collect::<Result<Vec<_>, _>>()?;
        let plain: Vec<f64> = profiles.iter().map(|own| least(own)).collect();
        let factors = match absorbing.mirrors_of_open_box(self.periodic) {
            Some(mirrors) => for_guided_waves(&plain, mirrors),
            None => vec![1.0; strata.len()],
        };
        Ok((profiles, factors))
    }

    /// The strata, cut again where their elements can grow with depth, and the size of each.
    pub(super) fn graded(
        &self,
        strata: &[Layer],
        sizing: &Sizing<'_, D>,
        absorbing: &AbsorbingPlan<'_, D>,
    ) -> Result<(Vec<Layer>, Vec<f64>), Error> {
        let (profiles, factors) = self.profiles(strata, sizing, absorbing)?;
        let (mut graded, mut sizes) = (Vec::new(), Vec::new());
        for (index, (stratum, mut profile)) in strata.iter().zip(profiles).enumerate() {
            profile.iter_mut().for_each(|size| *size *= factors[index]);
            for (end, level) in [0, LEVELS - 1].into_iter().enumerate() {
                let guided = self.guided_size(strata, index, end, sizing);
                // Rayleigh's wave is allowed for already.
                if let Some(size) = guided.filter(|&size| TOO_LARGE * size < profile[level]) {
                    profile[level] = size;
                }
            }
            (profile.iter_mut()).for_each(|size| *size = size.min(self.largest_size()));
            let (mut rest, mut first) = (stratum.clone(), 0);
            for level in 1..LEVELS {
                let (above, below) = (least(&profile[first..level]), least(&profile[level..]));
                let z = height(stratum, level as f64);
                let has_room = rest.top.lowest - z > 0.8 * above
                    && rest.top.mean - z > 1.7 * above
                    && z - rest.bottom.highest > 2.0 * below;
                if has_room && below > GROWTH * above {
                    graded.push(Layer {
                        top: std::mem::replace(&mut rest.top, Horizon::flat(z)),
                        bottom: Horizon::flat(z),
                        region: rest.region,
                    });
                    sizes.push(above);
                    first = level;
                }
            }
            graded.push(rest);
            sizes.push(least(&profile[first..]));
        }
        Ok((graded, sizes.into_iter().map(three_digits).collect()))
    }

    /// Waves longer than the box still need several elements to show the field near the source.
    pub(super) fn largest_size(&self) -> f64 {
        let extents = (0..D).map(|axis| self.max[axis] - self.min[axis]);
        extents.fold(0.0, f64::max) / 8.0
    }

    /// The size for body waves at each level of a stratum. It suits the sides, which the absorbing layer
    /// continues, and most of what lies between. Slower pockets are left to local refinement.
    fn sizes_by_level(&self, stratum: &Layer, sizing: &Sizing<'_, D>) -> Result<Vec<f64>, Error> {
        let material = sizing.material(stratum.region)?;
        let across: usize = if material.varies() { [33, 9][D - 2] } else { 1 };
        let sample = |level: usize, n: usize| {
            let index = |axis: usize| n / across.pow(axis as u32) % across;
            let mut point: [f64; D] = std::array::from_fn(|axis| {
                let share = index(axis) as f64 / (across - 1).max(1) as f64;
                self.min[axis] + share * (self.max[axis] - self.min[axis])
            });
            let [x, y, _] = embed(point);
            let [top, bottom] = [&stratum.top, &stratum.bottom].map(|own| own.surface.height(x, y));
            let mut centre = point;
            centre[D - 1] = 0.5 * (top + bottom);
            point[D - 1] = height(stratum, level as f64 + 0.5).min(top).max(bottom);
            let at_side = (0..D - 1).any(|axis| index(axis) % (across - 1).max(1) == 0);
            let speed = sizing.speed(stratum.region, centre, point)?;
            Ok::<_, Error>((speed, at_side))
        };
        let speed = |level: usize| {
            let all = (0..across.pow(D as u32 - 1)).map(|n| sample(level, n));
            let mut all = all.collect::<Result<Vec<_>, Error>>()?;
            all.sort_by(|a, b| a.0.total_cmp(&b.0));
            let at_side = all.iter().position(|own| own.1).unwrap_or(all.len());
            Ok(all[at_side.min(all.len() / 4)].0)
        };
        let speeds = (0..LEVELS)
            .map(speed)
            .collect::<Result<Vec<f64>, Error>>()?;
        sizing.note_speed(least(&speeds), stratum);
        Ok(speeds.into_iter().map(|own| sizing.size_for(own)).collect())
    }

    /// The size for the slowest wave along the top or the bottom `end` of a stratum, in the middle of the box.
    fn guided_size(
        &self,
        strata: &[Layer],
        index: usize,
        end: usize,
        sizing: &Sizing<'_, D>,
    ) -> Option<f64> {
        let mut point: [f64; D] = std::array::from_fn(|i| 0.5 * (self.min[i] + self.max[i]));
        let [x, y, _] = embed(point);
        let mut plate = |stratum: &Layer| {
            let [top, bottom] = [&stratum.top, &stratum.bottom].map(|own| own.surface.height(x, y));
            point[D - 1] = 0.5 * (top + bottom);
            let speeds = sizing.speeds(stratum.region, point, point);
            Some(((top - bottom).max(0.0), speeds.ok()?))
        };
        let plates: Vec<_> = strata.iter().map(&mut plate).collect::<Option<_>>()?;
        let (own, face) = (plates[index].1, index + end);
        let ends = dg_mesh::side::of_axis::<D>(D - 1);
        let is_free = |end: usize| !self.periodic[D - 1] && sizing.is_free(ends[1 - end]);
        let beyond = (index + 2 * end).checked_sub(1).and_then(|k| plates.get(k));
        if own.is_fluid() || !beyond.map_or(is_free(end), |other| other.1.is_fluid()) {
            return None;
        }
        let (mut stack, frequency) = (
            Stack::default(),
            GUIDED_FREQUENCY * sizing.highest_frequency,
        );
        let upwards = plates[..face].iter().rev().copied().collect();
        for (end, outwards) in [upwards, plates[face..].to_vec()].into_iter().enumerate() {
            let mut left = own.slowest() / frequency;
            for (thickness, speeds) in outwards {
                let kept = Some(thickness.min(left)).filter(|&kept| kept > 0.0);
                stack.plates.extend(kept.map(|kept| (kept, speeds)));
                left -= thickness;
            }
            stack.free[end] = left > 0.0 && is_free(end);
            if end == 0 {
                stack.plates.reverse();
            }
        }
        let speed = stack.slowest(frequency, f64::INFINITY)?;
        let factor = if beyond.is_some() { WET } else { 1.0 };
        Some(factor * sizing.resolution.guided * speed / sizing.highest_frequency)
    }
}

fn least(sizes: &[f64]) -> f64 {
    sizes.iter().copied().fold(f64::INFINITY, f64::min)
}

fn height(stratum: &Layer, level: f64) -> f64 {
    let (top, bottom) = (stratum.top.highest, stratum.bottom.lowest);
    top + (bottom - top) * level / LEVELS as f64
}

/// The least and the greatest height of one surface above another.
pub(super) fn gaps<const D: usize>(
    upper: &Horizon,
    lower: &Horizon,
    bounds: ([f64; 3], [f64; 3]),
) -> [f64; 2] {
    if let (Some(upper), Some(lower)) = (upper.surface.level(), lower.surface.level()) {
        return [upper - lower; 2];
    }
    let gap = |[x, y]: [f64; 2]| upper.surface.height(x, y) - lower.surface.height(x, y);
    let widen = |[least, most]: [f64; 2], gap: f64| [least.min(gap), most.max(gap)];
    (Horizon::places(D, bounds).map(gap)).fold([f64::INFINITY, f64::NEG_INFINITY], widen)
}

fn describe(jump: &Jump, horizon: &Horizon, log: &Log) {
    let place = match horizon.surface.level() {
        Some(z) => format!("at z = {}", rounded(z)),
        None => format!(
            "from z = {} to {}",
            rounded(horizon.lowest),
            rounded(horizon.highest)
        ),
    };
    log.note(format_args!(
        "the grid {} {place}; the mesh follows that as a sharp interface, whose height the samples fix to within {}",
        if jump.is_wet { "goes between a fluid and a solid" } else { "jumps" },
        show(jump.spacing / 2.0, "m"),
    ));
}
