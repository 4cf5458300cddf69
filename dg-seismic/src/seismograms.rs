//! The result of a shot.

/// The traces of one shot, in SI: an array indexed by receiver, component and time.
#[derive(Clone, Debug, PartialEq)]
pub struct Seismograms {
    pub(crate) times: Vec<f64>,
    pub(crate) components: Vec<String>,
    pub(crate) values: Vec<f64>,
}

impl Seismograms {
    /// The time of each sample: 0, the interval, ... up to the duration.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// The names of each receiver's components, such as `vx` and `vz`, or `p`.
    pub fn components(&self) -> &[String] {
        &self.components
    }

    /// The numbers of receivers, components and times.
    pub fn shape(&self) -> [usize; 3] {
        let (components, times) = (self.components.len(), self.times.len());
        [self.values.len() / (components * times), components, times]
    }

    /// The whole array of that [shape](Self::shape), with time running fastest.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// One component at one receiver, counted from 0; `None` if it was not recorded.
    pub fn trace(&self, receiver: usize, component: &str) -> Option<&[f64]> {
        let index = self.components.iter().position(|name| name == component)?;
        let mut receivers = self.values.chunks(self.components.len() * self.times.len());
        receivers.nth(receiver)?.chunks(self.times.len()).nth(index)
    }
}
