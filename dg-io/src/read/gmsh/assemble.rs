//! Turns a file's contents into simplices over a compact list of vertices.

use std::array::from_fn;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::contents::{Contents, Element};
use super::curved::Curves;
use super::shape::Shape;
use super::version4::split_mesh;
use super::{Gmsh, Group, Warning};
use crate::read::{Reason, Result};

const UNUSED: u32 = u32::MAX;

pub(super) fn assemble(mut contents: Contents) -> Result<Gmsh> {
    let Some(dimension) = [3, 2]
        .into_iter()
        .find(|&d| !contents.elements[d].is_empty())
    else {
        let remedy = "mesh it with gmsh -2 or -3; Gmsh saves only the elements in physical groups if there are any, \
                      so add a Physical Surface or Volume, or set Mesh.SaveAll = 1";
        return Err(Reason::invalid("has no triangles or tetrahedra", remedy).into());
    };
    let mut warnings = vec![];
    // Version 2 does not say how many partitions there are, so a lone first one may be the whole.
    match Vec::from_iter(&contents.partitions)[..] {
        [1] => warnings.push(Warning::OnePartition),
        [(2..)] => return Err(split_mesh().into()),
        _ => {}
    }
    name_regions_after_entities(&mut contents, dimension, &mut warnings)?;
    let nodes = NodeIndex::new(&contents)?;
    let (cells, sides) = (
        &contents.elements[dimension],
        &contents.elements[dimension - 1],
    );

    // Vertices keep the file's order, so that every way of saving a mesh gives the same one.
    let mut vertex_of = vec![UNUSED; contents.nodes.len()];
    for cell in cells {
        for node in &nodes.corners(cell)?[..cell.shape.corners()] {
            vertex_of[*node] = 0;
        }
    }
    let mut vertices = vec![];
    for (vertex, &point) in vertex_of
        .iter_mut()
        .zip(&contents.nodes)
        .filter(|(vertex, _)| **vertex != UNUSED)
    {
        *vertex = vertices.len() as u32;
        vertices.push(point);
    }

    warnings.extend(coincident(&vertices));
    let periodic_pairs = periodic_nodes(&contents, dimension, &nodes, &mut warnings)
        .into_iter()
        .map(|pair| pair.map(|node| vertex_of[node]))
        .filter(|pair| !pair.contains(&UNUSED))
        .collect();
    let axes = (dimension == 2).then(|| plane(&vertices)).transpose()?;
    let flattened = |point: [f64; 3]| axes.map_or(point, |[a, b]| [point[a], point[b], 0.0]);
    vertices
        .iter_mut()
        .for_each(|point| *point = flattened(*point));

    let (cell_labels, regions) = labels(&contents, dimension);
    let (side_labels, mut boundaries) = labels(&contents, dimension - 1);
    boundaries.retain(|group| group.number != 0);
    let mut mesh = Gmsh {
        dimension,
        vertices,
        elements: Vec::with_capacity(cells.len() * (dimension + 1)),
        degree: cells
            .iter()
            .map(|cell| cell.degree.into())
            .max()
            .unwrap_or(1),
        nodes: vec![],
        element_numbers: Vec::with_capacity(cells.len()),
        element_labels: Vec::with_capacity(cells.len()),
        faces: vec![],
        face_labels: vec![],
        regions,
        boundaries,
        periodic_pairs,
        warnings,
    };
    let mut curves = Curves::new(mesh.degree);
    for cell in cells {
        let corners = nodes.corners(cell)?.map(|node| vertex_of[node]);
        let pieces = if cell.shape == Shape::Quadrilateral {
            mesh.elements
                .extend(halves(corners, &mesh.vertices, cell.number)?);
            2
        } else {
            mesh.elements.extend(&corners[..=dimension]);
            1
        };
        for _ in 0..pieces {
            mesh.element_numbers.push(cell.number);
            mesh.element_labels.push(cell_labels[cell.groups as usize]);
        }
        if cell.degree > 1 {
            let further = &contents.further_nodes[cell.further[0]..cell.further[1]];
            let position = |&number| Some(flattened(contents.nodes[nodes.get(number)?]));
            curves.add(
                &mut mesh,
                (cell, corners),
                further.iter().map(position).collect(),
                pieces,
            );
        }
    }
    if curves.left_out > 0 {
        mesh.warnings.push(Warning::HigherOrder(curves.left_out));
    }
    for side in sides
        .iter()
        .filter(|side| side.groups != 0 && side.shape != Shape::Quadrilateral)
    {
        let corners = nodes.corners(side)?.map(|node| vertex_of[node]);
        if !corners[..dimension].contains(&UNUSED) {
            mesh.faces.extend(&corners[..dimension]);
            mesh.face_labels.push(side_labels[side.groups as usize]);
        }
    }
    Ok(mesh)
}

/// Finds a node from its number, which may start anywhere and have gaps.
enum NodeIndex {
    Dense(Vec<u32>),
    Sparse(HashMap<u64, u32>),
}

impl NodeIndex {
    fn new(contents: &Contents) -> Result<Self> {
        let numbers = &contents.node_numbers;
        Reason::limit("nodes", numbers.len() as u64, UNUSED as u64 - 1)?;
        let greatest = numbers.iter().copied().max().unwrap_or(0);
        let mut index = if greatest / 4 <= numbers.len() as u64 {
            Self::Dense(vec![UNUSED; greatest as usize + 1])
        } else {
            Self::Sparse(HashMap::with_capacity(numbers.len()))
        };
        for (i, &number) in numbers.iter().enumerate() {
            let slot = match &mut index {
                Self::Dense(slots) => &mut slots[number as usize],
                Self::Sparse(slots) => slots.entry(number).or_insert(UNUSED),
            };
            if *slot == UNUSED {
                *slot = i as u32;
            } else if contents.nodes[*slot as usize] != contents.nodes[i] {
                let cause = format!(
                    "node {number} is at both {:?} and {:?}",
                    contents.nodes[*slot as usize], contents.nodes[i]
                );
                return Err(Reason::invalid(cause, "give each node a number of its own").into());
            }
        }
        Ok(index)
    }

    fn get(&self, number: u64) -> Option<usize> {
        let slot = match self {
            Self::Dense(slots) => slots.get(usize::try_from(number).ok()?),
            Self::Sparse(slots) => slots.get(&number),
        };
        slot.filter(|&&slot| slot != UNUSED)
            .map(|&slot| slot as usize)
    }

    fn corners(&self, element: &Element) -> Result<[usize; 4]> {
        let mut corners = [0; 4];
        for (corner, &number) in corners
            .iter_mut()
            .zip(&element.corners[..element.shape.corners()])
        {
            *corner = self.get(number).ok_or_else(|| {
                let cause = format!(
                    "element {} uses node {number}, which $Nodes does not list",
                    element.number
                );
                Reason::invalid(cause, "save the mesh again")
            })?;
        }
        Ok(corners)
    }
}

/// With no physical groups, the surfaces or volumes of the geometry are the regions.
fn name_regions_after_entities(
    contents: &mut Contents,
    dimension: usize,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let cells = &mut contents.elements[dimension];
    if cells.iter().all(|cell| cell.groups == 0) {
        if contents
            .names
            .extract_if(.., |&(d, _), _| d == dimension)
            .count()
            > 0
        {
            warnings.push(Warning::EmptyGroups);
        }
        for run in cells.chunk_by_mut(|a, b| a.entity == b.entity) {
            let groups = contents
                .groups
                .index_of(vec![run[0].entity.clamp(1, i32::MAX.into()) as u32])?;
            run.iter_mut().for_each(|cell| cell.groups = groups);
        }
    }
    Ok(())
}

/// The label for each set of groups, and the groups, among the elements of one dimension.
fn labels(contents: &Contents, dimension: usize) -> (Vec<u32>, Vec<Group>) {
    let sets = &contents.groups.sets;
    let runs = contents.elements[dimension].chunk_by(|a, b| a.groups == b.groups);
    let used: BTreeSet<(&[u32], usize)> = runs
        .map(|run| run[0].groups as usize)
        .map(|set| (sets[set].as_slice(), set))
        .collect();
    let mut fresh = used
        .iter()
        .flat_map(|(set, _)| set.iter().copied())
        .max()
        .unwrap_or(0);
    let mut label_of = vec![0; sets.len()];
    let mut members: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    for (set, index) in used {
        let set = if set.is_empty() { &[0] } else { set };
        fresh += u32::from(set.len() > 1);
        label_of[index] = if set.len() > 1 { fresh } else { set[0] };
        for &group in set {
            members.entry(group).or_default().push(label_of[index]);
        }
    }
    let group = |(number, labels)| Group {
        number,
        name: contents.names.get(&(dimension, number)).cloned(),
        labels,
    };
    (label_of, members.into_iter().map(group).collect())
}

/// The two axes along which a flat mesh extends.
fn plane(vertices: &[[f64; 3]]) -> Result<[usize; 2]> {
    let extent: [f64; 3] = from_fn(|axis| {
        let along = || vertices.iter().map(|vertex| vertex[axis]);
        along().fold(f64::MIN, f64::max) - along().fold(f64::MAX, f64::min)
    });
    let size = extent.into_iter().fold(0.0, f64::max);
    let flat = [(2, [0, 1]), (1, [0, 2]), (0, [1, 2])]
        .into_iter()
        .find(|&(axis, _)| extent[axis] <= 1e-9 * size);
    flat.map(|(_, axes)| axes).ok_or_else(|| {
        Reason::invalid(
            "has no tetrahedra, and its triangles are not in a coordinate plane",
            "for 2D, turn the geometry into the xy, xz or yz plane with Rotate; for 3D, mesh it with gmsh -3, \
             and add a Physical Volume or set Mesh.SaveAll = 1",
        )
        .into()
    })
}

/// Cuts a quadrilateral along the diagonal that stays inside it, and leaves the better-shaped triangles.
fn halves([a, b, c, d]: [u32; 4], vertices: &[[f64; 3]], number: u64) -> Result<[u32; 6]> {
    // The signed area over the squared sides.
    let shape = |corners: &[u32]| {
        let [p, q, r] = from_fn(|i| vertices[corners[i] as usize]);
        let squares: f64 = [(p, q), (q, r), (r, p)]
            .iter()
            .map(|(u, v)| (u[0] - v[0]).powi(2) + (u[1] - v[1]).powi(2))
            .sum();
        ((q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])) / squares
    };
    let quality = |cut: &[u32; 6]| {
        let (first, second) = (shape(&cut[..3]), shape(&cut[3..]));
        if first * second > 0.0 {
            first.abs().min(second.abs())
        } else {
            0.0
        }
    };
    let (one, other) = ([a, b, c, a, c, d], [a, b, d, b, c, d]);
    // Rounding must not choose between the equal cuts of a rectangle.
    let best = if quality(&other) > (1.0 + 1e-6) * quality(&one) {
        other
    } else {
        one
    };
    if quality(&best) > 0.0 {
        return Ok(best);
    }
    let [x, y, _] = vertices[a as usize];
    let cause =
        format!("element {number}, a quadrilateral at ({x}, {y}), is degenerate or crosses itself");
    Err(Reason::invalid(cause, "mesh it again, or set Mesh.RecombineAll = 0").into())
}

fn coincident(vertices: &[[f64; 3]]) -> Option<Warning> {
    let mut seen = HashSet::with_capacity(vertices.len());
    // Adding zero makes -0 and 0 the same bits.
    let mut repeats = vertices
        .iter()
        .filter(|vertex| !seen.insert(vertex.map(|x| (x + 0.0).to_bits())));
    let first = *repeats.next()?;
    Some(Warning::CoincidentNodes {
        count: 1 + repeats.count(),
        first,
    })
}

/// The pairs of nodes that translations link, if any faces are linked.
fn periodic_nodes(
    contents: &Contents,
    dimension: usize,
    nodes: &NodeIndex,
    warnings: &mut Vec<Warning>,
) -> Vec<[usize; 2]> {
    let is_unturned = |map: [f64; 16]| {
        (0..3).all(|i| (0..3).all(|j| (map[4 * i + j] - f64::from(i == j)).abs() < 1e-9))
    };
    let shift = |&[copy, original]: &[usize; 2]| -> [f64; 3] {
        from_fn(|i| contents.nodes[copy][i] - contents.nodes[original][i])
    };
    let (mut all, mut links_faces, mut turns) = (vec![], false, false);
    for link in &contents.links {
        let pairs: Vec<_> = link
            .pairs
            .iter()
            .filter_map(|&[a, b]| Some([nodes.get(a)?, nodes.get(b)?]))
            .collect();
        // Older files give no map, so the nodes are asked too.
        let first = pairs.first().map_or([0.0; 3], shift);
        let tolerance = 1e-6 * first.iter().map(|x| x.abs()).sum::<f64>();
        let moves_alike = pairs
            .iter()
            .map(shift)
            .all(|s| (0..3).all(|i| (s[i] - first[i]).abs() <= tolerance));
        if moves_alike && link.affine.is_none_or(is_unturned) {
            links_faces |= link.dimension + 1 == dimension;
            all.extend(pairs);
        } else {
            turns |= link.dimension + 1 == dimension;
        }
    }
    warnings.extend(turns.then_some(Warning::PeriodicRotation));
    if links_faces { all } else { vec![] }
}
