//! Random sequences of calls. In half of them the numbers are tame, and each new set must obey a law.

#![no_main]

use mrep::{Error, Polytope, Result};
use mrep_fuzz::Source;

fn construct(source: &mut Source, dim: usize) -> Result<Polytope> {
    let count = source.below(10);
    let (point, vectors) = (source.vector(dim), source.matrix(dim, count));
    let (point, vectors) = (point.view(), vectors.view());
    let exponents = |source: &mut Source| source.matrix(5, count).mapv(|x| f64::from(x > 0.0));
    match source.below(9) {
        0 => Polytope::from_vertices(vectors),
        1 => Polytope::from_zonotope(point, vectors),
        2 => Polytope::from_chain(point, vectors),
        3 => Polytope::from_segments(vectors, source.matrix(dim, count).view()),
        4 => Polytope::from_box(point, source.vector(dim).view()),
        5 => Polytope::from_m(point, vectors, exponents(source).view(), &source.options()),
        6 => Polytope::from_z(point, vectors, exponents(source).view(), &source.options()),
        7 => {
            let (equalities, b) = (source.below(2), source.vector(count));
            let (ae, be) = (source.matrix(equalities, dim), source.vector(equalities));
            Polytope::from_constraints(
                vectors.t(),
                b.view(),
                ae.view(),
                be.view(),
                &source.options(),
            )?
            .ok_or(Error::Empty(String::new()))
        }
        _ => Polytope::from_halfspaces(vectors.t(), source.vector(count).view(), &source.options()),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    mrep::set_memory_limit(1 << 20);
    let source = &mut Source::new(bytes);
    source.is_wild = source.below(2) == 0;
    let (dim, mut sets) = (1 + source.below(7), Vec::new());
    for _ in 0..24 {
        if source.bytes.is_empty() {
            break;
        }
        let made = if sets.is_empty() || source.below(4) == 0 {
            construct(source, dim).ok()
        } else {
            let [a, b] = [0; 2].map(|_| sets.len() - 1 - source.below(sets.len()));
            source.call(&sets[a], &sets[b]).ok().flatten()
        };
        if let Some(set) = made.as_ref().filter(|_| !source.is_wild) {
            let number = source.below(256);
            source.checks.try_law(set, number);
        }
        sets.extend(made);
    }
});
