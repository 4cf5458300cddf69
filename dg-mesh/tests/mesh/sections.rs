//! Curved meshes of 2D models.

use std::f64::consts::{PI, TAU};

use dg_mesh::{BoxMesh, Filling, Mesh, MeshError, Neighbor, Section, Shape, Surface, side};

const HOLE: u32 = 9;

/// Seeded numbers from 0 to 1, by SplitMix64.
struct Random(u64);

impl Random {
    fn next(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ (z >> 31)) >> 11) as f64 / (1u64 << 53) as f64
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.next()
    }

    /// Often a whole number, so that curves touch and meet at corners.
    fn awkward(&mut self, low: f64, high: f64) -> f64 {
        let x = self.between(low, high);
        if self.next() < 0.6 { x.round() } else { x }
    }
}

fn faces(mesh: &Mesh<2>) -> impl Iterator<Item = (usize, usize)> + use<> {
    (0..mesh.element_count()).flat_map(|e| (0..3).map(move |f| (e, f)))
}

fn on_face(mesh: &Mesh<2>, (element, face): (usize, usize), t: f64) -> [f64; 2] {
    let mut at = [0.0; 4];
    (at[(face + 1) % 3], at[(face + 2) % 3]) = (1.0 - t, t);
    mesh.point(element, &at)
}

fn tagged(mesh: &Mesh<2>, tag: u32) -> Vec<(usize, usize)> {
    faces(mesh)
        .filter(|&(e, f)| mesh.neighbor(e, f) == Neighbor::Boundary(tag))
        .collect()
}

/// By the shoelace formula along each element's faces.
fn area(mesh: &Mesh<2>, region: u32) -> f64 {
    let of = |element: usize| {
        let (origin, steps) = (
            mesh.simplex(element).centroid(),
            if mesh.is_curved(element) { 64 } else { 1 },
        );
        let piece = |n: usize| {
            let [a, b] = [0, 1].map(|k| {
                on_face(
                    mesh,
                    (element, n / steps),
                    (n % steps + k) as f64 / steps as f64,
                )
            });
            (a[0] - origin[0]) * (b[1] - origin[1]) - (a[1] - origin[1]) * (b[0] - origin[0])
        };
        0.5 * (0..3 * steps).map(piece).sum::<f64>().abs()
    };
    (0..mesh.element_count())
        .filter(|&e| mesh.region(e) == region)
        .map(of)
        .sum()
}

/// The least inradius, over that of an equilateral triangle with this side.
fn step(mesh: &Mesh<2>, size: f64) -> f64 {
    let radii = (0..mesh.element_count()).map(|e| mesh.simplex(e).inradius());
    radii.fold(f64::MAX, f64::min) * 12f64.sqrt() / size
}

fn profile(count: usize, [from, to]: [f64; 2], mut height: impl FnMut(f64) -> f64) -> Surface {
    let xs = (0..=count).map(|i| from + (to - from) * i as f64 / count as f64);
    Surface::profile(&Vec::from_iter(xs.map(|x| [x, height(x)]))).unwrap()
}

#[test]
fn plain_boxes_cost_little_more_than_the_lattice() {
    for (max, size) in [([20.0, 14.15], 1.0), ([31.3, 9.4], 1.0), ([7.7, 5.2], 1.0)] {
        let section = Section::new([0.0; 2], max);
        let (mesh, misfit) = section.mesh(&|_, _| size, 1e-3, 4).unwrap();
        let lattice = BoxMesh::new([0.0; 2], max).size(size).build().unwrap();
        let [count, others] = [&mesh, &lattice].map(|mesh| mesh.element_count() as f64);
        let [own, theirs] = [&mesh, &lattice].map(|mesh| step(mesh, size));
        println!("{max:?}: {count} elements against {others}, step {own:.2} against {theirs:.2}");
        assert!(misfit.is_none() && count / own < 1.3 * others / theirs);
        assert!((0..mesh.element_count()).all(|e| mesh.simplex(e).diameter() < 1.6 * size));
        assert!((section.estimated_elements(&|_, _| size).unwrap() / count - 1.0).abs() < 0.2);
        super::support::assert_conforming(&mesh, [false; 2]);
    }
}

#[test]
fn dense_smooth_data_gets_few_edges_within_the_tolerance() {
    let hills = |x: f64| {
        170.0 * (-((x + 350.0) / 250.0).powi(2)).exp()
            - 110.0 * (-((x - 150.0) / 180.0).powi(2)).exp()
    };
    for ground in [
        profile(1500, [-1500.0, 1500.0], hills),
        Surface::from_fn(move |x, _| hills(x)),
    ] {
        let section = Section::new([-1500.0, -900.0], [1500.0, 0.0]).topography(ground);
        let (mesh, misfit) = section.mesh(&|_, _| 140.0, 1e-3, 7).unwrap();
        let top = tagged(&mesh, side::TOP);
        assert!(
            misfit.is_none() && top.len() < 30,
            "{misfit:?}, {} edges",
            top.len()
        );
        for (face, i) in top
            .into_iter()
            .flat_map(|face| (0..10).map(move |i| (face, i)))
        {
            let [x, z] = on_face(&mesh, face, f64::from(i) / 10.0);
            assert!((z - hills(x)).abs() < 0.2);
        }
    }
}

#[test]
fn noise_stops_at_a_floor_and_is_reported() {
    let mut random = Random(1);
    let ground = profile(1500, [0.0, 3000.0], |_| random.between(-1.0, 1.0));
    let section = Section::new([0.0, -900.0], [3000.0, 0.0])
        .topography(ground)
        .corner_halvings(3);
    let (mesh, misfit) = section.mesh(&|_, _| 140.0, 1e-3, 5).unwrap();
    assert!(tagged(&mesh, side::TOP).len() < 5 * 3000 / 140 && step(&mesh, 140.0) > 0.1);
    let misfit = misfit.unwrap();
    assert!(
        (0.5..3.0).contains(&misfit.distance) && misfit.position[1].abs() <= 1.0,
        "{misfit:?}"
    );
}

#[test]
fn a_cliff_keeps_its_corners_and_only_its_foot_is_graded() {
    let ground = Surface::profile(&[[0.0, 0.0], [8.0, 0.0], [8.0, 4.0], [16.0, 4.0]]).unwrap();
    let section = Section::new([0.0, -6.0], [16.0, 0.0])
        .topography(ground)
        .corner_halvings(4);
    let (mesh, _) = section.mesh(&|_, _| 1.0, 1e-3, 4).unwrap();
    let widths = [[8.0, 0.0], [8.0, 4.0]].map(|corner| {
        assert!(mesh.vertices().contains(&corner));
        mesh.simplex(mesh.locate(corner)[0].element).diameter()
    });
    assert!(widths[0] < 2.0 / 16.0 && widths[1] > 0.7, "{widths:?}");
    assert!((mesh.measure() - 128.0).abs() < 1e-9);
}

#[test]
fn a_thin_curved_layer_gets_flat_elements() {
    let wave = |depth: f64| Surface::from_fn(move |x, _| (0.5 * x).sin() - depth);
    let section = Section::new([0.0, -8.0], [20.0, 0.0]).interfaces([wave(3.0), wave(3.02)]);
    let (mesh, misfit) = section.mesh(&|_, _| 1.0, 1e-3, 4).unwrap();
    assert!(misfit.is_none(), "{misfit:?}");
    assert!(
        (0..mesh.element_count())
            .filter(|&e| mesh.region(e) == 2)
            .count()
            <= 50
    );
    assert!((area(&mesh, 2) - 0.4).abs() < 1e-3);
}

#[test]
fn the_size_is_met_and_grows_gradually() {
    let size = |[x, z]: [f64; 2], region| {
        if region == 1 {
            0.25
        } else {
            (0.02 + 3.0 * (x - 12.0).hypot(z + 7.0)).min(2.0)
        }
    };
    let section = Section::new([0.0, -14.0], [24.0, 0.0])
        .interfaces([-1.5])
        .padding([[6.0; 2], [6.0, 0.0]])
        .padding_growth(0.4);
    let (mesh, _) = section.mesh(&size, 1e-3, 4).unwrap();
    for (e, f) in faces(&mesh) {
        let (simplex, [x, z]) = (mesh.simplex(e), mesh.simplex(e).centroid());
        let inside = |[x, z]: [f64; 2]| [x >= 0.0, x <= 24.0, z >= -14.0];
        let strictly = |[x, z]: [f64; 2]| [x > 0.0, x < 24.0, z > -14.0];
        for &corner in simplex.corners() {
            assert!(
                (0..3)
                    .all(|i| [inside(corner)[i], strictly(corner)[i]].contains(&inside([x, z])[i]))
            );
        }
        assert_eq!(mesh.region(e), if z > -1.5 { 1 } else { 2 });
        if inside([x, z]) == [true; 3] {
            assert!(simplex.diameter() < 1.7 * size([x, z], mesh.region(e)));
            if let Neighbor::Element { element, .. } = mesh.neighbor(e, f) {
                assert!(simplex.diameter() < 2.0 * mesh.simplex(element).diameter());
            }
        }
    }
    super::support::assert_conforming(&mesh, [false; 2]);
    assert_eq!(
        mesh.vertices(),
        section.mesh(&size, 1e-3, 4).unwrap().0.vertices()
    );
}

#[test]
fn shapes_continue_through_the_padding() {
    let shapes = [
        (
            Shape::circle([0.0, -3.0], 1.0).unwrap(),
            Filling::Hole(HOLE),
        ),
        (
            Shape::circle([10.0, -6.0], 2.0).unwrap(),
            Filling::Region(2),
        ),
        (
            Shape::circle([5.0, -3.0], 0.01).unwrap(),
            Filling::Region(3),
        ),
    ];
    let section = Section::new([0.0, -6.0], [10.0, 0.0])
        .shapes(shapes)
        .padding([[3.0; 2]; 2]);
    let (mesh, misfit) = section.mesh(&|_, _| 1.0, 1e-4, 5).unwrap();
    assert_eq!(mesh.bounds(), ([-3.0, -9.0], [13.0, 3.0]));
    assert!(misfit.is_none());
    assert!((area(&mesh, 2) - (PI + 21.0)).abs() < 1e-3);
    assert!((area(&mesh, 3) / (1e-4 * PI) - 1.0).abs() < 1e-3);
    assert!((mesh.measure() - (192.0 - 6.0 - 0.5 * PI)).abs() < 1e-3);
    assert_eq!(
        mesh.boundary_tags(),
        [side::LEFT, side::RIGHT, side::BOTTOM, side::TOP, HOLE]
    );
    let outside = |e: usize| !(0.0..10.0).contains(&mesh.simplex(e).centroid()[0]);
    assert!((0..mesh.element_count()).all(|e| !(outside(e) && mesh.is_curved(e))));
}

#[test]
fn a_smooth_polygon_through_points_of_a_circle_is_that_circle() {
    let points = Vec::from_iter((0..24).map(|i| (TAU * f64::from(i) / 24.0).sin_cos().into()));
    let shape = Shape::smooth_polygon(&points).unwrap();
    let section = Section::new([-2.0; 2], [2.0; 2]).shapes([(shape, Filling::Region(2))]);
    // The polygon's area is less by 1.1 %.
    assert!((area(&section.mesh(&|_, _| 1.0, 1e-4, 5).unwrap().0, 2) / PI - 1.0).abs() < 2e-4);
}

#[test]
fn an_interface_inside_a_region_does_not_move_the_region_s_base() {
    let dipping = Surface::from_fn(|x, _| -0.5 * x);
    let section = Section::new([0.0, -6.0], [10.0, 0.0]).interfaces([dipping, Surface::flat(-3.0)]);
    for (regions, expected) in [([1, 1, 2], 30.0), ([1, 3, 2], 26.0)] {
        let (mesh, _) = section
            .clone()
            .regions(regions)
            .mesh(&|_, _| 1.0, 1e-3, 3)
            .unwrap();
        assert!((area(&mesh, 2) - expected).abs() < 0.01);
    }
}

#[test]
fn the_estimate_counts_a_thin_layer_of_fine_elements() {
    let section = Section::new([0.0, -10.0], [10.0, 0.0]).interfaces([-5.01, -5.02]);
    let size = |_, region| if region == 2 { 0.02 } else { 1.0 };
    let count = section.mesh(&size, 1e-3, 3).unwrap().0.element_count() as f64;
    let ratio = section.estimated_elements(&size).unwrap() / count;
    assert!((0.5..2.0).contains(&ratio), "{ratio}");
}

#[test]
fn a_tangent_circle_costs_no_tiny_element() {
    for gap in [0.0, 1e-6, -1e-6, 2e-4] {
        let circle = |z: f64, region| {
            (
                Shape::circle([5.0, z], 1.0).unwrap(),
                Filling::Region(region),
            )
        };
        let section = Section::new([0.0, -6.0], [10.0, 0.0])
            .shapes([circle(-1.0 - gap, 2), circle(-3.0 - 2.0 * gap, 3)]);
        let (mesh, misfit) = section.mesh(&|_, _| 1.0, 1e-3, 4).unwrap();
        assert!(
            misfit.is_none() && step(&mesh, 1.0) > 0.01,
            "{gap}: {}",
            step(&mesh, 1.0)
        );
    }
}

#[test]
fn rough_surfaces_that_weave_through_each_other_are_meshed() {
    for seed in 0..6 {
        let mut random = Random(seed);
        let amplitude = [0.01, 0.05, 0.3][seed as usize % 3];
        let mut rough =
            |level: f64| profile(100, [0.0, 10.0], |_| level + amplitude * random.next());
        let (ground, base) = (
            rough(0.0),
            rough(-amplitude * [0.7, 1.5][seed as usize % 2]),
        );
        let exact = (0..1000)
            .map(|i| 0.01 * (4.0 + ground.height(0.01 * (f64::from(i) + 0.5), 0.0)))
            .sum::<f64>();
        let section = Section::new([0.0, -4.0], [10.0, 0.0])
            .topography(ground)
            .interfaces([base]);
        let (mesh, misfit) = section.mesh(&|_, _| 1.0, 1e-3, 4).unwrap();
        let allowed = 10.0 * misfit.map_or(1e-3, |misfit| misfit.distance);
        assert!(
            (mesh.measure() - exact).abs() < allowed && mesh.element_count() < 4000,
            "seed {seed}"
        );
    }
}

#[test]
fn bad_input_is_refused() {
    let section = || Section::new([0.0; 2], [1.0; 2]);
    let refusal = |section: Section, size: f64| section.mesh(&|_, _| size, 1e-3, 3).unwrap_err();
    assert!(matches!(
        refusal(section(), 1e-9),
        MeshError::TooLarge { .. }
    ));
    assert!(matches!(
        refusal(section(), f64::NAN),
        MeshError::OutOfRange { .. }
    ));
    assert!(matches!(
        refusal(section().topography(-1.0), 0.1),
        MeshError::EmptyBox { .. }
    ));
    let broken = Surface::from_fn(|x, _| (x - 0.5).sqrt());
    assert!(matches!(
        refusal(section().interfaces([broken]), 0.1),
        MeshError::BadSurfacePoint { .. }
    ));
    let everything = (Shape::circle([0.0; 2], 5.0).unwrap(), Filling::Hole(HOLE));
    assert_eq!(
        refusal(section().shapes([everything]), 0.1),
        MeshError::Empty
    );
    assert_eq!(
        Shape::polygon(&[[0.0; 2], [1.0; 2], [2.0; 2]]).unwrap_err(),
        MeshError::EmptyShape
    );
    assert!(Shape::circle([0.0; 2], -1.0).is_err() && Shape::polygon(&[]).is_err());
}

/// The heights at which a vertical line at x enters and leaves a convex shape.
type Chord = Box<dyn Fn(f64) -> Option<[f64; 2]>>;

/// A model in a box 12 wide from z = −8, before it is scaled and moved, and the areas of its regions from 1.
fn awkward_model(random: &mut Random, scale: f64, origin: [f64; 2]) -> (Section, Vec<f64>) {
    let place = move |p: [f64; 2]| [0, 1].map(|i| origin[i] + scale * p[i]);
    let (mut surfaces, mut heights) = (Vec::new(), Vec::new());
    for layer in 0..1 + (4.0 * random.next()) as usize {
        let level = if layer == 0 {
            0.0
        } else {
            random.awkward(-2.5, 0.5) * layer as f64
        };
        let (rise, x, k) = (
            random.awkward(-2.0, 2.0),
            random.awkward(0.0, 12.0),
            random.between(0.2, 1.2),
        );
        let points: Vec<[f64; 2]> = match (5.0 * random.next()) as u8 {
            0 => vec![[0.0, level]],
            1 => vec![[x, level], [x, level + rise]],
            2 => vec![[0.0, level], [x, level + rise], [12.5, level - 1.0]],
            3 => (0..=600)
                .map(|i| f64::from(i) / 50.0)
                .map(|t| [t, level + rise * (k * t).sin()])
                .collect(),
            _ => (0..=600)
                .map(|i| f64::from(i) / 50.0)
                .map(|t| [t, level + rise * (-(k * (t - x)).powi(2)).exp()])
                .collect(),
        };
        surfaces.push(Surface::profile(&Vec::from_iter(points.iter().map(|&p| place(p)))).unwrap());
        heights.push(Surface::profile(&points).unwrap());
    }
    let (mut shapes, mut chords) = (Vec::new(), Vec::<(Chord, usize)>::new());
    for i in 0..(5.0 * random.next()) as usize {
        let (x, z, r) = (
            random.awkward(0.0, 12.0),
            random.awkward(-8.0, 0.0),
            random.awkward(0.5, 3.0),
        );
        let tall = if random.next() < 0.5 {
            r
        } else {
            random.awkward(0.5, 2.0)
        };
        let (shape, half): (_, fn(f64) -> f64) = match (4.0 * random.next()) as u8 {
            0 => (
                Shape::rectangle(place([x - r, z - tall]), place([x + r, z + tall])),
                |_| 1.0,
            ),
            1 => (
                Shape::polygon(&[[x - r, z], [x, z - tall], [x + r, z], [x, z + tall]].map(place)),
                |t| 1.0 - t,
            ),
            _ => (
                Shape::ellipse(place([x, z]), [scale * r, scale * tall], 0.0),
                |t| (1.0 - t * t).sqrt(),
            ),
        };
        let region = if random.next() < 0.3 { 0 } else { 5 + i };
        let filling = if region == 0 {
            Filling::Hole(HOLE)
        } else {
            Filling::Region(region as u32)
        };
        shapes.push((shape.unwrap(), filling));
        let chord = move |at: f64| {
            ((at - x).abs() < r).then(|| [-tall, tall].map(|h| z + h * half((at - x).abs() / r)))
        };
        chords.push((Box::new(chord), region));
    }
    let mut areas = vec![0.0; 9];
    for x in (0..6000).map(|i| (f64::from(i) + 0.5) / 500.0) {
        let tops: Vec<f64> = heights
            .iter()
            .map(|surface| surface.height(x, 0.0))
            .collect();
        let spans: Vec<_> = chords
            .iter()
            .filter_map(|(chord, region)| Some((chord(x)?, *region)))
            .collect();
        let all = spans
            .iter()
            .flat_map(|span| span.0)
            .chain(tops.iter().copied())
            .chain([-8.0]);
        let mut cuts: Vec<f64> = all.map(|z| z.clamp(-8.0, tops[0])).collect();
        cuts.sort_by(f64::total_cmp);
        for pair in cuts.windows(2) {
            let z = 0.5 * (pair[0] + pair[1]);
            let shape = spans.iter().rfind(|([low, high], _)| *low < z && z < *high);
            let region = shape.map_or(tops.iter().take_while(|&&top| top > z).count(), |span| {
                span.1
            });
            areas[region] += (pair[1] - pair[0]) / 500.0;
        }
    }
    let section =
        Section::new(place([0.0, -8.0]), place([12.0, 0.0])).topography(surfaces.remove(0));
    (
        section.interfaces(surfaces).shapes(shapes),
        areas.split_off(1),
    )
}

#[test]
fn awkward_models_have_the_right_areas() {
    for seed in 0..24_u64 {
        let mut random = Random(seed);
        let (scale, origin) = [
            (1.0, [0.0; 2]),
            (1e-3, [0.0; 2]),
            (30.0, [4_512_345.6, 1200.0]),
        ][seed as usize % 3];
        let (section, areas) = awkward_model(&mut random, scale, origin);
        let sizes: [f64; 9] = std::array::from_fn(|_| scale * random.between(0.5, 2.5));
        let section = section.corner_halvings(seed as u32 % 2 * 2);
        let mesh = |section: &Section| {
            section.mesh(
                &|_, region| sizes[region as usize],
                1e-3,
                3 + seed as usize % 5,
            )
        };
        let (bare, _) = mesh(&section).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        for (region, expected) in (1..).zip(areas) {
            let found = area(&bare, region) / (scale * scale);
            assert!(
                (found - expected).abs() < 0.02,
                "seed {seed}, region {region}: {found} for {expected}"
            );
        }
        let (padded, _) = mesh(&section.padding([[scale; 2], [scale, scale * (seed % 2) as f64]]))
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert!(
            !bare.boundary_tags().contains(&0) && !padded.boundary_tags().contains(&0),
            "seed {seed}"
        );
    }
}
