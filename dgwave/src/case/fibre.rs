//! `[[fibre]]`: distributed acoustic sensing.

use std::collections::HashSet;

use dg_seismic::stages::{
    Fibre, FibreLayout, MOST_RECEIVERS, MeshedModel, PlacedReceiver, Site, excerpt,
};
use schemars::JsonSchema;
use serde::Deserialize;

use super::context::Context;
use super::tags::{TagName, placement};
use crate::InputError;
use crate::units::{Length, Quantity};

/// An optical fibre, whose channels record the strain rate along it.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct FibreTable {
    /// Its name in the outputs. Channels add 001, 002, ... to it.
    name: Option<String>,
    /// Two or more points, joined by straight lines.
    path: Vec<Vec<Quantity<Length>>>,
    /// The distance between channels, along the fibre.
    spacing: Quantity<Length>,
    /// The length of fibre over which each channel averages.
    gauge_length: Quantity<Length>,
    /// The side to record, where the fibre lies on an interface. By default a solid is taken before a fluid.
    region: Option<TagName>,
    /// Lays it on the top of the mesh.
    #[serde(default)]
    on_surface: bool,
}

impl FibreTable {
    /// Points along it, no further apart than its channels. Whatever is wrong with it is refused later.
    pub fn sites(&self, context: &Context<'_>) -> Vec<Site> {
        let path = self
            .path
            .iter()
            .filter_map(|point| context.point(point).ok());
        let (path, mut sites) = (path.collect::<Vec<_>>(), Vec::new());
        for ends in path.windows(2) {
            let length = (0..3)
                .map(|i| ends[1][i] - ends[0][i])
                .fold(0.0, f64::hypot);
            let room = (MOST_RECEIVERS / path.len()).max(1);
            let count = ((2.0 * length / self.spacing.si()).ceil() as usize).clamp(1, room);
            let at = |n: usize| {
                [0, 1, 2].map(|i| ends[0][i] + (ends[1][i] - ends[0][i]) * n as f64 / count as f64)
            };
            sites.extend((0..=count).map(|n| Site::new(at(n), false, self.on_surface)));
        }
        sites
    }

    pub fn resolve_all<const D: usize>(
        tables: &[Self],
        receivers: &[PlacedReceiver<D>],
        model: &MeshedModel<D>,
        context: &Context<'_>,
    ) -> Result<Vec<Fibre>, InputError> {
        let mut names: HashSet<_> = receivers
            .iter()
            .filter(|_| !tables.is_empty())
            .map(|receiver| receiver.name.clone())
            .collect();
        let resolve = |(index, table): (usize, &Self)| {
            let context = context.at(index);
            let fibre = table.resolve(
                index,
                MOST_RECEIVERS.saturating_sub(names.len()),
                model,
                &context,
            )?;
            if let Some(channel) = fibre
                .channels
                .iter()
                .find(|channel| !names.insert(channel.name.clone()))
            {
                let error = context.first_given(&["name"]).error(format!(
                    "there is already a receiver or channel `{}`",
                    excerpt(&channel.name)
                ));
                return Err(error.with_remedy("give the fibre a name of its own"));
            }
            Ok(fibre)
        };
        tables.iter().enumerate().map(resolve).collect()
    }

    fn resolve<const D: usize>(
        &self,
        index: usize,
        room: usize,
        model: &MeshedModel<D>,
        context: &Context<'_>,
    ) -> Result<Fibre, InputError> {
        let name = self.name.clone().unwrap_or(if index == 0 {
            "F".into()
        } else {
            format!("F{}_", index + 1)
        });
        context.at("name").fill(&name);
        if name.chars().any(char::is_control) {
            return Err(context
                .at("name")
                .error("this name has a control character in it")
                .with_remedy("give a name of printable characters"));
        }
        let spacing = context.at("spacing").positive(self.spacing)?;
        let gauge = context.at("gauge_length").positive(self.gauge_length)?;
        let at_path = context.at("path");
        let points = self
            .path
            .iter()
            .enumerate()
            .map(|(i, point)| at_path.at(i).point(point));
        let layout = FibreLayout {
            name,
            path: points.collect::<Result<_, _>>()?,
            spacing,
            gauge,
        };
        let placement = placement(self.region.as_ref(), self.on_surface, model, context)?;
        layout.lay(model, &placement, room, context.log())
    }
}
