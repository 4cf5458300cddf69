//! A mesh's regions and boundaries, by number and by name.

use crate::diagnostics::text::excerpt;

/// Tags from here on are not the user's numbers, and are known by name alone.
#[doc(hidden)]
pub const FIRST_UNNUMBERED: u32 = u32::MAX - 15;

/// The regions, or the boundaries, that a mesh has.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
#[doc(hidden)]
pub struct Tags {
    /// Ascending.
    pub numbers: Vec<u32>,
    /// A number may have several names, and a name several numbers. A name may have a number that is not among `numbers`.
    pub names: Vec<(String, u32)>,
    /// The boundaries that are the walls of a box's holes, which do not take the default condition.
    pub holes: Vec<u32>,
}

impl Tags {
    pub fn name(&self, number: u32) -> Option<&str> {
        self.names
            .iter()
            .find(|entry| entry.1 == number)
            .map(|entry| entry.0.as_str())
    }

    /// `2`, or `2 (shale)`.
    pub fn describe(&self, number: u32) -> String {
        self.name(number).map_or(number.to_string(), |name| {
            if number >= FIRST_UNNUMBERED {
                excerpt(name)
            } else {
                format!("{number} ({})", excerpt(name))
            }
        })
    }
}

/// What is known of a model before it has elements.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Outline<const D: usize> {
    /// The least and greatest corner, without any absorbing layer that is added outside them.
    pub bounds: ([f64; D], [f64; D]),
    pub regions: Tags,
    pub boundaries: Tags,
}
