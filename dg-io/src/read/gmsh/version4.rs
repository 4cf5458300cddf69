//! The sections of version 4.1, in which elements take their physical groups from geometrical entities.

use std::collections::{HashMap, HashSet};

use super::contents::{Contents, Element};
use super::cursor::Cursor;
use super::shape::Shape;
use crate::read::{Reason, Result};

struct Entity {
    groups: u32,
    /// The entity that a partition cut this one from, or else itself.
    parent: i64,
    partition: Option<i64>,
}

#[derive(Default)]
pub(super) struct Entities {
    /// By dimension and number.
    entities: HashMap<(usize, i64), Entity>,
    partitions: u64,
    ghosts: HashSet<i64>,
}

pub(super) fn split_mesh() -> Reason {
    Reason::unsupported(
        "the file is one part of a split mesh",
        "save the whole mesh in one file, with Mesh.PartitionSplitMeshFiles = 0 or with no partitions",
    )
}

fn integers(cursor: &mut Cursor, things: &'static str) -> Result<Vec<i64>> {
    (0..cursor.count(things)?)
        .map(|_| cursor.integer(things))
        .collect()
}

impl Entities {
    pub fn read(
        &mut self,
        cursor: &mut Cursor,
        partitioned: bool,
        contents: &mut Contents,
    ) -> Result<()> {
        if partitioned {
            self.partitions = cursor.size("the number of partitions")?;
            for _ in 0..cursor.count("ghost entities")? {
                self.ghosts.insert(cursor.integer("a ghost entity")?);
                cursor.integer("a ghost entity's partition")?;
            }
        }
        let mut counts = [0; 4];
        for count in &mut counts {
            *count = cursor.count("entities")?;
        }
        for (dimension, count) in counts.into_iter().enumerate() {
            for _ in 0..count {
                let number = cursor.integer("an entity's number")?;
                let (mut parent_dimension, mut parent, mut partition) =
                    (dimension as i64, number, None);
                if partitioned {
                    parent_dimension = cursor.integer("the dimension of an entity's parent")?;
                    parent = cursor.integer("an entity's parent")?;
                    partition = integers(cursor, "partitions")?.first().copied();
                }
                cursor.skip_reals(if dimension == 0 { 3 } else { 6 }, "an entity's bounds")?;
                let mut groups: Vec<u32> = (0..cursor.count("physical groups")?)
                    .map(|_| cursor.group())
                    .collect::<Result<_>>()?;
                // A cut between partitions lists the groups of the body that it runs through.
                if parent_dimension != dimension as i64 {
                    groups.clear();
                }
                if dimension > 0 {
                    integers(cursor, "bounding entities")?;
                }
                let groups = contents
                    .groups
                    .index_of(groups)
                    .map_err(|reason| cursor.error(reason))?;
                self.entities.insert(
                    (dimension, number),
                    Entity {
                        groups,
                        parent,
                        partition,
                    },
                );
            }
        }
        Ok(())
    }

    /// Gives the elements their groups, and checks that every partition is there.
    pub fn apply(&self, contents: &mut Contents) -> Result<()> {
        let top = contents
            .elements
            .iter()
            .rposition(|elements| !elements.is_empty())
            .unwrap_or(0);
        contents.elements[top].retain(|element| !self.ghosts.contains(&element.entity));
        let mut present = HashSet::new();
        for (dimension, elements) in contents.elements.iter_mut().enumerate() {
            for run in elements.chunk_by_mut(|a, b| a.entity == b.entity) {
                let Some(entity) = self.entities.get(&(dimension, run[0].entity)) else {
                    continue;
                };
                present.extend(entity.partition.filter(|_| dimension == top));
                for element in run {
                    (element.groups, element.entity) = (entity.groups, entity.parent);
                }
            }
        }
        if present.len() == 1 && self.partitions > 1 {
            Err(split_mesh().into())
        } else {
            Ok(())
        }
    }
}

/// Reads the numbers that open a section of blocks, and returns the counts of blocks and of their entries.
fn totals(cursor: &mut Cursor, things: &'static str) -> Result<(usize, usize)> {
    let counts = (cursor.count("blocks")?, cursor.count(things)?);
    cursor.size("the least number in the section")?;
    cursor.size("the greatest number in the section")?;
    Ok(counts)
}

fn check_total(cursor: &Cursor, things: &str, announced: usize, found: usize) -> Result<()> {
    if found >= announced {
        return Ok(());
    }
    let cause = format!("the section announces {announced} {things}, and its blocks hold {found}");
    Err(cursor.error(Reason::invalid(cause, "save the mesh again")))
}

pub(super) fn nodes(cursor: &mut Cursor, contents: &mut Contents) -> Result<()> {
    let (blocks, total) = totals(cursor, "nodes")?;
    for _ in 0..blocks {
        let dimension = cursor.dimension()?;
        cursor.integer("a block's entity")?;
        let parameters = if cursor.integer("0, or 1 for parametric nodes")? == 0 {
            0
        } else {
            dimension
        };
        let count = cursor.count("nodes in a block")?;
        for _ in 0..count {
            contents.node_numbers.push(cursor.size("a node's number")?);
        }
        for _ in 0..count {
            contents.nodes.push(cursor.point()?);
            cursor.skip_reals(parameters, "a node's parameter")?;
        }
    }
    check_total(cursor, "nodes", total, contents.nodes.len())
}

pub(super) fn elements(cursor: &mut Cursor, contents: &mut Contents) -> Result<()> {
    let (blocks, total) = totals(cursor, "elements")?;
    for _ in 0..blocks {
        cursor.dimension()?;
        let entity = cursor.integer("a block's entity")?;
        let kind = Shape::of_type(cursor.integer("an element's type")?)
            .map_err(|reason| cursor.error(reason))?;
        for _ in 0..cursor.count("elements in a block")? {
            let number = cursor.size("an element's number")?;
            contents.read_element(cursor, Element::new(number, kind, entity, 0), kind.nodes)?;
        }
    }
    check_total(
        cursor,
        "elements",
        total,
        contents.elements.iter().map(Vec::len).sum(),
    )
}
