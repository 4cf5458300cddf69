//! The transverse Mercator projection of the WGS 84 ellipsoid, by Krüger's series to third order.

const SEMI_MAJOR_AXIS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
/// The third flattening.
const N: f64 = FLATTENING / (2.0 - FLATTENING);
/// The radius of the circle that is as long as a meridian.
const RADIUS: f64 = SEMI_MAJOR_AXIS / (1.0 + N) * (1.0 + N * N * (0.25 + N * N / 64.0));

const TO_PLANE: [f64; 3] = [
    N * (0.5 - N * (2.0 / 3.0 - N * 5.0 / 16.0)),
    N * N * (13.0 / 48.0 - N * 0.6),
    N * N * N * 61.0 / 240.0,
];
const FROM_PLANE: [f64; 3] = [
    -N * (0.5 - N * (2.0 / 3.0 - N * 37.0 / 96.0)),
    -N * N * (1.0 / 48.0 + N / 15.0),
    -N * N * N * 17.0 / 480.0,
];
const FROM_CONFORMAL: [f64; 3] = [
    N * (2.0 - N * (2.0 / 3.0 + N * 2.0)),
    N * N * (7.0 / 3.0 - N * 1.6),
    N * N * N * 56.0 / 15.0,
];

/// A map from longitude and latitude, in degrees, to metres east and north.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Projection {
    meridian: f64,
    radius: f64,
    offset: [f64; 2],
}

/// Adds the series in sin(2j(north + i east)) to north + i east.
fn corrected([east, north]: [f64; 2], series: [f64; 3]) -> [f64; 2] {
    series
        .into_iter()
        .zip([2.0, 4.0, 6.0])
        .fold([east, north], |[x, y], (coefficient, j)| {
            let (sin, cos) = (j * north).sin_cos();
            [
                x + coefficient * cos * (j * east).sinh(),
                y + coefficient * sin * (j * east).cosh(),
            ]
        })
}

impl Projection {
    /// True to scale along the meridian of a place, which becomes (0, 0).
    pub fn about(place: [f64; 2]) -> Self {
        let plain = Self {
            meridian: place[0],
            radius: RADIUS,
            offset: [0.0; 2],
        };
        Self {
            offset: plain.forward(place).map(|x| -x),
            ..plain
        }
    }

    pub fn utm(zone: u8, is_south: bool) -> Self {
        let offset = [500e3, if is_south { 10_000e3 } else { 0.0 }];
        Self {
            meridian: 6.0 * f64::from(zone) - 183.0,
            radius: 0.9996 * RADIUS,
            offset,
        }
    }

    pub fn forward(&self, [longitude, latitude]: [f64; 2]) -> [f64; 2] {
        let eccentricity = (FLATTENING * (2.0 - FLATTENING)).sqrt();
        let latitude = latitude.to_radians();
        let conformal_tangent = (latitude.tan().asinh()
            - eccentricity * (eccentricity * latitude.sin()).atanh())
        .sinh();
        let (sin, cos) = (longitude - self.meridian).to_radians().sin_cos();
        let on_sphere = [
            (sin / conformal_tangent.hypot(cos)).asinh(),
            conformal_tangent.atan2(cos),
        ];
        let plane = corrected(on_sphere, TO_PLANE);
        [0, 1].map(|i| self.offset[i] + self.radius * plane[i])
    }

    pub fn inverse(&self, point: [f64; 2]) -> [f64; 2] {
        let [east, north] = corrected(
            [0, 1].map(|i| (point[i] - self.offset[i]) / self.radius),
            FROM_PLANE,
        );
        let conformal = (north.sin() / east.cosh()).asin();
        let terms = FROM_CONFORMAL
            .into_iter()
            .zip([2.0, 4.0, 6.0])
            .map(|(c, j)| c * (j * conformal).sin());
        [
            self.meridian + east.sinh().atan2(north.cos()).to_degrees(),
            (conformal + terms.sum::<f64>()).to_degrees(),
        ]
    }

    /// The bearing of true north at a place, in degrees clockwise from the y axis.
    pub fn north(&self, [longitude, latitude]: [f64; 2]) -> f64 {
        let [from, to] = [-1e-3, 1e-3]
            .map(|step| self.forward([longitude, (latitude + step).clamp(-90.0, 90.0)]));
        (to[0] - from[0]).atan2(to[1] - from[1]).to_degrees()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utm_agrees_with_proj() {
        // From PROJ, for EPSG:32610 and EPSG:32759.
        for (projection, place, expected, north) in [
            (
                Projection::utm(10, false),
                [-122.186, 46.197],
                [562805.755, 5116257.923],
                -0.587502,
            ),
            (
                Projection::utm(59, true),
                [175.5, -43.5],
                [863819.410, 5173813.538],
                3.100985,
            ),
        ] {
            let found = projection.forward(place);
            assert!(
                (found[0] - expected[0]).hypot(found[1] - expected[1]) < 2e-3,
                "{found:?}"
            );
            assert!((projection.north(place) - north).abs() < 1e-5);
            let back = projection.inverse(found);
            assert!(
                (back[0] - place[0]).hypot(back[1] - place[1]) < 2e-8,
                "{back:?}"
            );
        }
    }

    #[test]
    fn an_origin_is_true_to_scale_across_the_date_line() {
        let projection = Projection::about([179.995, 0.0]);
        // A hundredth of a degree along the equator.
        let [x, y] = projection.forward([-179.995, 0.0]);
        assert!(
            (x - SEMI_MAJOR_AXIS * 0.01_f64.to_radians()).abs() < 1e-4 && y == 0.0,
            "{x} {y}"
        );
    }
}
