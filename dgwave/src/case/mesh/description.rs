//! What `dgwave mesh` tells of a mesh file.

use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::path::Path;

use dg_io::read::gmsh::{Gmsh, Group};
use dg_mesh::Neighbor;
use dg_seismic::stages::{FIRST_UNNUMBERED, excerpt, rounded, show_point};
use serde::Serialize;

use super::gmsh::FileMesh;
use super::measures::Measures;
use crate::InputError;
use crate::case::tags::INSIDE;

/// Lengths are in the file's own unit.
#[derive(Serialize)]
pub(crate) struct Description {
    format: u32,
    dimension: usize,
    vertices: usize,
    elements: usize,
    measure: f64,
    min: Vec<f64>,
    max: Vec<f64>,
    regions: Vec<Part>,
    boundaries: Vec<Part>,
    /// Groups of faces with none on the boundary.
    interfaces: Vec<Part>,
    smallest_element: Smallest,
    pub warnings: Vec<String>,
}

/// A group of elements or faces.
#[derive(Serialize)]
struct Part {
    number: Option<u32>,
    name: Option<String>,
    count: usize,
    measure: f64,
}

/// The element that is likeliest to set the time step.
#[derive(Serialize)]
struct Smallest {
    number: u64,
    inradius: f64,
    position: Vec<f64>,
}

/// The count and the measure under each label.
#[derive(Default)]
struct Tally(BTreeMap<u32, (usize, f64)>);

impl Tally {
    fn add(&mut self, label: u32, measure: f64) {
        let sum = self.0.entry(label).or_default();
        *sum = (sum.0 + 1, sum.1 + measure);
    }

    fn part(&self, number: Option<u32>, name: Option<String>, labels: &[u32]) -> Part {
        let sums = labels.iter().filter_map(|label| self.0.get(label));
        let (count, measure) = sums.fold((0, 0.0), |total, sum| (total.0 + sum.0, total.1 + sum.1));
        Part {
            number,
            name,
            count,
            measure,
        }
    }

    fn group(&self, group: &Group) -> Part {
        self.part(Some(group.number), group.name.clone(), &group.labels)
    }
}

impl Description {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let file = dg_io::read::file(path, Gmsh::parse).map_err(InputError::new)?;
        let description = if file.dimension == 2 {
            Self::new::<2>(&file)
        } else {
            Self::new::<3>(&file)
        };
        description.map_err(|error| error.prefixed(format_args!("{}: ", path.display())))
    }

    fn new<const D: usize>(file: &Gmsh) -> Result<Self, InputError> {
        let built = FileMesh::<D>::new(file)?;
        let mending = built.mending(|distance| rounded(distance).to_string());
        let (mesh, names) = (built.mesh, built.boundaries);
        let (measures, mut curved_faces) = (Measures::new(&mesh), HashMap::new());
        let (mut cells, mut outer, mut inner) =
            (Tally::default(), Tally::default(), Tally::default());
        let mut smallest = (f64::INFINITY, 0);
        for element in 0..mesh.element_count() {
            let simplex = mesh.simplex(element);
            cells.add(mesh.region(element), measures.of_element(element));
            if simplex.inradius() < smallest.0 {
                smallest = (simplex.inradius(), element);
            }
            for face in 0..=D {
                if let Neighbor::Boundary(tag) = mesh.neighbor(element, face) {
                    outer.add(tag, measures.of_face(element, face));
                }
                if mesh.is_face_curved(element, face) {
                    let mut corners = mesh.element(element).to_vec();
                    corners.remove(face);
                    corners.sort_unstable();
                    curved_faces.insert(corners, (element, face));
                }
            }
        }
        for (corners, &label) in file.faces.chunks(D).zip(&file.face_labels) {
            let mut sorted = corners.to_vec();
            sorted.sort_unstable();
            inner.add(
                label,
                match curved_faces.get(&sorted) {
                    Some(&(element, face)) => measures.of_face(element, face),
                    None => face_measure(corners, &file.vertices),
                },
            );
        }
        let (grouped, interfaces): (Vec<_>, Vec<_>) = file
            .boundaries
            .iter()
            .partition(|group| outer.group(group).count > 0);
        let ungrouped = names
            .names
            .into_iter()
            .filter(|&(_, tag)| (FIRST_UNNUMBERED..INSIDE).contains(&tag));
        Ok(Self {
            format: 1,
            dimension: D,
            vertices: mesh.vertices().len(),
            elements: mesh.element_count(),
            measure: mesh.measure(),
            min: mesh.bounds().0.to_vec(),
            max: mesh.bounds().1.to_vec(),
            regions: file
                .regions
                .iter()
                .map(|group| cells.group(group))
                .collect(),
            boundaries: (grouped.into_iter().map(|group| outer.group(group)))
                .chain(ungrouped.map(|(name, tag)| outer.part(None, Some(name), &[tag])))
                .collect(),
            interfaces: interfaces
                .into_iter()
                .map(|group| inner.group(group))
                .collect(),
            smallest_element: Smallest {
                number: file.element_numbers[smallest.1],
                inradius: smallest.0,
                position: mesh.simplex(smallest.1).centroid().to_vec(),
            },
            warnings: file
                .warnings
                .iter()
                .map(ToString::to_string)
                .chain(mending)
                .collect(),
        })
    }
}

/// The length of a segment, or the area of a triangle.
fn face_measure(corners: &[u32], vertices: &[[f64; 3]]) -> f64 {
    let edge = |i: usize, axis: usize| {
        vertices[corners[i] as usize][axis] - vertices[corners[0] as usize][axis]
    };
    let dot = |i, j| {
        (0..3)
            .map(|axis| edge(i, axis) * edge(j, axis))
            .sum::<f64>()
    };
    if corners.len() == 2 {
        dot(1, 1).sqrt()
    } else {
        0.5 * (dot(1, 1) * dot(2, 2) - dot(1, 2).powi(2)).max(0.0).sqrt()
    }
}

impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [cells, content, faces, extent] = if self.dimension == 2 {
            ["triangles", "area", "edges", "length"]
        } else {
            ["tetrahedra", "volume", "faces", "area"]
        };
        writeln!(
            f,
            "{}D: {} {cells}, {} vertices, {content} {}",
            self.dimension,
            self.elements,
            self.vertices,
            rounded(self.measure)
        )?;
        writeln!(
            f,
            "from {} to {}, in the file's unit",
            show_point(&self.min),
            show_point(&self.max)
        )?;
        for (title, parts, things, measure) in [
            ("regions", &self.regions, cells, content),
            ("boundaries", &self.boundaries, faces, extent),
            (
                "inner or periodic faces, which take no condition",
                &self.interfaces,
                faces,
                extent,
            ),
        ] {
            if !parts.is_empty() {
                writeln!(f, "{title}:")?;
            }
            for part in parts {
                let number = part.number.map_or("-".into(), |number| number.to_string());
                let name = excerpt(part.name.as_deref().unwrap_or_default());
                writeln!(
                    f,
                    "  {number:>5}  {name:<24} {:>9} {things}, {measure} {}",
                    part.count,
                    rounded(part.measure)
                )?;
            }
        }
        let Smallest {
            number,
            inradius,
            position,
        } = &self.smallest_element;
        write!(
            f,
            "smallest element: number {number} at {}, inradius {}",
            show_point(position),
            rounded(*inradius)
        )
    }
}
