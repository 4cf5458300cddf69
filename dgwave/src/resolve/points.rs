//! Puts a case's sources, receivers and fibres in the mesh.

use std::collections::HashMap;

use dg_seismic::Cause;
use dg_seismic::stages::{
    Acquisition, MOST_RECEIVERS, MeshedModel, PlacedShot, PlacedSource, ReceiverPoint, Site,
    excerpt,
};

use super::problem::Headers;
use crate::InputError;
use crate::case::context::Context;
use crate::case::fibre::FibreTable;
use crate::case::file::Case;
use crate::case::source::{LoadedSource, SourceTable};
use crate::case::tags::placement;

/// A table's receivers, each with its network's code and its own if its file gives a network.
type LoadedReceivers = Vec<(ReceiverPoint, Option<[String; 2]>)>;

/// The receivers of each table, and where all points are, for the mesh to be made around them.
pub(super) fn load(
    case: &Case,
    sources: &[LoadedSource],
    context: &Context<'_>,
) -> Result<(Vec<LoadedReceivers>, Acquisition), InputError> {
    let (mut loaded, mut sites) = (Vec::new(), Acquisition::default());
    for (table, source) in case.sources.iter().zip(sources) {
        let points = source.points.iter();
        sites
            .sources
            .extend(points.map(|own| Site::new(own.position, own.z_from_top, table.on_surface)));
    }
    for (index, table) in case.tables.receiver.iter().enumerate() {
        let own = table.load(index + 1, &context.at("receiver").at(index))?;
        let points = own.iter().map(|own| &own.0);
        sites
            .receivers
            .extend(points.map(|own| Site::new(own.position, own.z_from_top, table.on_surface)));
        if sites.receivers.len() > MOST_RECEIVERS {
            let error = context
                .at("receiver")
                .at(index)
                .error(format!("there are more than {MOST_RECEIVERS} receivers"));
            return Err(error.with_remedy("use fewer, or snapshots"));
        }
        loaded.push(own);
    }
    (sites.receivers).extend(
        case.tables
            .fibre
            .iter()
            .flat_map(|table| table.sites(context)),
    );
    Ok((loaded, sites))
}

pub(super) fn place<const D: usize>(
    case: &Case,
    (mut loaded, tables): (Vec<LoadedSource>, Vec<LoadedReceivers>),
    model: &MeshedModel<D>,
    context: &Context<'_>,
) -> Result<(PlacedShot<D>, Headers), InputError> {
    let event = loaded.first_mut().and_then(|source| source.event.take());
    let mut sources = Vec::new();
    for (index, (table, source)) in case.sources.iter().zip(loaded).enumerate() {
        sources.extend(place_source(
            table,
            source,
            model,
            &context.at("source").at(index),
        )?);
    }
    let mut headers = Headers {
        geography: context.geography(),
        event,
        source_depth: sources
            .first()
            .and_then(|source| model.depth(source.position)),
        codes: Vec::new(),
    };
    let (mut receivers, mut table_of_name) = (Vec::new(), HashMap::new());
    for (index, (table, own)) in case.tables.receiver.iter().zip(tables).enumerate() {
        let context = context.at("receiver").at(index);
        let placement = placement(table.region.as_ref(), table.on_surface, model, &context)?;
        let (points, codes): (Vec<_>, Vec<_>) = own.into_iter().unzip();
        for point in &points {
            claim_name(&point.name, index, &mut table_of_name, &context)?;
        }
        let placed = model.place_receivers(points, &placement, context.log());
        receivers
            .extend(placed.map_err(|error| at_key(suggest_skipping(error, &context), &context))?);
        headers.codes.extend(codes);
    }
    let fibres =
        FibreTable::resolve_all(&case.tables.fibre, &receivers, model, &context.at("fibre"))?;
    Ok((
        PlacedShot {
            sources,
            receivers,
            fibres,
        },
        headers,
    ))
}

fn place_source<const D: usize>(
    table: &SourceTable,
    source: LoadedSource,
    model: &MeshedModel<D>,
    context: &Context<'_>,
) -> Result<Vec<PlacedSource<D>>, InputError> {
    let placement = placement(table.region.as_ref(), table.on_surface, model, context)?;
    let placed = model
        .place_source(source.points, &placement, context.log())
        .map_err(|error| at_key(error, context))?;
    let as_pressure: Vec<_> = (1..=placed.len())
        .filter(|number| placed[number - 1].became_pressure)
        .collect();
    if !as_pressure.is_empty() {
        // Ranks that have no whole mesh learn of it from the filled case.
        context.at("as_pressure").fill(&as_pressure);
        context.warn(format_args!(
            "in a fluid, a force of this file acts as a pressure source with no direction, as in SPECFEM ({} of them); as_pressure = [] keeps forces",
            as_pressure.len()
        ));
    }
    Ok(placed)
}

/// Gives a name to a receiver of the table with this index.
fn claim_name(
    name: &str,
    index: usize,
    table_of_name: &mut HashMap<String, usize>,
    context: &Context<'_>,
) -> Result<(), InputError> {
    let error = |message| context.first_given(&["name", "file"]).error(message);
    if name.trim().is_empty() || name.chars().any(char::is_control) {
        let message = format!(
            "receiver `{}` has an empty name, or a control character in it",
            excerpt(name)
        );
        return Err(error(message).with_remedy("give a name of printable characters"));
    }
    if let Some(other) = table_of_name.insert(name.into(), index) {
        let message = format!(
            "there is already a receiver `{}`, from receiver.{other}",
            excerpt(name)
        );
        return Err(error(message).with_remedy("give each receiver a name of its own"));
    }
    Ok(())
}

/// Moves an error about a point from its table to the key that caused it.
fn at_key(error: InputError, context: &Context<'_>) -> InputError {
    let keys: &[&str] = match error.cause() {
        Cause::OutsideMesh { .. } => &["position", "file"],
        Cause::ShearInFluid { .. } => &["moment"],
        _ => return error,
    };
    error.with_subject(context.first_given(keys).key())
}

fn suggest_skipping(error: InputError, context: &Context<'_>) -> InputError {
    let has_file = context.first_given(&["file"]).key() != context.key();
    match error.cause() {
        Cause::OutsideMesh { top: None, .. } if has_file => error.with_remedy(
            "enlarge the mesh; or add skip_outside = true to leave out the receivers beside it",
        ),
        _ => error,
    }
}
