//! First arrivals at the vertices, by fast marching (Kimmel and Sethian, 1998).
//!
//! A vertex takes the best straight path from the opposite face of each element. Interpolating on that face makes
//! a curved front late, so each vertex also carries its ray's geometrical spreading, which gives the front's radius.

use std::array::from_fn;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::near;
use super::near::Entry;
use super::other_parts::OtherParts;
use crate::vector::{distance, dot, sub};
use crate::{Mesh, Simplex};

/// The march takes all speeds this much higher.
const HEAD_START: f64 = 1.03;

/// Obtuse elements can improve a settled vertex; it passes that on at most so many times.
const MOST_VISITS: u8 = 6;

/// The least improvement of a settled vertex that counts, over the time of the last step.
const WORTHWHILE: f64 = 0.01;

/// Parts march again while another improves a vertex by this much, over the time to cross an element.
const NEWS: f64 = 1e-3;

const UNREACHED: Node = Node {
    time: f64::INFINITY,
    spreading: 0.0,
    visits: 0,
};

#[derive(Clone, Copy)]
struct Node {
    time: f64,
    /// The integral of speed along the ray: the radius of the front times the speed.
    spreading: f64,
    visits: u8,
}

struct March<'a, const D: usize> {
    mesh: &'a Mesh<D>,
    slownesses: Vec<f64>,
    /// One for each set of periodic images. Times count from the first seed's, so their bits sort as they do.
    nodes: Vec<Node>,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

pub(super) fn times<const D: usize>(
    mesh: &Mesh<D>,
    speeds: &[f64],
    seeds: &[([f64; D], f64)],
    others: Option<&dyn OtherParts>,
) -> Vec<f64> {
    let earliest = seeds
        .iter()
        .map(|seed| seed.1)
        .fold(f64::INFINITY, f64::min);
    let mut march = March {
        mesh,
        slownesses: speeds.iter().map(|c| 1.0 / (HEAD_START * c)).collect(),
        nodes: vec![UNREACHED; mesh.vertices().len()],
        queue: BinaryHeap::new(),
    };
    let from_zero = seeds
        .iter()
        .filter(|seed| others.is_none() || !mesh.locate(seed.0).is_empty())
        .map(|&(position, start)| (position, start - earliest));
    // Nothing is known of the speed on the way in from a seed outside the mesh.
    let Some(entries) = near::entries(mesh, &march.slownesses, from_zero) else {
        return Vec::new();
    };
    march.start(&entries);
    march.run();
    if let Some(others) = others {
        march.agree(&entries, others);
    }

    let at_element = |element: usize| {
        let corners = mesh
            .element(element)
            .iter()
            .map(|&v| march.nodes[mesh.class(v)]);
        let (time, spreading) = corners.fold((f64::INFINITY, f64::INFINITY), |(t, s), node| {
            (node.time.min(t), node.spreading.min(s))
        });
        // A front bulges into the element between the corners; this is four times what a sphere would.
        let (reach, radius) = (mesh.simplex(element).reach(), spreading / speeds[element]);
        earliest + time - reach * (2.0 * reach / radius).min(1.0) / speeds[element]
    };
    let mut times: Vec<f64> = (0..mesh.element_count()).map(at_element).collect();
    for entry in entries {
        times[entry.element] = times[entry.element].min(earliest + entry.time);
    }
    times
}

impl<const D: usize> March<'_, D> {
    fn start(&mut self, entries: &[Entry<D>]) {
        let mesh = self.mesh;
        for entry in entries {
            // An element behind a faster one is left to the march, which is tighter there.
            if entry.slowness == self.slownesses[entry.element] {
                for &vertex in mesh.element(entry.element) {
                    let (time, spreading) = entry.at(mesh.vertices()[vertex as usize]);
                    self.offer(mesh.class(vertex), time, spreading, 0.0);
                }
            }
        }
    }

    /// Marches afresh from the earliest times that other parts have found, until none has news.
    fn agree(&mut self, entries: &[Entry<D>], others: &dyn OtherParts) {
        let (mesh, mut told) = (self.mesh, BTreeMap::new());
        let number = |element: usize, c: usize| mesh.class(mesh.element(element)[c.min(D)]);
        loop {
            let at_corners = |element| from_fn(|c| self.nodes[number(element, c)]);
            let mut corners: Vec<_> = (0..mesh.element_count())
                .map(|element| at_corners(element).map(|node: Node| [node.time, node.spreading]))
                .collect();
            others.refresh(&mut corners);
            let mut news = false;
            for (element, corners) in corners.into_iter().enumerate() {
                for (c, [time, spreading]) in corners.into_iter().enumerate() {
                    let node = &mut self.nodes[number(element, c)];
                    if time < node.time {
                        let crossing = mesh.simplex(element).reach() * self.slownesses[element];
                        news |= time < node.time - NEWS * crossing;
                        (node.time, node.spreading) = (time, spreading);
                        told.insert(number(element, c), (time, spreading));
                    }
                }
            }
            if others.greatest(news.into()) == 0.0 {
                return;
            }
            if news {
                self.nodes.fill(UNREACHED);
                self.start(entries);
                for (&number, &(time, spreading)) in &told {
                    self.offer(number, time, spreading, 0.0);
                }
                self.run();
            }
        }
    }

    /// Keeps a time if it is the earliest yet. `step` is the time since the last element.
    fn offer(&mut self, number: usize, time: f64, spreading: f64, step: f64) {
        let node = &mut self.nodes[number];
        if time
            < node.time
                - if node.visits > 0 {
                    WORTHWHILE * step
                } else {
                    0.0
                }
        {
            (node.time, node.spreading) = (time, spreading);
            if node.visits < MOST_VISITS {
                self.queue.push(Reverse((time.to_bits(), number as u32)));
            }
        }
    }

    fn run(&mut self) {
        let (starts, slots) = self.corners_by_node();
        while let Some(Reverse((time, number))) = self.queue.pop() {
            let number = number as usize;
            if self.nodes[number].time.to_bits() == time {
                self.nodes[number].visits += 1;
                for &slot in &slots[starts[number] as usize..starts[number + 1] as usize] {
                    self.spread(slot as usize / (D + 1), slot as usize % (D + 1));
                }
            }
        }
    }

    /// Where each node's list starts, and the lists of the places where it is a corner.
    fn corners_by_node(&self) -> (Vec<u32>, Vec<u32>) {
        let mut starts = vec![0u32; self.nodes.len() + 2];
        self.mesh
            .corners
            .iter()
            .for_each(|&v| starts[self.mesh.class(v) + 2] += 1);
        for i in 2..starts.len() {
            starts[i] += starts[i - 1];
        }
        let mut slots = vec![0; self.mesh.corners.len()];
        for (slot, &v) in self.mesh.corners.iter().enumerate() {
            let next = &mut starts[self.mesh.class(v) + 1];
            slots[*next as usize] = slot as u32;
            *next += 1;
        }
        (starts, slots)
    }

    /// Updates an element's other corners from one that has just been settled.
    fn spread(&mut self, element: usize, from: usize) {
        let (simplex, slowness) = (self.mesh.simplex(element), self.slownesses[element]);
        let numbers: [usize; 4] =
            from_fn(|c| self.mesh.class(self.mesh.element(element)[c.min(D)]));
        let nodes = numbers.map(|number| self.nodes[number]);
        let complete = nodes.iter().all(|node| node.visits > 0);
        if complete && !too_steep(&simplex, &nodes, slowness) {
            return;
        }
        let corners = simplex.corners();
        for to in (0..=D).filter(|&to| to != from && (complete || nodes[to].visits == 0)) {
            let mut others = (0..=D).filter(|&c| c != from && c != to && nodes[c].visits > 0);
            let offset = |c: usize| Corner {
                position: sub(corners[c], corners[from]),
                node: nodes[c],
            };
            let path = Path {
                start: nodes[from],
                target: sub(corners[to], corners[from]),
                slowness,
            };
            let (time, radius, length) =
                match (others.next().map(offset), others.next().map(offset)) {
                    (Some(a), Some(b)) => path.through_face(a, b),
                    (Some(a), _) => path.through_edge(a),
                    _ => path.through([]),
                };
            self.offer(numbers[to], time, radius / slowness, length * slowness);
        }
    }
}

/// Whether the times at the corners rise faster than a wave allows.
fn too_steep<const D: usize>(simplex: &Simplex<D>, nodes: &[Node; 4], slowness: f64) -> bool {
    let gradients = simplex.barycentric_gradients();
    let gradient: [f64; D] = from_fn(|i| {
        (1..=D)
            .map(|c| (nodes[c].time - nodes[0].time) * gradients[c][i])
            .sum()
    });
    dot(gradient, gradient) > ((1.0 + WORTHWHILE) * slowness).powi(2)
}

/// A settled corner, placed relative to the newest one.
#[derive(Clone, Copy)]
struct Corner<const D: usize> {
    position: [f64; D],
    node: Node,
}

/// The last step to a target, from the newest corner or from an edge or face that has it.
struct Path<const D: usize> {
    start: Node,
    target: [f64; D],
    slowness: f64,
}

/// The time and the front's radius at the target, and the length of the step.
type Arrival = (f64, f64, f64);

impl<const D: usize> Path<D> {
    /// From the point with these weights on the other corners.
    #[inline]
    fn through<const N: usize>(&self, others: [(Corner<D>, f64); N]) -> Arrival {
        let mean = |value: &dyn Fn(&Node) -> f64| {
            value(&self.start)
                + others
                    .iter()
                    .map(|(c, w)| w * (value(&c.node) - value(&self.start)))
                    .sum::<f64>()
        };
        let point: [f64; D] = from_fn(|i| others.iter().map(|(c, w)| w * c.position[i]).sum());
        let spread = others
            .iter()
            .map(|(c, w)| w * dot(c.position, c.position))
            .sum::<f64>()
            - dot(point, point);
        let flat = self.slowness * mean(&|node| node.spreading);
        let curved = if N == 0 {
            flat
        } else {
            (mean(&|node| (self.slowness * node.spreading).powi(2)) - spread)
                .max(0.0)
                .sqrt()
                .min(flat)
        };
        let length = distance(point, self.target);
        let time = mean(&|node| node.time) + self.slowness * (length - (flat - curved));
        // Without this floor, flat elements could lower each other's times without end.
        let floor = others
            .iter()
            .fold(self.start.time, |floor, (c, _)| floor.min(c.node.time));
        (time.max(floor), curved + length, length)
    }

    /// The rise in time to a corner, as a distance.
    fn rise(&self, corner: Corner<D>) -> f64 {
        (corner.node.time - self.start.time) / self.slowness
    }

    fn through_edge(&self, a: Corner<D>) -> Arrival {
        let (square, rise, along) = (
            dot(a.position, a.position),
            self.rise(a),
            dot(a.position, self.target),
        );
        let height_square = (dot(self.target, self.target) - along * along / square).max(0.0);
        // Snell's law; it has no solution if the front runs along the edge slower than the wave.
        let weight =
            along / square - rise * (height_square / (square * (square - rise * rise))).sqrt();
        if weight > 0.0 && weight < 1.0 {
            self.through([(a, weight)])
        } else {
            self.through([])
        }
    }

    fn through_face(&self, a: Corner<D>, b: Corner<D>) -> Arrival {
        let (aa, ab, bb) = (
            dot(a.position, a.position),
            dot(a.position, b.position),
            dot(b.position, b.position),
        );
        let scale = 1.0 / (aa * bb - ab * ab);
        let solve = |r: [f64; 2]| {
            [
                (bb * r[0] - ab * r[1]) * scale,
                (aa * r[1] - ab * r[0]) * scale,
            ]
        };
        let (along, rise) = (
            [a, b].map(|c| dot(c.position, self.target)),
            [a, b].map(|c| self.rise(c)),
        );
        let (foot, slope) = (solve(along), solve(rise));
        let height_square = (dot(self.target, self.target) - dot(foot, along)).max(0.0);
        let length = (height_square / (1.0 - dot(slope, rise))).sqrt();
        let [s, t] = [0, 1].map(|i| foot[i] - length * slope[i]);
        if s >= 0.0 && t >= 0.0 && s + t <= 1.0 {
            return self.through([(a, s), (b, t)]);
        }
        let (first, second) = (self.through_edge(a), self.through_edge(b));
        if first.0 <= second.0 { first } else { second }
    }
}
