//! The material type `profile`.

use std::path::PathBuf;

use dg_io::read::{Profile, ProfileRow};
use dg_seismic::stages::{Rock, Spatial, rounded, show};
use schemars::JsonSchema;
use serde::Deserialize;

use super::model::MaterialModel;
use super::quality;
use crate::InputError;
use crate::case::context::Context;

/// An isotropic 1D model, with depth measured down from z = 0. A box follows its discontinuities.
/// If it has Qp and Qs, it attenuates unless told otherwise.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct ProfileTable {
    /// A .nd or .tvel file; or a table of depth, vp, vs, density and perhaps qp and qs.
    file: PathBuf,
}

#[typetag::deserialize(name = "profile")]
impl MaterialModel for ProfileTable {
    fn load(&self, context: &Context<'_>) -> Result<Spatial<Rock>, InputError> {
        let extension = self
            .file
            .extension()
            .unwrap_or_default()
            .to_ascii_lowercase();
        let parse = if extension == "nd" || extension == "tvel" {
            Profile::parse_taup
        } else {
            Profile::parse_table
        };
        let context = context.at("file");
        let (mut profile, path) = context.read(&self.file, parse)?;
        profile
            .warnings
            .iter()
            .for_each(|warning| context.warn(warning));
        if profile.depths_may_be_km {
            settle_depths(&mut profile.rows, &context);
        }
        let (min, max) = context.bounds();
        let rows = within(&profile.rows, -max[2], -min[2]).to_vec();
        for row in &rows {
            check(row).map_err(|error| {
                context.blame(error.prefixed(format_args!(
                    "{}, line {}: ",
                    path.display(),
                    row.line
                )))
            })?;
        }
        let mut capped = rows.iter().filter(|row| {
            let q = row
                .q
                .unwrap_or_default()
                .map(|q| if q == 0.0 { f64::INFINITY } else { q });
            quality::capped(row.vp, row.vs, q)[0] < q[0]
        });
        if let Some(first) = capped.next() {
            let others = match capped.count() {
                0 => String::new(),
                count => format!(" and {count} more"),
            };
            context.material().quality_warning = Some(quality::warning(format_args!(
                "{}, line {}{others}",
                path.display(),
                first.line
            )));
        }
        if let Some(last) = rows.last().filter(|last| last.depth < -min[2]) {
            context.note(format_args!(
                "the profile ends at a depth of {}, and its last values continue below",
                show(last.depth, "m")
            ));
        }
        if max[2] > 0.0 {
            let text = format!(
                "the model reaches z = {}, and the profile's first values continue above z = 0",
                show(max[2], "m")
            );
            if min[2] >= 0.0 {
                context.warn(text)
            } else {
                context.note(text)
            }
        }

        let values = |row: &ProfileRow| (row.vp, row.vs, row.density, row.q);
        if rows.iter().all(|row| values(row) == values(&rows[0])) {
            return between(&rows[0], &rows[0], 0.0).map(Spatial::uniform);
        }
        let levels = rows.chunk_by(|a, b| a.depth == b.depth);
        let jumps = levels.filter(|level| values(&level[0]) != values(&level[level.len() - 1]));
        context.material().traits.discontinuities = jumps.map(|level| -level[0].depth).collect();
        Ok(Spatial::varying(move |[_, _, z]| {
            let next = rows.partition_point(|row| row.depth <= -z);
            let (above, below) = (
                &rows[next.saturating_sub(1)],
                &rows[next.min(rows.len() - 1)],
            );
            let thickness = below.depth - above.depth;
            between(
                above,
                below,
                if thickness > 0.0 {
                    (-z - above.depth) / thickness
                } else {
                    0.0
                },
            )
        }))
    }
}

/// Chooses between metres and kilometres for bare depths beside speeds in km/s. They are kilometres if that fits
/// the model's depth better, and in metres the whole profile would be too thin for the waves to feel.
fn settle_depths(rows: &mut [ProfileRow], context: &Context<'_>) {
    let deepest = rows[rows.len() - 1].depth;
    if deepest <= 0.0 {
        return;
    }
    let speeds = rows
        .iter()
        .map(|row| if row.vs > 0.0 { row.vs } else { row.vp });
    let wavelength = speeds.fold(f64::MAX, f64::min) / context.band().dominant;
    let is_km = deepest * 1e3_f64.sqrt() < -context.bounds().0[2] && deepest < 0.25 * wavelength;
    let (unit, size) = if is_km {
        ("kilometres", 1e3)
    } else {
        ("metres", 1.0)
    };
    rows.iter_mut().for_each(|row| row.depth *= size);
    context.warn(format_args!(
        "the speeds are in km/s and the depths have no unit; they are taken as {unit}, down to {}; a heading such as depth (km) or depth (m) settles it",
        show(size * deepest, "m")
    ));
}

/// The rows that have weight between two depths.
fn within(rows: &[ProfileRow], top: f64, bottom: f64) -> &[ProfileRow] {
    let first = rows
        .partition_point(|row| row.depth <= top)
        .saturating_sub(1);
    let last = rows
        .partition_point(|row| row.depth < bottom)
        .min(rows.len() - 1);
    &rows[first..=last.max(first)]
}

fn check(row: &ProfileRow) -> Result<(), InputError> {
    const UNITS: &str = "a table is in SI unless its header gives units, as in depth (km), vp (km/s), vs (km/s), density (g/cm3); \
                         a .nd or .tvel file is always in those";
    let (vp, density) = (rounded(row.vp), rounded(row.density));
    let mistake = match row {
        _ if row.vp > 0.0 && row.vp < 20.0 => {
            format!("vp is {vp} m/s, which looks like km/s read as m/s")
        }
        _ if row.vp > 1e5 => format!("vp is {vp} m/s, which looks like m/s read as km/s"),
        _ if row.density > 0.0 && row.density < 25.0 && row.vp > 500.0 => {
            format!("the density is {density} kg/m3, which looks like g/cm3")
        }
        _ if row.q.into_iter().flatten().any(|q| q != 0.0 && q < 1.0) => {
            return Err(InputError::new("a Q is below 1")
                .with_remedy("give Q, not its inverse; 0 means no loss"));
        }
        _ => return between(row, row, 0.0).map(drop),
    };
    Err(InputError::new(mistake).with_remedy(UNITS))
}

/// The rock a fraction of the way from one row to the next.
fn between(above: &ProfileRow, below: &ProfileRow, fraction: f64) -> Result<Rock, InputError> {
    let blend = |a: f64, b: f64| a + fraction * (b - a);
    // A Q of 0 stands for infinity, towards which only the loss 1/Q can be linear.
    let loss = |q: f64| if q == 0.0 { 0.0 } else { 1.0 / q };
    let quality = |a: f64, b: f64| {
        if a * b > 0.0 {
            blend(a, b)
        } else {
            1.0 / blend(loss(a), loss(b))
        }
    };
    let (vp, vs) = (blend(above.vp, below.vp), blend(above.vs, below.vs));
    let mut rock = Rock::isotropic(blend(above.density, below.density), vp, vs)?;
    rock.quality = above
        .q
        .zip(below.q)
        .map(|(a, b)| quality::capped(vp, vs, [quality(a[0], b[0]), quality(a[1], b[1])]));
    Ok(rock)
}
