//! The seismograms' columns, each a weighted sum of the channels of the solver's receivers.

use std::collections::HashMap;

use dg_core::{Discretization, Field, Signal, Solver};

use super::component::{Component, Observable, axes, voigt};
use super::fibre::{Fibre, Node};
use super::placing::PlacedReceiver;
use super::probing::at_point;
use crate::spatial::{Point, embed, project};

/// A receiver, or one channel of a fibre.
#[doc(hidden)]
pub struct Station {
    pub name: String,
    pub position: Point,
    /// The number of its fibre, and the fibre's direction there.
    pub fibre: Option<(usize, [f64; 3])>,
}

#[doc(hidden)]
pub struct Column {
    pub station: usize,
    pub component: Component,
}

struct Term {
    pub column: usize,
    pub channel: usize,
    pub weight: f64,
}

/// Which function of time a term takes of its channel.
#[derive(Clone, Copy)]
enum InTime {
    Value,
    Rate,
    Integral,
}

/// A point at which fields, or their derivatives along an axis of the mesh, are read.
struct SamplePoint {
    position: Point,
    region: Option<u32>,
    derivative: Option<usize>,
    fields: Vec<Field>,
}

#[derive(Default)]
#[doc(hidden)]
pub struct Recording {
    pub stations: Vec<Station>,
    pub columns: Vec<Column>,
    /// The terms in values, rates and integrals.
    terms: [Vec<Term>; 3],
    channels: usize,
    points: Vec<SamplePoint>,
}

/// A part of a column at one point: a field or its derivative, how it is taken in time, and its weight.
type Part = (Option<usize>, Field, InTime, f64);

impl Recording {
    pub(super) fn new<const D: usize>(
        discretization: &Discretization<D>,
        quantities: &[Observable],
        receivers: &[PlacedReceiver<D>],
        fibres: &[Fibre],
    ) -> Self {
        let mut recording = Self::default();
        let components: Vec<_> = quantities
            .iter()
            .flat_map(|quantity| quantity.components(D))
            .collect();
        for receiver in receivers {
            let (position, region) = (embed(receiver.position), receiver.region);
            let mut parts = Vec::new();
            for &component in &components {
                let column = recording.columns.len();
                recording.columns.push(Column {
                    station: recording.stations.len(),
                    component,
                });
                let own = parts_of(component, discretization, position, region);
                parts.extend(own.into_iter().map(|part| (column, part)));
            }
            recording.add_point(position, region, &parts);
            recording.stations.push(Station {
                name: receiver.name.clone(),
                position,
                fibre: None,
            });
        }
        for (number, fibre) in fibres.iter().enumerate() {
            recording.add_fibre(number, fibre, D);
        }
        recording
    }

    /// Adds the receivers that these parts of columns need, one for the fields and one for each derivative.
    fn add_point(&mut self, position: Point, region: Option<u32>, parts: &[(usize, Part)]) {
        for derivative in [None, Some(0), Some(1), Some(2)] {
            let mut fields = Vec::new();
            for &(column, (_, field, in_time, weight)) in
                parts.iter().filter(|(_, part)| part.0 == derivative)
            {
                let index = fields
                    .iter()
                    .position(|&known| known == field)
                    .unwrap_or(fields.len());
                if index == fields.len() {
                    fields.push(field);
                }
                self.terms[in_time as usize].push(Term {
                    column,
                    channel: self.channels + index,
                    weight,
                });
            }
            if !fields.is_empty() {
                self.channels += fields.len();
                self.points.push(SamplePoint {
                    position,
                    region,
                    derivative,
                    fields,
                });
            }
        }
    }

    fn add_fibre(&mut self, number: usize, fibre: &Fibre, dimension: usize) {
        // Neighbouring gauges share their ends, and so their receivers.
        let mut points: Vec<(Node, Vec<(usize, Part)>)> = Vec::new();
        let mut known = HashMap::new();
        for channel in &fibre.channels {
            let column = self.columns.len();
            self.columns.push(Column {
                station: self.stations.len(),
                component: Component::Das,
            });
            let (name, position) = (channel.name.clone(), channel.position);
            self.stations.push(Station {
                name,
                position,
                fibre: Some((number, channel.direction)),
            });
            for node in &channel.stencil {
                let weights = node.weights;
                let index = *known
                    .entry(node.position.map(f64::to_bits))
                    .or_insert(points.len());
                if index == points.len() {
                    points.push((*node, Vec::new()));
                }
                let parts = axes(dimension)
                    .iter()
                    .enumerate()
                    .filter(|&(_, &axis)| weights[axis] != 0.0);
                points[index].1.extend(parts.map(|(i, &axis)| {
                    (
                        column,
                        (None, Field::Velocity(i), InTime::Value, weights[axis]),
                    )
                }));
            }
        }
        for (node, parts) in points {
            self.add_point(node.position, node.region, &parts);
        }
    }

    pub fn receivers<const D: usize>(&self) -> impl Iterator<Item = dg_core::Receiver<D>> {
        self.points.iter().map(|point| {
            let mut receiver = dg_core::Receiver::new(project(point.position), &point.fields);
            if let Some(axis) = point.derivative {
                receiver = receiver.derivative(axis);
            }
            if let Some(region) = point.region {
                receiver = receiver.in_region(region);
            }
            receiver
        })
    }

    /// Puts each column's value at a time within the latest step into `row`. `channels` is scratch space.
    pub fn sample<const D: usize>(
        &self,
        solver: &Solver<D>,
        time: f64,
        channels: &mut Vec<f64>,
        row: &mut [f64],
    ) {
        channels.resize(self.channels, 0.0);
        row.fill(0.0);
        for (signal, terms) in [Signal::Value, Signal::Rate, Signal::Integral]
            .into_iter()
            .zip(&self.terms)
        {
            if !terms.is_empty() {
                solver.sample(time.min(solver.time()), signal, channels);
            }
            for term in terms {
                row[term.column] += term.weight * channels[term.channel];
            }
        }
    }

    pub fn column_names(&self) -> Vec<String> {
        let name = |column: &Column| {
            format!(
                "{}.{}",
                self.stations[column.station].name,
                column.component.name()
            )
        };
        self.columns.iter().map(name).collect()
    }

    /// The components that occur, in the columns' order.
    pub fn components(&self) -> Vec<Component> {
        let mut components = Vec::new();
        for column in &self.columns {
            if !components.contains(&column.component) {
                components.push(column.component);
            }
        }
        components
    }
}

fn parts_of<const D: usize>(
    component: Component,
    discretization: &Discretization<D>,
    position: Point,
    region: Option<u32>,
) -> Vec<Part> {
    let own = |axis: usize| axis.min(D - 1);
    // Weight times the derivative of displacement i along axis j.
    let gradient = |i: usize, j: usize, weight: f64| {
        (
            Some(own(j)),
            Field::Velocity(own(i)),
            InTime::Integral,
            weight,
        )
    };
    match component {
        Component::Displacement(i) => vec![(None, Field::Velocity(own(i)), InTime::Integral, 1.0)],
        Component::Acceleration(i) => vec![(None, Field::Velocity(own(i)), InTime::Rate, 1.0)],
        Component::Rotation(axis) => {
            let (j, k) = ((axis + 1) % 3, (axis + 2) % 3);
            vec![gradient(k, j, 0.5), gradient(j, k, -0.5)]
        }
        Component::Strain(i, j) => {
            let row = voigt(D).iter().take_while(|&&pair| pair != (i, j)).count();
            let compliance = at_point(discretization, project(position), |_| {
                let at = discretization.locate(project(position), region).ok()?[0];
                let material = discretization.material_at(at.element, &at.barycentric);
                (!material.is_fluid()).then(|| material.compliance().row(row).to_vec())
            });
            let Some(compliance) = compliance.flatten() else {
                // Pressure says nothing of a fluid's shear strain.
                return vec![gradient(i, j, 0.5), gradient(j, i, 0.5)];
            };
            // Stress and memory variables give the strain with no loss of order to a derivative.
            let half = if i == j { 1.0 } else { 0.5 };
            let part =
                |(k, entry): (usize, f64)| (None, Field::Stress(k), InTime::Value, half * entry);
            compliance.into_iter().enumerate().map(part).collect()
        }
        _ => component
            .fields(D)
            .into_iter()
            .flatten()
            .map(|(field, weight)| (None, field, InTime::Value, weight))
            .collect(),
    }
}
