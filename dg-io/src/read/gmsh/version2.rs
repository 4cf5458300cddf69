//! The sections of version 2.2, in which each element names its own physical group.

use std::collections::hash_map::{Entry, HashMap};

use super::contents::{Contents, Element};
use super::cursor::{Binary, Cursor};
use super::shape::Shape;
use super::version4::split_mesh;
use crate::read::{Reason, Result};

/// A section's count, which is text even where binary data follows it.
fn count(cursor: &mut Cursor, binary: Option<Binary>, things: &'static str) -> Result<usize> {
    let count = cursor.count(things)?;
    if binary.is_some() {
        cursor.line();
        cursor.binary = binary;
    }
    Ok(count)
}

pub(super) fn nodes(
    cursor: &mut Cursor,
    binary: Option<Binary>,
    parametric: bool,
    contents: &mut Contents,
) -> Result<()> {
    for _ in 0..count(cursor, binary, "nodes")? {
        contents.node_numbers.push(cursor.size("a node's number")?);
        contents.nodes.push(cursor.point()?);
        if parametric {
            // Only nodes on curves and surfaces have parameters.
            let parameters = cursor.dimension()? % 3;
            cursor.integer("a node's entity")?;
            cursor.skip_reals(parameters, "a node's parameter")?;
        }
    }
    Ok(())
}

pub(super) fn elements(
    cursor: &mut Cursor,
    binary: Option<Binary>,
    contents: &mut Contents,
) -> Result<()> {
    let element_type = |cursor: &mut Cursor| {
        Shape::of_type(cursor.integer("an element's type")?).map_err(|reason| cursor.error(reason))
    };
    let mut left = count(cursor, binary, "elements")?;
    let mut last_group = (0, 0);
    while left > 0 {
        // Binary data gives the type and the number of tags once for a run of elements.
        let (run, shared) = if binary.is_some() {
            let kind = element_type(cursor)?;
            (
                cursor.count("elements in a block")?,
                Some((kind, cursor.count("tags")?)),
            )
        } else {
            (1, None)
        };
        left = left.checked_sub(run).ok_or_else(|| {
            cursor.error(Reason::invalid(
                "a block has more elements than its section",
                "save the mesh again",
            ))
        })?;
        for _ in 0..run {
            let number = cursor.size("an element's number")?;
            let (kind, tags) = match shared {
                Some(shared) => shared,
                None => (element_type(cursor)?, cursor.count("tags")?),
            };
            let group = if tags > 0 { cursor.group()? } else { 0 };
            let (mut entity, mut owner) = (0, None);
            for i in 1..tags {
                match (i, cursor.integer("an element's tag")?) {
                    (1, tag) => entity = tag,
                    // Partitions follow from the fourth tag. Those that hold only a copy are negative.
                    (3.., partition @ 0..) => owner = owner.or(Some(partition)),
                    _ => {}
                }
            }
            if tags > 3 {
                contents
                    .partitions
                    .insert(owner.ok_or_else(|| cursor.error(split_mesh()))?);
            }
            if group != last_group.0 {
                last_group = (group, contents.groups.index_of(vec![group])?);
            }
            contents.read_element(
                cursor,
                Element::new(number, kind, entity, last_group.1),
                kind.nodes,
            )?;
        }
    }
    Ok(())
}

/// An element is written once for each of its physical groups. This joins the copies.
pub(super) fn merge_copies(contents: &mut Contents) -> Result<()> {
    let groups = &mut contents.groups;
    for elements in &mut contents.elements {
        let mut group_of_entity = HashMap::new();
        let mut runs = elements.chunk_by(|a, b| (a.entity, a.groups) == (b.entity, b.groups));
        if runs.all(|run| {
            *group_of_entity
                .entry(run[0].entity)
                .or_insert(run[0].groups)
                == run[0].groups
        }) {
            continue;
        }
        let mut first_with: HashMap<(i64, [u64; 4]), usize> = HashMap::new();
        let mut merged: Vec<Element> = vec![];
        for element in elements.drain(..) {
            let mut corners = element.corners;
            corners.sort_unstable();
            match first_with.entry((element.entity, corners)) {
                Entry::Vacant(entry) => _ = entry.insert(merged.len()),
                Entry::Occupied(entry) => {
                    let first = &mut merged[*entry.get()];
                    let both = [first.groups, element.groups]
                        .map(|set| groups.sets[set as usize].as_slice())
                        .concat();
                    let union = groups.index_of(both)?;
                    // A copy that adds no group is a true duplicate, and stays to be reported.
                    if union != first.groups {
                        first.groups = union;
                        continue;
                    }
                }
            }
            merged.push(element);
        }
        *elements = merged;
    }
    Ok(())
}
