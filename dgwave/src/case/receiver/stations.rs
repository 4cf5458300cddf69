//! Receivers from a STATIONS file or a table.

use std::collections::HashMap;
use std::path::Path;

use dg_io::read::{Height, Station, Stations};
use dg_seismic::stages::{ReceiverPoint, excerpt};

use crate::InputError;
use crate::case::context::Context;
use crate::case::geography::{CoordinateKind, Frame};

/// A receiver, with the network's code and the station's own if its file gives a network.
pub(crate) type Site = (ReceiverPoint, Option<[String; 2]>);

/// `prefix` goes before every name, and `unnamed` before the number of a receiver that has none.
pub(crate) fn load(
    file: &Path,
    coordinates: Option<CoordinateKind>,
    depth_is_z: bool,
    prefix: Option<&str>,
    unnamed: &str,
    context: &Context<'_>,
) -> Result<Vec<Site>, InputError> {
    let (
        Stations {
            stations,
            coordinates: stated,
            warnings,
            has_unused_elevations,
            ..
        },
        _,
    ) = context
        .at("file")
        .read(file, |bytes| Stations::parse(bytes, context.dimension()))?;
    for warning in warnings {
        context.at("file").warn(warning);
    }
    if has_unused_elevations {
        context
            .at("file")
            .note("its elevations are not used, as in SPECFEM: the burial places each station");
    }
    let frame = Frame::choose(
        coordinates,
        stated,
        stations.iter().map(|station| station.place),
        context,
    )?;
    let mut uses: HashMap<&str, usize> = HashMap::new();
    for name in stations.iter().flat_map(|station| &station.name) {
        *uses.entry(name).or_default() += 1;
    }
    let site = |(station, number): (&Station, usize)| {
        let name = match (&station.name, &station.network) {
            (Some(name), Some(network)) if uses[name.as_str()] > 1 => {
                format!("{}{network}.{name}", prefix.unwrap_or_default())
            }
            (Some(name), _) => format!("{}{name}", prefix.unwrap_or_default()),
            (None, _) => format!("{}{number:03}", prefix.unwrap_or(unnamed)),
        };
        let [x, y] = frame.place(station.place);
        let (z, z_from_top) = match station.height {
            Height::Z(z) => (z, false),
            Height::Depth(z) if depth_is_z => (z, false),
            Height::Depth(depth) => (-depth, true),
        };
        let codes = station.network.clone().zip(station.name.clone());
        (
            ReceiverPoint {
                name,
                position: [x, y, z],
                z_from_top,
            },
            codes.map(Into::into),
        )
    };
    Ok(stations.iter().zip(1..).map(site).collect())
}

/// Drops the receivers that lie beside the model, and says which.
pub(crate) fn skip_outside(sites: &mut Vec<Site>, context: &Context<'_>) -> Result<(), InputError> {
    let (min, max) = context.bounds();
    let is_beside =
        |(site, _): &mut Site| (0..2).any(|i| !(min[i]..=max[i]).contains(&site.position[i]));
    let skipped: Vec<String> = sites
        .extract_if(.., is_beside)
        .map(|(site, _)| site.name)
        .collect();
    if sites.is_empty() {
        let error = context.error(format!(
            "all {} receivers lie beside the model",
            skipped.len()
        ));
        return Err(error.with_remedy("check their coordinates, the model's, and [geography]"));
    } else if !skipped.is_empty() {
        context.warn(format_args!(
            "{} receivers lie beside the model, and are left out: {}",
            skipped.len(),
            excerpt(&skipped.join(", "))
        ));
    }
    Ok(())
}
