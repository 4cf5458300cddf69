//! Snapshots as VTU files, for ParaView.

use std::io::{self, Write};

use dg_core::Wavefield;
use dg_io::write::vtu::{self, Cell};
use dg_seismic::stages::Component;
use rayon::prelude::*;

use super::properties::{NAMES, Properties};
use super::section::{Patch, Section};
use super::shared::{numbered, sum_of_fields};
use crate::case::output::snapshots::{SnapshotSettings, View};
use crate::output::folder::{FileError, Folder};
use crate::resolve::Problem;

const SERIES: &str = "snapshots/field.pvd";

/// VTK's order for a symmetric tensor.
const TENSOR: [(usize, usize); 6] = [(0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (0, 2)];

pub(super) fn name(snapshot: usize) -> String {
    numbered("field", snapshot, "vtu")
}

pub(super) fn files(settings: &SnapshotSettings) -> impl Iterator<Item = String> {
    (0..settings.times.len())
        .map(name)
        .chain([SERIES.to_owned()])
}

fn cell<const D: usize>(view: View, order: usize) -> Cell {
    if D == 3 && view == View::Whole {
        Cell::Tetrahedron(order)
    } else {
        Cell::Triangle(order)
    }
}

/// The size of one file's data at its nodes.
pub(super) fn bytes<const D: usize>(problem: &Problem<D>, settings: &SnapshotSettings) -> f64 {
    // A position and a number, then velocity, pressure, stress and the material.
    const NODE: usize = 8 * (3 + 1) + 4 * (3 + 1 + TENSOR.len() + NAMES.len());
    let (discretization, view) = (&problem.model.discretization, settings.grid_view);
    let cells = Section::new(discretization, view).patches().count();
    cells as f64 * (NODE * cell::<D>(view, discretization.order()).nodes().len()) as f64
}

pub(super) struct VtuFiles<'a, const D: usize> {
    section: Section<'a, D>,
    settings: &'a SnapshotSettings,
    cell: Cell,
    cells: usize,
    properties: Properties,
}

impl<'a, const D: usize> VtuFiles<'a, D> {
    pub fn new(problem: &'a Problem<D>, settings: &'a SnapshotSettings) -> Self {
        let discretization = &problem.model.discretization;
        let view = settings.grid_view;
        let cell = cell::<D>(view, discretization.order());
        let (section, mut cells) = (Section::new(discretization, view), 0);
        let patches = section.patches().inspect(|_| cells += 1);
        let properties = Properties::new(&problem.definition().materials, patches);
        Self {
            section,
            settings,
            cell,
            cells,
            properties,
        }
    }

    pub fn write(
        &self,
        folder: &mut Folder,
        snapshot: usize,
        field: &Wavefield<D>,
    ) -> Result<(), FileError> {
        folder.write_with(&name(snapshot), |file| {
            self.write_file(file, self.settings.times[snapshot], field)
        })?;
        self.write_series(folder, snapshot + 1)
    }

    /// Lists the first `count` snapshots.
    pub fn write_series(&self, folder: &mut Folder, count: usize) -> Result<(), FileError> {
        let entry =
            |(snapshot, &time): (usize, &f64)| (time, name(snapshot).replace("snapshots/", ""));
        folder.write(
            SERIES,
            vtu::series(self.settings.times[..count].iter().enumerate().map(entry)),
        )
    }

    fn write_file(&self, file: impl Write, time: f64, field: &Wavefield<D>) -> io::Result<()> {
        if self.settings.grid_view != View::Whole {
            field.will_read(self.section.patches().map(|patch| patch.element));
        }
        // What a 2D model lacks is a sum of no fields, and so zero.
        let terms = |component: Component| component.fields(D).unwrap_or_default();
        let fields: [(&str, Vec<_>); 3] = [
            (
                "velocity",
                (0..3).map(|i| terms(Component::Velocity(i))).collect(),
            ),
            ("pressure", vec![terms(Component::Pressure)]),
            (
                "stress",
                TENSOR
                    .iter()
                    .map(|&(i, j)| terms(Component::Stress(i, j)))
                    .collect(),
            ),
        ];
        let arrays: Vec<_> = fields
            .iter()
            .map(|(name, parts)| (*name, parts.len()))
            .chain(NAMES.map(|name| (name, 1)))
            .collect();
        let mut writer = vtu::Writer::new(file, self.cell, self.cells, time, &arrays)?;
        let place = |patch: &Patch, points: &[[f64; 4]]| {
            points.iter().map(|point| patch.position(point)).collect()
        };
        self.stream(place, |points| writer.points(points))?;
        for (_, parts) in &fields {
            let interleaved = |patch: &Patch, points: &[[f64; 4]]| {
                let values = &field.evaluate_all(patch.element, points);
                (0..points.len())
                    .flat_map(|point| {
                        parts
                            .iter()
                            .map(move |terms| sum_of_fields::<D>(values, point, terms) as f32)
                    })
                    .collect()
            };
            self.stream(interleaved, |values| writer.values(values))?;
        }
        for property in 0..NAMES.len() {
            let values = |patch: &Patch, points: &[[f64; 4]]| {
                self.properties
                    .at(property, patch, points)
                    .iter()
                    .map(|&v| v as f32)
                    .collect()
            };
            self.stream(values, |values| writer.values(values))?;
        }
        writer
            .finish(self.section.patches().map(|patch| patch.region))
            .map(drop)
    }

    /// Evaluates at the nodes of every cell, in parallel but a batch at a time, so memory stays small.
    fn stream<T: Send>(
        &self,
        evaluate: impl Fn(&Patch, &[[f64; 4]]) -> Vec<T> + Sync,
        mut write: impl FnMut(&[T]) -> io::Result<()>,
    ) -> io::Result<()> {
        let (nodes, mut patches) = (self.cell.nodes(), self.section.patches().peekable());
        while patches.peek().is_some() {
            let batch: Vec<_> = patches.by_ref().take(2048).collect();
            let at_nodes = |patch: &Patch| {
                evaluate(
                    patch,
                    &nodes
                        .iter()
                        .map(|node| patch.barycentric(node))
                        .collect::<Vec<_>>(),
                )
            };
            batch
                .par_iter()
                .map(at_nodes)
                .collect::<Vec<_>>()
                .iter()
                .try_for_each(|values| write(values))?;
        }
        Ok(())
    }
}
