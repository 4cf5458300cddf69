//! Sources, receivers and shots, as a program describes them.

use physics_elastic::voigt;

use crate::diagnostics::{Error, Log};
use crate::mesh::meshed::MeshedModel;
use crate::mesh::near_field::{Acquisition, Site};
use crate::shot::component::Observable;
use crate::shot::placing::{Placement, ReceiverPoint};
use crate::shot::planning::PlacedShot;
use crate::shot::source::{SourcePoint, check_source};
use crate::spatial::embed;
use crate::waveform::{Band, Waveform};

/// A point source.
#[derive(Clone, Debug)]
#[must_use]
pub struct Source<const D: usize> {
    point: SourcePoint,
    /// Whether its moment tensor was symmetric, as it must be.
    is_symmetric: bool,
    placement: Placement,
}

impl<const D: usize> Source<D> {
    /// A force, in N, or N/m in 2D, which the waveform multiplies.
    pub fn force(position: [f64; D], force: [f64; D], waveform: Waveform) -> Self {
        let point = SourcePoint::force(embed(position), embed(force), waveform);
        Self {
            point,
            is_symmetric: true,
            placement: Placement::default(),
        }
    }

    /// A symmetric moment tensor, by rows. The moment's rate is this times the waveform.
    pub fn moment(position: [f64; D], moment: [[f64; D]; D], waveform: Waveform) -> Self {
        let entry = |i: usize, j: usize| embed(moment.map(|row| embed(row)[j]))[i];
        let largest = moment
            .as_flattened()
            .iter()
            .fold(0.0, |most: f64, x| most.max(x.abs()));
        let mirrored =
            |&(i, j): &(usize, usize)| (entry(i, j) - entry(j, i)).abs() <= 1e-9 * largest;
        let point = SourcePoint::moment(
            embed(position),
            voigt::AXES.map(|(i, j)| entry(i, j)),
            waveform,
        );
        Self {
            point,
            is_symmetric: voigt::AXES.iter().all(mirrored),
            placement: Placement::default(),
        }
    }

    /// Moves it up or down onto the top of the model.
    pub fn on_surface(mut self) -> Self {
        self.placement.on_surface = true;
        self
    }

    /// Picks the layer, counted from 1, for a source on an interface. By default a solid is taken before a fluid.
    pub fn region(mut self, region: u32) -> Self {
        self.placement.regions = Some(vec![region]);
        self
    }

    fn check(&self, duration: f64, log: &Log) -> Result<(), Error> {
        log.at("position").finite(&self.point.position)?;
        log.at("force").finite(&self.point.force)?;
        log.at("moment").finite(&self.point.moment)?;
        if !self.is_symmetric {
            let error = log.at("moment").error("this tensor is not symmetric");
            return Err(error.with_remedy("give each entry off the diagonal in both its places"));
        }
        check_source(std::slice::from_ref(&self.point), D, duration, log)
    }
}

/// A point at which seismograms are recorded.
#[derive(Clone, Debug)]
#[must_use]
pub struct Receiver<const D: usize> {
    position: [f64; D],
    placement: Placement,
}

impl<const D: usize> Receiver<D> {
    /// A receiver at this position.
    pub fn new(position: [f64; D]) -> Self {
        Self {
            position,
            placement: Placement::default(),
        }
    }

    /// Moves it up or down onto the top of the model.
    pub fn on_surface(mut self) -> Self {
        self.placement.on_surface = true;
        self
    }

    /// Picks the layer, counted from 1, for a receiver on an interface. By default a solid is taken before a fluid.
    pub fn region(mut self, region: u32) -> Self {
        self.placement.regions = Some(vec![region]);
        self
    }
}

/// Sources that act together, and the receivers that record them.
#[derive(Clone, Debug)]
pub struct Shot<const D: usize> {
    sources: Vec<Source<D>>,
    receivers: Vec<Receiver<D>>,
}

impl<const D: usize> Shot<D> {
    /// The seismograms keep the receivers' order.
    pub fn new(
        sources: impl IntoIterator<Item = Source<D>>,
        receivers: impl IntoIterator<Item = Receiver<D>>,
    ) -> Self {
        Self {
            sources: Vec::from_iter(sources),
            receivers: Vec::from_iter(receivers),
        }
    }

    fn check(&self, duration: f64, log: &Log) -> Result<(), Error> {
        if self.sources.is_empty() || self.receivers.is_empty() {
            let error = log.error("this shot has no source, or no receiver");
            return Err(error.with_remedy("give it at least one of each"));
        }
        for (index, source) in self.sources.iter().enumerate() {
            source.check(duration, &log.at("source").at(index))?;
        }
        for (index, receiver) in self.receivers.iter().enumerate() {
            log.at("receiver")
                .at(index)
                .at("position")
                .finite(&receiver.position)?;
        }
        Ok(())
    }

    pub(crate) fn acquisition(&self) -> Acquisition {
        let source =
            |own: &Source<D>| Site::new(own.point.position, false, own.placement.on_surface);
        let receiver =
            |own: &Receiver<D>| Site::new(embed(own.position), false, own.placement.on_surface);
        Acquisition {
            sources: self.sources.iter().map(source).collect(),
            receivers: self.receivers.iter().map(receiver).collect(),
        }
    }

    pub(crate) fn place(&self, model: &MeshedModel<D>, log: &Log) -> Result<PlacedShot<D>, Error> {
        let (mut sources, mut receivers) = (Vec::new(), Vec::new());
        for (
            index,
            Source {
                point, placement, ..
            },
        ) in self.sources.iter().enumerate()
        {
            sources.extend(model.place_source(
                vec![point.clone()],
                placement,
                &log.at("source").at(index),
            )?);
        }
        for (
            index,
            Receiver {
                position,
                placement,
            },
        ) in self.receivers.iter().enumerate()
        {
            let point = ReceiverPoint {
                name: index.to_string(),
                position: embed(*position),
                z_from_top: false,
            };
            receivers.extend(model.place_receivers(
                vec![point],
                placement,
                &log.at("receiver").at(index),
            )?);
        }
        let shot = PlacedShot {
            sources,
            receivers,
            fibres: Vec::new(),
        };
        model.warn_of_damped_points(&shot, log);
        model.warn_of_near_receivers(&shot, log);
        Ok(shot)
    }
}

/// Shots on one model, and what their receivers record.
#[derive(Clone, Debug)]
#[must_use]
pub struct Survey<const D: usize> {
    pub(crate) duration: f64,
    pub(crate) shots: Vec<Shot<D>>,
    pub(crate) interval: Option<f64>,
    pub(crate) quantities: Vec<Observable>,
}

impl<const D: usize> Survey<D> {
    /// Each shot starts from rest at t = 0, and runs for `duration` seconds.
    pub fn new(duration: f64, shots: impl IntoIterator<Item = Shot<D>>) -> Self {
        Self {
            duration,
            shots: Vec::from_iter(shots),
            interval: None,
            quantities: vec![Observable::Velocity],
        }
    }

    /// The time between samples. It is independent of the solver's step, and by default suits the sources' band.
    pub fn interval(mut self, interval: f64) -> Self {
        self.interval = Some(interval);
        self
    }

    /// What the receivers record; velocity by default.
    pub fn quantities(mut self, quantities: impl IntoIterator<Item = Observable>) -> Self {
        self.quantities = Vec::from_iter(quantities);
        self
    }

    /// Checks all that needs no model, and gives the band of all sources together.
    pub(crate) fn check(&self, log: &Log) -> Result<Band, Error> {
        log.at("duration").positive(self.duration)?;
        let empty = |log: Log| {
            Err(log
                .error("this list is empty")
                .with_remedy("give at least one"))
        };
        if self.shots.is_empty() {
            return empty(log.at("shot"));
        } else if self.quantities.is_empty() {
            return empty(log.at("output").at("quantities"));
        }
        for (index, shot) in self.shots.iter().enumerate() {
            shot.check(self.duration, &log.at("shot").at(index))?;
        }
        let sources = self.shots.iter().flat_map(|shot| &shot.sources);
        Ok(Band::of_all(
            sources.map(|source| source.point.waveform.band()),
        ))
    }
}
