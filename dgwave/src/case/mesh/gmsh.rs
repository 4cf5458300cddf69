//! The mesh type `gmsh`.

use std::array::from_fn;
use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;

use dg_io::read::gmsh::{Gmsh, Group};
use dg_mesh::{Mesh, MeshBuilder, MeshError, Neighbor};
use dg_seismic::stages::{Domain, FIRST_UNNUMBERED, Outline, Tags, excerpt, show, show_point};
use schemars::JsonSchema;
use serde::Deserialize;

use super::{AnyDomain, MeshModel};
use crate::InputError;
use crate::case::context::Context;
use crate::case::tags::INSIDE;
use crate::units::{Length, UnitOf};

/// Triangles or tetrahedra from a Gmsh file. Physical groups are the regions and boundaries.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct GmshTable {
    /// A .msh file of version 2.2 or 4.1, as text or binary.
    file: PathBuf,
    /// The unit of its coordinates; "m" by default.
    unit: Option<UnitOf<Length>>,
    /// Whether faces that the file links by a translation are joined; true by default.
    periodic: Option<bool>,
}

/// A file's mesh, connected and checked.
pub(crate) struct FileMesh<const D: usize> {
    pub mesh: Mesh<D>,
    pub regions: Tags,
    pub boundaries: Tags,
    /// Each group with faces inside the mesh, and their number.
    inner: Vec<(String, usize)>,
}

/// The names of the faces in no physical group: those on each wall of the bounding box, and the rest.
const UNGROUPED: [&str; 7] = [
    "left", "right", "front", "back", "bottom", "top", "untagged",
];

#[typetag::deserialize(name = "gmsh")]
impl MeshModel for GmshTable {
    fn open(&self, context: &Context<'_>) -> Result<AnyDomain, InputError> {
        let (mut file, path) = context.at("file").read(&self.file, Gmsh::parse)?;
        let unit = self.unit.map_or(1.0, UnitOf::si);
        file.vertices
            .iter_mut()
            .chain(file.nodes.iter_mut().map(|node| &mut node.2))
            .flatten()
            .for_each(|x| *x *= unit);
        context.at("unit").fill("m");
        if self.periodic == Some(false) {
            file.periodic_pairs.clear();
        } else if !file.periodic_pairs.is_empty() {
            context.at("periodic").fill(true);
            context.note("the faces that the file links are joined, and have no boundary condition; periodic = false parts them");
        }
        let context = context.at("file");
        file.warnings
            .iter()
            .for_each(|warning| context.warn(warning));
        let blame =
            |error: InputError| context.blame(error.prefixed(format_args!("{}: ", path.display())));
        Ok(match file.dimension {
            2 => AnyDomain::Two(FileMesh::new(&file).map_err(blame)?.into_domain(&context)),
            _ => AnyDomain::Three(FileMesh::new(&file).map_err(blame)?.into_domain(&context)),
        })
    }
}

impl<const D: usize> FileMesh<D> {
    pub fn new(file: &Gmsh) -> Result<Self, InputError> {
        let vertices: Vec<[f64; D]> = file
            .vertices
            .iter()
            .map(|vertex| from_fn(|i| vertex[i]))
            .collect();
        let grouped = file
            .faces
            .as_chunks::<D>()
            .0
            .iter()
            .copied()
            .zip(file.face_labels.iter().copied());
        let on_walls = wall_faces(&vertices, &file.elements);
        let mesh = MeshBuilder::new(vertices, file.elements.clone())
            .regions(file.element_labels.clone())
            .boundary_faces(grouped.chain(on_walls))
            .nodes(
                file.degree,
                file.nodes
                    .iter()
                    .map(|&(e, steps, x)| (e, steps, from_fn(|i| x[i]))),
            )
            .default_tag(FIRST_UNNUMBERED + 6)
            .periodic_pairs(file.periodic_pairs.iter().copied())
            .build()
            .map_err(|error| explained(error, &file.element_numbers))?;

        let mut boundaries = tags(&file.boundaries, mesh.boundary_tags());
        for (name, tag) in UNGROUPED.into_iter().zip(FIRST_UNNUMBERED..) {
            if boundaries.numbers.contains(&tag) {
                let is_taken = file
                    .boundaries
                    .iter()
                    .flat_map(|group| &group.name)
                    .any(|own| own.eq_ignore_ascii_case(name));
                boundaries.names.push((
                    if is_taken {
                        format!("untagged {name}")
                    } else {
                        name.into()
                    },
                    tag,
                ));
            }
        }
        let (inner_faces, mut inner) = (inner_faces::<D>(file), vec![]);
        for group in &file.boundaries {
            let count = group
                .labels
                .iter()
                .filter_map(|label| inner_faces.get(label))
                .sum();
            if count == 0 {
                continue;
            }
            let names = group.name.iter().cloned().chain([group.number.to_string()]);
            inner.extend(names.clone().next().map(|name| (name, count)));
            if !group
                .labels
                .iter()
                .any(|label| boundaries.numbers.contains(label))
            {
                boundaries.names.extend(names.map(|name| (name, INSIDE)));
            }
        }
        Ok(Self {
            regions: tags(&file.regions, mesh.regions()),
            boundaries,
            inner,
            mesh,
        })
    }

    /// The warning, if elements were made less curved lest they fold. `length` shows a distance.
    pub fn mending(&self, length: impl Fn(f64) -> String) -> Option<String> {
        let mended = self.mesh.mended_faces();
        let worst = mended
            .iter()
            .max_by(|a, b| a.distance.total_cmp(&b.distance))?;
        let middle = from_fn(|c| f64::from(c <= D && c != worst.face) / D as f64);
        Some(format!(
            "curved elements are folded or nearly so, and {} of their faces were flattened, by up to {} near {}; \
             to keep the geometry, use smaller elements there or set Mesh.HighOrderOptimize = 2",
            mended.len(),
            length(worst.distance),
            show_point(&self.mesh.point(worst.element, &middle)),
        ))
    }

    /// The name of a wall of the bounding box, if a face that bulges from it has that name for the sake of its corners.
    fn misnamed_wall(&self) -> Option<&'static str> {
        let mesh = &self.mesh;
        let misnamed = |(element, face): (usize, usize)| {
            let Neighbor::Boundary(tag) = mesh.neighbor(element, face) else {
                return None;
            };
            let wall = tag.checked_sub(FIRST_UNNUMBERED).filter(|&wall| wall < 6)? as usize;
            let (axis, simplex) = ((wall / 2).min(D - 1), mesh.simplex(element));
            let middle = from_fn(|c| f64::from(c <= D && c != face) / D as f64);
            let bulge = mesh.point(element, &middle)[axis] - simplex.point(&middle)[axis];
            (bulge.abs() > 1e-4 * simplex.diameter()).then_some(UNGROUPED[wall])
        };
        let curved = (0..mesh.element_count()).filter(|&element| mesh.is_curved(element));
        curved
            .flat_map(|e| (0..=D).map(move |f| (e, f)))
            .find_map(misnamed)
    }

    fn into_domain(self, context: &Context<'_>) -> Domain<D> {
        let shown = self.inner.iter().take(8);
        let groups: Vec<_> = shown
            .map(|(name, count)| format!("{count} of `{}`", excerpt(name)))
            .collect();
        if !groups.is_empty() {
            context.warn(format_args!(
                "faces of physical groups lie inside the mesh ({}{}); the elements there are welded together, with no crack, slip or boundary condition",
                groups.join(", "),
                if groups.len() < self.inner.len() { ", ..." } else { "" }
            ));
        }
        if let Some(warning) = self.mending(|distance| show(distance, "m")) {
            context.warn(warning);
        }
        if let Some(name) = self.misnamed_wall() {
            context.warn(format_args!(
                "a curved face has its corners on the bounding box, so it takes the condition of `{name}` and not that of \
                 `untagged`; put the whole curved boundary in a physical group"
            ));
        }
        // Defaults follow from these, and stored cases and checkpoints have those of the corners alone.
        let corners = |pick: fn(f64, f64) -> f64| {
            from_fn(|i| {
                self.mesh
                    .vertices()
                    .iter()
                    .map(|x| x[i])
                    .fold(f64::NAN, pick)
            })
        };
        let outline = Outline {
            bounds: (corners(f64::min), corners(f64::max)),
            regions: self.regions,
            boundaries: self.boundaries,
        };
        Domain::Mesh(Box::new(self.mesh), outline)
    }
}

/// The faces of each element.
fn faces<const D: usize>(elements: &[u32]) -> impl Iterator<Item = [u32; D]> {
    elements.chunks(D + 1).flat_map(|corners| {
        (0..=D).map(move |opposite| from_fn(|i| corners[i + usize::from(i >= opposite)]))
    })
}

/// For each label, how many of its faces two elements share.
fn inner_faces<const D: usize>(file: &Gmsh) -> BTreeMap<u32, usize> {
    let sorted = |mut face: [u32; D]| {
        face.sort_unstable();
        face
    };
    let tagged = file.faces.as_chunks::<D>().0;
    let mut sides: HashMap<[u32; D], usize> =
        tagged.iter().map(|&face| (sorted(face), 0)).collect();
    let mut is_tagged = vec![false; file.vertices.len()];
    file.faces
        .iter()
        .for_each(|&vertex| is_tagged[vertex as usize] = true);
    for face in
        faces(&file.elements).filter(|face| face.iter().all(|&vertex| is_tagged[vertex as usize]))
    {
        sides.entry(sorted(face)).and_modify(|count| *count += 1);
    }
    let mut counts = BTreeMap::new();
    for (_, &label) in tagged
        .iter()
        .zip(&file.face_labels)
        .filter(|&(&face, _)| sides[&sorted(face)] > 1)
    {
        *counts.entry(label).or_default() += 1;
    }
    counts
}

/// The names of the labels in use. The number of a group that overlaps another serves as a name too.
fn tags(groups: &[Group], numbers: Vec<u32>) -> Tags {
    let mut names = vec![];
    for group in groups {
        let alias = (group.labels != [group.number]).then(|| group.number.to_string());
        for &label in group
            .labels
            .iter()
            .filter(|label| numbers.binary_search(label).is_ok())
        {
            names.extend(
                group
                    .name
                    .iter()
                    .chain(&alias)
                    .map(|name| (name.clone(), label)),
            );
        }
    }
    Tags {
        numbers,
        names,
        holes: Vec::new(),
    }
}

/// The faces that lie in a wall of the bounding box, each with the tag of its wall.
fn wall_faces<const D: usize>(vertices: &[[f64; D]], elements: &[u32]) -> Vec<([u32; D], u32)> {
    let along = |axis: usize| vertices.iter().map(move |vertex| vertex[axis]);
    let bounds: [[f64; 2]; D] = from_fn(|axis| {
        [
            along(axis).fold(f64::MAX, f64::min),
            along(axis).fold(f64::MIN, f64::max),
        ]
    });
    let walls_of = |vertex: &[f64; D]| {
        let touched = (0..2 * D).filter(|wall| {
            let ends = bounds[wall / 2];
            (vertex[wall / 2] - ends[wall % 2]).abs() <= 1e-7 * (ends[1] - ends[0])
        });
        touched
            .map(|wall| if D == 2 && wall >= 2 { wall + 2 } else { wall })
            .fold(0_u8, |bits, wall| bits | 1 << wall)
    };
    let walls: Vec<u8> = vertices.iter().map(walls_of).collect();
    let on_wall = |face: [u32; D]| {
        let shared = face
            .iter()
            .fold(u8::MAX, |bits, &vertex| bits & walls[vertex as usize]);
        (shared != 0).then(|| (face, FIRST_UNNUMBERED + shared.trailing_zeros()))
    };
    faces(elements).filter_map(on_wall).collect()
}

/// Gives elements the numbers that they have in the file, and adds the cure in Gmsh.
fn explained(mut error: MeshError, numbers: &[u64]) -> InputError {
    const OVERLAP: &str = "two parts of the geometry overlap: make them share their faces with BooleanFragments or Coherence; if views were appended to the file, set PostProcessing.SaveMesh = 0";
    let (elements, remedy): (Vec<&mut usize>, _) = match &mut error {
        MeshError::Degenerate { element, .. } | MeshError::NonFinite { element, .. } => (
            vec![element],
            "remove repeated points from the geometry with Coherence, and mesh it again with Mesh.Optimize = 1",
        ),
        MeshError::Duplicate { element, other, .. } | MeshError::Folded { element, other, .. } => {
            (vec![element, other], OVERLAP)
        }
        MeshError::NonManifold { elements, .. } => (elements.iter_mut().collect(), OVERLAP),
        MeshError::UnmatchedPeriodic { .. } => (
            vec![],
            "link whole opposite sides with Periodic Curve or Periodic Surface, or add periodic = false to [mesh]",
        ),
        _ => (vec![], "make the mesh again"),
    };
    for element in elements {
        *element = numbers
            .get(*element)
            .map_or(*element, |&number| number as usize);
    }
    InputError::new(error).with_remedy(remedy)
}
