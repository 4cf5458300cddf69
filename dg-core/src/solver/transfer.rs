//! Carries saved fields over to a discretization whose mesh or absorbing layer differs.

use dg_mesh::Mesh;

use crate::element::modal::Basis;
use crate::space::nodal::accurate_rule;
use crate::{AbsorbingKind, AbsorbingLayer, Discretization, Error, Matrix, Quadrature};

type Pages<'a, const D: usize> = Box<dyn Iterator<Item = Result<Discretization<D>, Error>> + 'a>;

pub(super) struct Transfer<'a, const D: usize> {
    pages: Pages<'a, D>,
    page: Option<Discretization<D>>,
    /// The PML of a box in parts, whose pages do not hold it.
    pml_elsewhere: Option<&'a AbsorbingLayer<D>>,
    basis: &'a Basis,
    rule: Quadrature,
    projection: Matrix,
    /// The mesh that the fields were saved on, unless it is the same.
    from: Option<&'a Mesh<D>>,
    /// The modes of each of its elements; no rows if it was at rest.
    saved: &'a dyn Fn(usize) -> Matrix,
}

impl<'a, const D: usize> Transfer<'a, D> {
    pub fn new(
        to: &'a Discretization<D>,
        basis: &'a Basis,
        from: Option<&'a Mesh<D>>,
        saved: &'a dyn Fn(usize) -> Matrix,
    ) -> Self {
        let rule = accurate_rule(to);
        let has_pml = to
            .absorbing_sides()
            .iter()
            .any(|side| side.kind == AbsorbingKind::Pml);
        Self {
            pages: Box::new(to.pages()),
            page: None,
            pml_elsewhere: to.layer().filter(|_| has_pml && to.blueprint().is_some()),
            projection: basis.projection(&rule).transpose(),
            basis,
            rule,
            from,
            saved,
        }
    }

    /// The unknowns of the element with this number. Ask for them in rising order.
    pub fn unknowns(&mut self, number: usize) -> Result<Matrix, Error> {
        let find = |page: &Discretization<D>| page.mesh().numbered(number);
        let (page, element) = loop {
            match self
                .page
                .as_ref()
                .and_then(|page| Some((page, find(page)?)))
            {
                Some(found) => break found,
                None => self.page = Some(self.pages.next().expect("each element is in a page")?),
            }
        };
        let (fields, centroid) = (
            self.fields(page, element),
            page.mesh().simplex(element).centroid(),
        );
        // Without auxiliary fields to go with it, a field in a PML would radiate back.
        Ok(match page.pml(element) {
            Some(pml) if fields.rows() > 0 => pml.with_auxiliary(page.material(element), &fields),
            _ if self
                .pml_elsewhere
                .is_some_and(|layer| layer.depth(centroid) > 0.0) =>
            {
                Matrix::zeros(0, self.basis.len())
            }
            _ => fields,
        })
    }

    fn fields(&self, page: &Discretization<D>, element: usize) -> Matrix {
        let (simplex, region) = (page.mesh().simplex(element), page.mesh().region(element));
        let physical = |modes: Matrix| {
            modes.block(
                0,
                0,
                modes.rows().min(page.fields(element)),
                modes.columns(),
            )
        };
        let Some(from) = self.from else {
            return physical((self.saved)(page.mesh().number(element)));
        };
        let points = || self.rule.points().iter();
        let is_same = |other: usize| {
            let curved = from.is_curved(other) || page.mesh().is_curved(element);
            let alike = |at| from.point(other, at) == page.mesh().point(element, at);
            from.simplex(other) == simplex && (!curved || points().all(alike))
        };
        let middle = simplex.barycentric(simplex.centroid());
        let home = from.locate(page.mesh().point(element, &middle));
        if let Some(same) = home.iter().find(|at| is_same(at.element)) {
            return physical((self.saved)(same.element));
        }

        let material = page.material(element);
        let mut values = Matrix::zeros(material.fields(), self.rule.points().len());
        for (column, point) in self.rule.points().iter().enumerate() {
            let mut found = from.locate(page.mesh().point(element, point));
            // A curved element may bulge out of a straight mesh, or out of its own region there.
            if page.mesh().is_curved(element)
                && found.iter().all(|at| from.region(at.element) != region)
            {
                found.extend(from.locate(simplex.point(point)));
            }
            // Or it may lie above the straight faces that stood for the topography.
            let mut below = page.mesh().point(element, point);
            if found.is_empty()
                && let Some(top) = from.top_height(below)
                && (0.0..simplex.diameter()).contains(&(below[D - 1] - top))
                && page
                    .absorbing_layer()
                    .is_none_or(|layer| layer.depth(below) == 0.0)
            {
                below[D - 1] = top;
                found = from.locate(below);
            }
            let alike = found.iter().find(|at| from.region(at.element) == region);
            let Some(at) = alike.or(found.first()) else {
                continue;
            };
            // Another region's memory variables mean something else.
            let shared = alike.map_or(material.velocities() + material.stresses(), |_| {
                material.fields()
            });
            let there = (self.saved)(at.element).apply(&self.basis.values(&at.barycentric));
            for (field, value) in there.into_iter().take(shared).enumerate() {
                values[(field, column)] = value;
            }
        }
        &values * &self.projection
    }
}
