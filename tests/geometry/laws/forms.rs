//! The laws of the forms that a set is written in and made from.

use super::case::{Case, Law, Matrix, Vector, column, named};
use mrep::ndarray::{Axis, concatenate, s};
use mrep::{Location, Polytope, Result};

/// Reading a general M- or Z-representation takes time that doubles with each factor.
const FEW_FACTORS: usize = 10;

pub const LAWS: &[Law] = named![
    bytes_keep_every_bit,
    vertices_span_it,
    its_chain_reads_back,
    facets_bound_it,
    facets_read_back_as_constraints,
    faces_lie_on_their_rows,
    its_m_representation_reads_back,
    its_z_representation_reads_back,
    its_zonotope_reads_back,
    its_lifted_form_is_it,
    factors_evaluate_to_their_point,
];

fn bytes_keep_every_bit(c: &Case) -> Result<bool> {
    let bytes = c.set.to_bytes()?;
    let copies = [Polytope::from_bytes(&bytes)?, Polytope::from_bytes_with(&bytes, &c.options)?];
    let values = c.support_of(&c.set)?;
    Ok(bytes.len() == c.set.byte_count()?
        && c.support_of(&copies[0])? == values
        && copies[1].to_bytes()? == bytes)
}

fn vertices_span_it(c: &Case) -> Result<bool> {
    c.equals(&Polytope::from_vertices(c.set.vertices(&c.options)?.view())?)
}

fn its_chain_reads_back(c: &Case) -> Result<bool> {
    let chain = c.set.to_chain(&c.options)?;
    let form = chain.to_c()?;
    Ok(chain.is_chain()
        && c.equals(&Polytope::from_chain(form.start.view(), form.basis.view())?)?)
}

fn facets_bound_it(c: &Case) -> Result<bool> {
    let h = c.set.halfspaces(&c.options)?;
    let (a, b) =
        (concatenate![Axis(0), h.a, h.ae, -&h.ae], concatenate![Axis(0), h.b, h.be, -&h.be]);
    Ok(h.be.len() + c.set.affine_dim(&c.options)? == c.dim
        && c.equals(&Polytope::from_halfspaces(a.view(), b.view(), &c.options)?)?)
}

fn facets_read_back_as_constraints(c: &Case) -> Result<bool> {
    let h = c.set.halfspaces(&c.options)?;
    c.is(Polytope::from_constraints(h.a.view(), h.b.view(), h.ae.view(), h.be.view(), &c.options)?)
}

fn faces_lie_on_their_rows(c: &Case) -> Result<bool> {
    let (faces, h) = (c.set.faces(&c.options)?, c.set.halfspaces(&c.options)?);
    let (heights, allowed) = (h.a.dot(&faces.vertices), h.a.abs().dot(&c.margins));
    let is_on = |(i, on): (usize, &Vec<usize>)| {
        !on.is_empty() && on.iter().all(|&j| (h.b[i] - heights[[i, j]]).abs() <= allowed[i])
    };
    Ok(faces.facets.len() == h.b.len() && faces.facets.iter().enumerate().all(is_on))
}

fn its_m_representation_reads_back(c: &Case) -> Result<bool> {
    let m = c.set.to_m_with(&c.options)?;
    let counts = (c.set.factor_count(), c.set.basis_count());
    let basis = (m.start.clone(), m.basis.clone());
    let is_alike = m == c.set.to_m()?
        && basis == c.set.to_basis()?
        && basis == c.set.to_basis_with(&c.options)?
        && (c.set.constraint_count() > 0 || m.exponents.dim() == counts);
    if m.exponents.nrows() > FEW_FACTORS {
        return Ok(is_alike);
    }
    let read = Polytope::from_m(m.start.view(), m.basis.view(), m.exponents.view(), &c.options)?;
    Ok(is_alike && c.equals(&read)?)
}

fn its_z_representation_reads_back(c: &Case) -> Result<bool> {
    // Any other set stands in by an inner one with few factors.
    if c.set.factor_count() > FEW_FACTORS || c.set.constraint_count() > 0 {
        let inner = c.set.underapproximate(c.dim.min(FEW_FACTORS), &c.options)?;
        let values = c.support_of(&inner)?;
        return its_z_representation_reads_back(&Case { set: inner, values, ..c.clone() });
    }
    let z = c.set.to_z_with(&c.options)?;
    let read =
        Polytope::from_z(z.center.view(), z.generators.view(), z.exponents.view(), &c.options)?;
    Ok(z == c.set.to_z()? && c.equals(&read)?)
}

fn its_zonotope_reads_back(c: &Case) -> Result<bool> {
    let outer = c.set.enclosing_zonotope(2 * c.dim, &c.options)?;
    let (values, z) = (c.support_of(&outer)?, outer.to_zonotope(&c.options)?);
    let center = column(&z.center);
    let (starts, ends) = (
        concatenate![Axis(1), center, -&z.generators],
        concatenate![Axis(1), center, z.generators],
    );
    let read = [
        Polytope::from_zonotope(z.center.view(), z.generators.view())?,
        Polytope::from_segments(starts.view(), ends.view())?,
    ];
    Ok(c.agree(&c.support_of(&read[0])?, &values) && c.agree(&c.support_of(&read[1])?, &values))
}

fn its_lifted_form_is_it(c: &Case) -> Result<bool> {
    let lifted = c.set.to_lifted()?;
    let count = lifted.generators.ncols();
    if count == 0 {
        return c.equals(&Polytope::from_vertices(column(&lifted.offset).view())?);
    }
    let mut rows = Matrix::zeros((lifted.rhs.len(), count));
    lifted.constraints.iter().for_each(|&(i, j, value)| rows[[i, j]] = value);
    let none = (Matrix::zeros((0, count)), Vector::zeros(0));
    let cube = Polytope::from_box(Vector::zeros(count).view(), Vector::ones(count).view())?;
    let cut = cube.cut(none.0.view(), none.1.view(), rows.view(), lifted.rhs.view(), &c.options)?;
    let Some(cut) = cut else { return Ok(false) };
    c.equals(&cut.linear_map(lifted.generators.view())?.translate(lifted.offset.view())?)
}

fn factors_evaluate_to_their_point(c: &Case) -> Result<bool> {
    let Location::Inside { factors } = c.set.locate(c.middle.view(), &c.options)? else {
        return Ok(false);
    };
    let (uncut, factors) = (c.set.uncut()?, column(&factors));
    let point = uncut.evaluate(factors.view())?;
    Ok(point == uncut.evaluate_with(factors.view(), &c.options)?
        && point.nrows() == c.dim + c.set.constraint_count()
        && c.are_near(&point.slice(s![..c.dim, 0]).to_owned(), &c.middle, 1.0))
}
