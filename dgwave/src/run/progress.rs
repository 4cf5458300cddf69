//! The progress bar.

use dg_seismic::stages::show;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const TICKS: f64 = 1e6;

/// A bar that shows only on a terminal, and clears itself.
pub(super) struct Progress {
    bar: Option<ProgressBar>,
    duration: f64,
}

impl Progress {
    pub fn new(time: f64, duration: f64, quiet: bool) -> Self {
        let bar = (!quiet)
            .then(|| ProgressBar::new(TICKS as u64))
            .filter(|bar| !bar.is_hidden())
            .map(|bar| {
                let template =
                    "{wide_bar} {percent:>3}%  t = {time:9} {elapsed} so far, {eta:>3} left";
                let clock = move |state: &indicatif::ProgressState,
                                  out: &mut dyn std::fmt::Write| {
                    let _ = out.write_str(&show(state.pos() as f64 / TICKS * duration, "s"));
                };
                let style = ProgressStyle::with_template(template)
                    .expect("the template is fixed")
                    .with_key("time", clock);
                let bar = bar
                    .with_style(style)
                    .with_finish(ProgressFinish::AndClear)
                    .with_position((time / duration * TICKS) as u64);
                bar.reset_eta();
                bar
            });
        Self { bar, duration }
    }

    pub fn show(&self, time: f64) {
        if let Some(bar) = &self.bar {
            bar.set_position((time / self.duration * TICKS) as u64);
        }
    }
}
