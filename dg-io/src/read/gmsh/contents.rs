//! What a file's sections hold, in either version.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::cursor::Cursor;
use super::shape::{Kind, Shape};
use crate::read::Reason;
use crate::read::error::Result;

/// An element as the file gives it.
#[derive(Clone, Copy)]
pub(super) struct Element {
    pub number: u64,
    /// The nodes at its corners, and then zeros.
    pub corners: [u64; 4],
    pub entity: i64,
    /// Its physical groups, as an index into [`GroupSets`].
    pub groups: u32,
    pub shape: Shape,
    pub degree: u8,
    /// Where its other nodes start and end in [`Contents::further_nodes`].
    pub further: [usize; 2],
}

/// The distinct sets of physical groups. The first is the empty one.
pub(super) struct GroupSets {
    pub sets: Vec<Vec<u32>>,
    indices: HashMap<Vec<u32>, u32>,
}

impl Default for GroupSets {
    fn default() -> Self {
        Self {
            sets: vec![vec![]],
            indices: HashMap::from([(vec![], 0)]),
        }
    }
}

impl GroupSets {
    pub fn index_of(&mut self, mut set: Vec<u32>) -> std::result::Result<u32, Reason> {
        set.retain(|&group| group != 0);
        set.sort_unstable();
        set.dedup();
        Reason::limit("physical groups on one element", set.len() as u64, 256)?;
        Ok(*self.indices.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            self.sets.len() as u32 - 1
        }))
    }
}

/// A periodic link between two entities.
pub(super) struct Link {
    pub dimension: usize,
    /// The rows of a 4 x 4 matrix that takes the second node of each pair to the first.
    pub affine: Option<[f64; 16]>,
    pub pairs: Vec<[u64; 2]>,
}

/// What a file holds, in its own numbering.
#[derive(Default)]
pub(super) struct Contents {
    pub node_numbers: Vec<u64>,
    pub nodes: Vec<[f64; 3]>,
    /// By dimension.
    pub elements: [Vec<Element>; 4],
    /// The nodes of elements after their corners.
    pub further_nodes: Vec<u64>,
    pub groups: GroupSets,
    /// By dimension and number.
    pub names: BTreeMap<(usize, u32), String>,
    pub links: Vec<Link>,
    /// The partitions that version 2 gives its elements.
    pub partitions: BTreeSet<i64>,
}

impl Contents {
    /// Reads the nodes of an element whose other particulars are known.
    pub fn read_element(
        &mut self,
        cursor: &mut Cursor,
        mut element: Element,
        nodes: usize,
    ) -> Result<()> {
        element.further[0] = self.further_nodes.len();
        for i in 0..nodes {
            let node = cursor.size("an element's node")?;
            if i < element.shape.corners() {
                element.corners[i] = node;
            } else {
                self.further_nodes.push(node);
            }
        }
        element.further[1] = self.further_nodes.len();
        self.elements[element.shape.dimension()].push(element);
        Ok(())
    }
}

impl Element {
    pub fn new(number: u64, kind: Kind, entity: i64, groups: u32) -> Self {
        Self {
            number,
            corners: [0; 4],
            entity,
            groups,
            shape: kind.shape,
            degree: kind.degree,
            further: [0; 2],
        }
    }
}
