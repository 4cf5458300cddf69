//! The layers of a box: those between its interfaces, cut again where their material jumps.

use super::surface::{Horizon, SurfaceEntry};
use crate::units::rounded;
use crate::{Context, InputError};

#[derive(Clone)]
pub(super) struct Layer {
    pub top: Horizon,
    pub bottom: Horizon,
    pub region: u32,
}

/// One layer for each region, from the top down. `context` is that of `interfaces`.
pub(super) fn between(
    top: Horizon,
    interfaces: &[SurfaceEntry],
    bottom: f64,
    context: &Context<'_>,
) -> Result<Vec<Layer>, InputError> {
    let mut horizons = vec![];
    for (i, entry) in interfaces.iter().enumerate() {
        let horizon = entry.load(&context.at(i))?;
        if let Some(z) = [horizon.lowest, horizon.highest]
            .into_iter()
            .find(|&z| z <= bottom || z >= top.highest)
        {
            return Err(context
                .at(i)
                .error(format!("z = {} is not inside the box", rounded(z)))
                .with_remedy(format!(
                    "give a z between {} and {}; z points up, and is not a depth",
                    rounded(bottom),
                    rounded(top.highest)
                )));
        }
        horizons.push(horizon);
    }
    horizons.sort_by(|a, b| b.mean.total_cmp(&a.mean));
    if let Some(pair) = horizons
        .windows(2)
        .find(|pair| pair[0].lowest == pair[1].highest && pair[0].mean == pair[1].mean)
    {
        return Err(context
            .error(format!("z = {} is given twice", rounded(pair[0].mean)))
            .with_remedy("give each interface once"));
    }
    horizons.insert(0, top);
    horizons.push(Horizon::flat(bottom));
    let layer = |(pair, region): (&[Horizon], u32)| Layer {
        top: pair[0].clone(),
        bottom: pair[1].clone(),
        region,
    };
    Ok(horizons.windows(2).zip(1..).map(layer).collect())
}

impl Layer {
    /// The parts of this layer between the heights, from the top down, at which its material jumps.
    pub fn cut(&self, jumps: &[f64], context: &Context<'_>) -> Vec<Self> {
        let margin = 1e-6 * (self.top.highest - self.bottom.lowest);
        let (mut parts, mut rest) = (vec![], self.clone());
        for &z in jumps
            .iter()
            .filter(|&&z| self.bottom.lowest + margin < z && z < self.top.highest - margin)
        {
            if self.bottom.highest + margin < z && z < rest.top.lowest - margin {
                let top = std::mem::replace(&mut rest.top, Horizon::flat(z));
                parts.push(Self {
                    top,
                    bottom: Horizon::flat(z),
                    region: self.region,
                });
            } else {
                context.warn(format_args!(
                    "the profile's discontinuity at z = {} meets the topography or an interface, so the mesh cannot follow it, and blurs it",
                    rounded(z)
                ));
            }
        }
        parts.push(rest);
        parts
    }
}
