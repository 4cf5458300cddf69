//! A mesh as it was read.

use std::fmt;

/// A mesh of triangles or tetrahedra.
///
/// Elements and tagged faces carry a *label*. It is the number of their physical group; those in several
/// groups get a number that no group has. Elements in no group have the label 0, unless none is in any:
/// then each geometrical entity stands for a group.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gmsh {
    /// 2 or 3.
    pub dimension: usize,
    /// The nodes that are corners of elements. In 2D the first two coordinates are those of the
    /// mesh's plane (x y, x z or y z), and the third is 0.
    pub vertices: Vec<[f64; 3]>,
    /// The corners of each element, `dimension + 1` at a time, as indices into `vertices`.
    pub elements: Vec<u32>,
    /// The highest order of any element.
    pub degree: usize,
    /// The further nodes of the curved elements: an index among the elements, the node's steps towards each of that
    /// element's corners, which sum to `degree`, and its position, in the coordinates of `vertices`.
    pub nodes: Vec<(usize, [u8; 4], [f64; 3])>,
    /// The number that the file gives each element. The halves of a quadrilateral share one.
    pub element_numbers: Vec<u64>,
    /// The label of each element.
    pub element_labels: Vec<u32>,
    /// The corners of each face in a physical group, `dimension` at a time. It may be inside the mesh.
    pub faces: Vec<u32>,
    /// The label of each of those faces.
    pub face_labels: Vec<u32>,
    /// The groups of elements.
    pub regions: Vec<Group>,
    /// The groups of faces.
    pub boundaries: Vec<Group>,
    /// Pairs of vertices that are periodic images of each other, by a translation.
    pub periodic_pairs: Vec<[u32; 2]>,
    /// What the user should know of how the file was read.
    pub warnings: Vec<Warning>,
}

/// A physical group.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// Its number.
    pub number: u32,
    /// Its name, if it has one.
    pub name: Option<String>,
    /// The labels of its members: just its own number, unless it overlaps another group.
    pub labels: Vec<u32>,
}

/// Something in a file that was read, but perhaps not as its author meant.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// This many elements have further nodes that are not used: the file lacks some, or has elements of a higher order.
    HigherOrder(usize),
    /// Distinct nodes lie at one place, so the elements around them are not joined.
    CoincidentNodes {
        /// How many repeat an earlier one.
        count: usize,
        /// The place of the first, in the file's coordinates.
        first: [f64; 3],
    },
    /// A periodic link turns or mirrors, and was left out.
    PeriodicRotation,
    /// Every element is in the first partition, so others may be missing.
    OnePartition,
    /// Regions are named, but no element is in any.
    EmptyGroups,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OnePartition => f.write_str(
                "every element is in partition 1, so this may be one part of a split mesh; \
                 Mesh.PartitionSplitMeshFiles = 0 saves the whole",
            ),
            Self::EmptyGroups => f.write_str(
                "no element is in the physical groups that the file names, so its geometrical entities are the regions; \
                 in format 2.2, Mesh.SaveAll = 1 drops the groups",
            ),
            Self::HigherOrder(count) => write!(
                f,
                "{count} elements are of a lower order than the rest, or lack some of their nodes; only their corners \
                 are used (one Mesh.ElementOrder for the whole mesh cures that)"
            ),
            Self::CoincidentNodes { count, first } => write!(
                f,
                "{count} nodes lie on top of others, the first at {first:?}, so the mesh has a crack there; \
                 if it should not, join its parts with Coherence or BooleanFragments"
            ),
            Self::PeriodicRotation => {
                f.write_str("a periodic link that is not a translation is ignored; its faces are ordinary boundaries")
            }
        }
    }
}
