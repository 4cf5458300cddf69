//! The notes and warnings about the absorbing layer.

use dg_core::{AbsorbingKind, AbsorbingSide, Discretization};

use crate::diagnostics::text::{show, show_point};
use crate::diagnostics::{Cause, Log};

/// A layer under this share of the thickness that the waves ask for echoes several times as much.
const THIN: f64 = 0.6;

pub(super) fn describe<const D: usize>(
    discretization: &Discretization<D>,
    padded: bool,
    log: &Log,
) {
    let sides = discretization.absorbing_sides();
    let place = if padded {
        "added outside the box"
    } else {
        "the outer part of the mesh"
    };
    let mut lines: Vec<(Vec<String>, String)> = Vec::new();
    for side in sides {
        let text = format!(
            "{} thick, {place}; {}",
            show(side.thickness, "m"),
            kind(side)
        );
        match lines.iter_mut().find(|line| line.1 == text) {
            Some(line) => line.0.push(name(&side.normal)),
            None => lines.push((vec![name(&side.normal)], text)),
        }
    }
    for (names, text) in lines {
        log.note(format_args!("the layer at {} is {text}", listed(&names)));
    }
    let thin: Vec<_> = (sides.iter())
        .filter(|side| side.thickness < THIN * side.wanted_thickness)
        .collect();
    if !thin.is_empty() {
        let names: Vec<_> = thin.iter().map(|side| name(&side.normal)).collect();
        let wanted = thin
            .iter()
            .map(|side| side.wanted_thickness)
            .fold(0.0, f64::max);
        log.at("thickness").warn_of(Cause::ThinAbsorbingLayer { wanted }, format_args!(
            "the layer at {} has too few elements across it, so it may echo; give a thickness of {}{}",
            listed(&names),
            show(wanted, "m"),
            if padded { "" } else { ", and enlarge the mesh to make room for it" }
        ));
    }
}

fn listed(names: &[String]) -> String {
    match names {
        [only] => only.clone(),
        [rest @ .., last] if rest.len() < 6 => format!("{} and {last}", rest.join(", ")),
        _ => format!("{} sides", names.len()),
    }
}

/// A side of the box, or else the direction in which it faces.
fn name<const D: usize>(normal: &[f64; D]) -> String {
    let Some(axis) = normal.iter().position(|n| n.abs() == 1.0) else {
        return format!(
            "the side facing {}",
            show_point(&normal.map(|n| (n * 100.0).round() / 100.0))
        );
    };
    let names = [["left", "right"], ["front", "back"], ["bottom", "top"]]
        [if axis == D - 1 { 2 } else { axis }];
    names[usize::from(normal[axis] > 0.0)].into()
}

fn kind<const D: usize>(side: &AbsorbingSide<D>) -> String {
    let kind = match side.kind {
        AbsorbingKind::Pml => "a PML, since the model's edges are plain and isotropic",
        _ => "a supergrid, which cannot gain energy",
    };
    format!("stretched to {}, it is {kind}", show(side.reach, "m"))
}

pub(super) fn warn_of_bare_faces<const D: usize>(centres: &[[f64; D]], total: usize, log: &Log) {
    if let Some(first) = centres.first() {
        log.warn(format_args!(
            "{} of the {total} \"pml\" faces, as at {}, lie in a hollow of the outline, where a layer would swallow waves that belong to the model; they are plain absorbing faces",
            centres.len(),
            show_point(first)
        ));
    }
}
