//! Three shots over two layers, the lower of them given on a grid. See docs/library.md.

use dg_seismic::*;

fn simulation() -> Result<Simulation<2>, Error> {
    // Two columns of three samples: vp rises with depth, and a little towards +x.
    let vp = [3000.0, 3300.0, 3600.0, 3100.0, 3400.0, 3700.0];
    let vp = Grid::new([0.0, -300.0], [1500.0, -250.0], [2, 3], vp)?;
    let sediment = Medium::isotropic(2000.0, 2200.0, 1200.0).constant_q(60.0, 40.0);
    let model = Model::new([0.0, -800.0], [1500.0, 0.0], sediment)
        .layer(Surface::flat(-300.0), Medium::isotropic(2400.0, vp, 1800.0))
        .default_boundary(BoundaryKind::Pml)
        .boundary(side::TOP, BoundaryKind::Free);

    let line = || (1..15).map(|i| Receiver::new([100.0 * f64::from(i), 0.0]));
    let force = |x| Source::force([x, -150.0], [0.0, 1e9], Waveform::ricker(6.0));
    let shots = [350.0, 750.0, 1150.0].map(|x| Shot::new([force(x)], line()));
    Simulation::new(&model, &Survey::new(0.8, shots), &Settings::default())
}

fn main() -> Result<(), Error> {
    let simulation = simulation()?;
    for warning in simulation.warnings() {
        eprintln!("warning: {warning}");
    }
    for shot in 0..simulation.shot_count() {
        let seismograms = simulation.run(shot)?;
        let vz = seismograms.trace(0, "vz").unwrap_or_default();
        let peak = vz.iter().fold(0.0, |peak: f64, v| peak.max(v.abs()));
        println!("shot {shot}: the first receiver moves at up to {peak:.2e} m/s");
    }
    Ok(())
}

#[cfg(test)]
mod tests;
