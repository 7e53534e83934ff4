//! Every public operation on every kind of set, after long and awkward histories.

use crate::laws::{self, Case};
use crate::tools::*;
use std::cell::{Cell, RefCell};
use std::path::Path;

type Kind = (&'static str, fn(&mut Rng, usize) -> Polytope);
type History = (&'static str, fn(Polytope, &mut Rng) -> Polytope);

const KINDS: [Kind; 11] = [
    ("box", |_, dim| cube(dim)),
    ("points", some_points),
    ("zonotope", some_zonotope),
    ("sum", |rng, dim| sum(&some_points(rng, dim), &some_zonotope(rng, dim))),
    ("hull", |rng, dim| hull(&some_zonotope(rng, dim), &some_zonotope(rng, dim))),
    ("rows", |rng, dim| {
        let set = cube(dim).scale(3.0).unwrap();
        cut(&set, &rng.matrix(3 * dim, dim), &Vector::ones(3 * dim)).unwrap()
    }),
    ("cut", |rng, dim| halved(&sum(&some_points(rng, dim), &cube(dim)), rng)),
    ("hull of cuts", |rng, dim| {
        hull(&halved(&cube(dim), rng), &halved(&some_points(rng, dim), rng))
    }),
    ("face", |rng, dim| {
        // What an integer row leaves of a lattice polytope that it only touches.
        let (corners, row) = (rng.grid(dim, 3 * dim, 2), rng.grid(1, dim, 2));
        let least = row.dot(&corners).fold(f64::INFINITY, |least, &x| x.min(least));
        cut(&points(&corners), &row, &array![least]).unwrap()
    }),
    ("slice", |rng, dim| {
        let set = sum(&zonotope(&rng.matrix(dim, dim + 1)), &cube(dim));
        slice(&set, &rng.matrix(1, dim), &array![0.1]).unwrap()
    }),
    ("intersection", |rng, dim| {
        let [one, other] = [0; 2].map(|_| zonotope(&rng.matrix(dim, dim + 1)));
        one.intersection(&other, &defaults()).unwrap().unwrap()
    }),
];

const HISTORIES: [History; 13] = [
    ("new", |set, _| set),
    ("turned", |set, rng| {
        let turn = rng.rotation(set.dim(), set.dim());
        mapped(set, &turn, 150)
    }),
    ("needle", needle),
    ("far", far),
    ("units", |set, rng| set.linear_map(rng.units(set.dim()).view()).unwrap()),
    ("estimated", |set, rng| {
        let (a, noise) = (1.1 * rng.rotation(set.dim(), set.dim()), scaled_cube(set.dim(), 0.01));
        (0..3).fold(set, |set, _| halved(&sum(&mapped(set, &a, 1), &noise), rng))
    }),
    ("far needle", |set, rng| far(needle(set, rng), rng)),
    ("needle in mixed units", |set, rng| {
        let units = rng.units(set.dim());
        mapped(needle(set, rng), &units, 1)
    }),
    ("turned there and back", |set, rng| {
        let turn = rng.rotation(set.dim(), set.dim());
        mapped(mapped(set, &turn, 20), &turn.t().to_owned(), 20)
    }),
    ("reached", |set, rng| {
        let (a, push) = (stable(rng, set.dim()), zonotope(&(0.1 * rng.matrix(set.dim(), 1))));
        (0..6).fold(set, |set, _| sum(&mapped(set, &a, 1), &push))
    }),
    ("stepped back", |set, rng| {
        let (a, push) =
            (0.9 * rng.rotation(set.dim(), set.dim()), zonotope(&rng.matrix(set.dim(), 1)));
        let (noise, domain) = (push.scale(0.1).unwrap(), scaled_cube(set.dim(), 100.0));
        (0..2).fold(set, |set, _| {
            let safe = sum(&set, &push).minkowski_difference(&noise, &defaults()).unwrap().unwrap();
            safe.preimage(a.view(), Some(&domain), &defaults()).unwrap().unwrap()
        })
    }),
    ("embedded", |set, rng| set.linear_map(rng.matrix(set.dim() + 1, set.dim()).view()).unwrap()),
    ("stored after maps", |set, rng| {
        let turn = rng.rotation(set.dim(), set.dim());
        stored(&mapped(set, &turn, 150))
    }),
];

fn sum(one: &Polytope, other: &Polytope) -> Polytope {
    one.minkowski_sum(other).unwrap()
}

fn hull(one: &Polytope, other: &Polytope) -> Polytope {
    one.convex_hull(other).unwrap()
}

fn scaled_cube(dim: usize, radius: f64) -> Polytope {
    cube(dim).scale(radius).unwrap()
}

fn some_points(rng: &mut Rng, dim: usize) -> Polytope {
    let count = rng.between(2, 2 * dim + 1);
    points(&rng.matrix(dim, count))
}

fn some_zonotope(rng: &mut Rng, dim: usize) -> Polytope {
    let count = rng.between(1, dim + 2);
    zonotope(&rng.matrix(dim, count)).translate(rng.vector(dim).view()).unwrap()
}

fn halved(set: &Polytope, rng: &mut Rng) -> Polytope {
    let a = rng.vector(set.dim());
    let middle = (support(set, &a) - support(set, &-&a)) / 2.0;
    cut(set, &a.insert_axis(Axis(0)), &array![middle]).unwrap()
}

pub fn mapped(set: Polytope, matrix: &Matrix, steps: usize) -> Polytope {
    (0..steps).fold(set, |set, _| set.linear_map(matrix.view()).unwrap())
}

/// A random matrix whose spectral radius is about 1, by Gelfand's formula.
pub fn stable(rng: &mut Rng, dim: usize) -> Matrix {
    let a = rng.matrix(dim, dim);
    let power = (0..5).fold(a.clone(), |power, _| power.dot(&power));
    a / largest(&power).powf(1.0 / 32.0)
}

fn needle(set: Polytope, rng: &mut Rng) -> Polytope {
    let (a, steps) = (stable(rng, set.dim()), rng.between(5, 29));
    mapped(set, &a, steps)
}

fn far(set: Polytope, rng: &mut Rng) -> Polytope {
    set.translate((1e6 * rng.vector(set.dim())).view()).unwrap()
}

fn stored(set: &Polytope) -> Polytope {
    Polytope::from_bytes(&set.to_bytes().unwrap()).unwrap()
}

/// The pairs come in turn, so that as many seeds as pairs have each once.
#[test]
fn every_law_holds_for_every_kind_of_set_after_every_history() {
    let (checks, broken, refused) = (Cell::new(0), RefCell::new(vec![]), RefCell::new(vec![]));
    for_numbered_seeds((KINDS.len() * HISTORIES.len()) as u64, |seed, rng| {
        let (kind, history) =
            (KINDS[seed as usize % KINDS.len()], HISTORIES[seed as usize % HISTORIES.len()]);
        let dim = rng.between(2, 4);
        let set = history.1(kind.1(rng, dim), rng);
        let case = Case::of(&set, 1.0, &defaults()).unwrap();
        for (name, law) in laws::all() {
            let place = || format!("seed {seed} ({}, {}): {name}", kind.0, history.0);
            match law(&case) {
                Ok(true) => {}
                Err(error @ (Error::Numerical(_) | Error::Limit(_))) => {
                    refused.borrow_mut().push(format!("{}: {error}", place()))
                }
                outcome => broken.borrow_mut().push(format!("{}: {outcome:?}", place())),
            }
            checks.set(checks.get() + 1);
        }
    });
    let (broken, refused) = (broken.take(), refused.take());
    println!("Of {} checks, {} were refused:\n{}", checks.get(), refused.len(), refused.join("\n"));
    assert!(broken.is_empty(), "{} laws are broken:\n{}", broken.len(), broken.join("\n"));
    assert!(1000 * refused.len() <= checks.get(), "over one check in a thousand was refused");
}

fn sources(folder: &Path) -> Vec<String> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: std::path::PathBuf| match path.is_dir() {
        true => sources(&path),
        false => vec![std::fs::read_to_string(path).unwrap()],
    };
    paths.flat_map(read).collect()
}

#[test]
fn every_public_operation_has_a_law() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (code, laws) =
        (sources(&root.join("src")), sources(&root.join("tests/geometry/laws")).concat());
    let blocks = code.iter().flat_map(|file| file.split("\nimpl Polytope {").skip(1));
    let lines = blocks.flat_map(|block| block.lines().take_while(|&line| line != "}"));
    let names: Vec<&str> = lines
        .filter_map(|line| line.strip_prefix("    pub fn ")?.split(['(', '<']).next())
        .collect();
    assert!(names.contains(&"minkowski_sum") && names.contains(&"from_box"), "{names:?}");
    let is_called =
        |name: &&str| [".", "::"].iter().any(|mark| laws.contains(&format!("{mark}{name}(")));
    let lawless: Vec<&str> = names.into_iter().filter(|name| !is_called(name)).collect();
    assert!(lawless.is_empty(), "no law in tests/geometry/laws calls {lawless:?}");
}

/// The answer to each question, in a text that keeps every bit of a double.
fn answers(set: &Polytope, c: &Case) -> Vec<String> {
    let (directions, options) = (c.directions.view(), &defaults());
    let points = beside(&c.corners, &(1.01 * &c.corners - 0.01 * column(&c.middle)));
    let (half, apart) = (c.scaled(0.5).unwrap(), c.set.translate((1.5 * &c.sizes).view()).unwrap());
    let text = |answer: &dyn std::fmt::Debug| format!("{answer:#?}");
    vec![
        text(&(
            set.dim(),
            set.basis_count(),
            set.factor_count(),
            set.constraint_count(),
            set.is_chain(),
        )),
        text(&set.support_points(directions)),
        text(&set.support(directions.slice(s![.., c.dim..=c.dim]))),
        text(&Polytope::support_many(&[set, &half], directions)),
        text(&set.erode_halfspaces(directions.t(), c.values.view())),
        text(&set.bounds()),
        text(&set.contains(points.view(), options)),
        text(&[&c.middle, &c.upper].map(|point| set.locate(point.view(), options))),
        text(&set.ray(c.middle.view(), directions, options)),
        text(&set.affine_dim(options)),
        text(
            &[&half, &apart]
                .map(|other| (set.intersects(other, options), set.distance(other, options))),
        ),
        text(
            &[&half, &c.set, &apart]
                .map(|other| (other.is_subset(set, options), set.is_subset(other, options))),
        ),
        text(&set.scaling_to_hold(&half, c.middle.view(), options)),
        text(&(set.sample(3, 0), set.sample_uniform(3, 0, options))),
        text(&(set.volume(options), set.centroid(options), set.center(options))),
        text(&set.inscribed_ball(options)),
        text(&(set.vertices(options), set.halfspaces(options), set.faces(options))),
        text(&(set.to_zonotope(options), set.to_m(), set.to_c(), set.to_lifted(), set.to_bytes())),
        text(&set.evaluate(Matrix::from_elem((set.factor_count(), 1), 0.3).view())),
    ]
}

/// What each operation makes of a set.
fn derived(set: &Polytope, c: &Case) -> Vec<Polytope> {
    let (options, row) = (&defaults(), c.slanted().insert_axis(Axis(0)));
    let wide = beside(&Matrix::eye(c.dim), &column(&c.sizes));
    let domain = c.around.cartesian_product(&cube(1)).unwrap();
    let moved = c.set.translate((0.1 * (&c.corners.column(0) - &c.middle)).view()).unwrap();
    vec![
        sum(&mapped(set.clone(), &Rng::new(1).matrix(c.dim, c.dim), 2), &c.small),
        hull(set, &c.small),
        cut(set, &row, &row.dot(&c.middle)).unwrap(),
        set.intersection(&moved, options).unwrap().unwrap(),
        set.minkowski_difference(&c.small, options).unwrap().unwrap(),
        set.inner_difference(&c.small, options).unwrap().unwrap(),
        set.preimage(wide.view(), Some(&domain), options).unwrap().unwrap(),
        set.overapproximate(c.dim + 1, options).unwrap(),
        set.enclosing_zonotope(c.dim + 1, options).unwrap(),
        set.underapproximate(c.dim, options).unwrap(),
        set.reduce(c.dim + 1).unwrap(),
        set.compact(options).unwrap(),
        set.to_chain(options).unwrap(),
    ]
}

#[test]
fn a_set_and_its_stored_copy_answer_alike_after_500_maps() {
    for_numbered_seeds(3 * KINDS.len() as u64, |seed, rng| {
        let dim = rng.between(2, 3);
        let (start, turn) =
            (KINDS[seed as usize % KINDS.len()].1(rng, dim), rng.rotation(dim, dim));
        let set = match seed % 3 {
            0 => mapped(start, &turn, 500),
            // The graph then has operands, and the loop its parts, which the bytes don't show.
            1 => hull(&mapped(start.clone(), &turn, 500), &start),
            _ => {
                let shift = points(&(0.01 * rng.matrix(dim, 1)));
                (0..500).fold(start, |set, _| sum(&mapped(set, &turn, 1), &shift))
            }
        };
        // The case has a copy of its own, so that its questions leave no trace on either.
        let (copy, case) = (stored(&set), Case::of(&stored(&set), 1.0, &defaults()).unwrap());
        for (own, other) in answers(&set, &case).into_iter().zip(answers(&copy, &case)) {
            assert_eq!(own, other);
        }
        for (own, other) in derived(&set, &case).iter().zip(&derived(&copy, &case)) {
            assert_same_set(own, other);
        }
    });
}

#[test]
fn a_stored_hull_knows_its_operands_where_nothing_can_be_listed() {
    let rng = &mut Rng::new(0);
    let sets: Vec<Polytope> = (0..4).map(|_| rng.sum(30, 20, 4)).collect();
    let (first, last) = (hull(&sets[0], &sets[1]), hull(&sets[2], &sets[3]));
    let all = stored(&hull(&first, &last));
    for inner in sets.iter().chain([&last]) {
        assert!(stored(inner).is_subset(&all, &defaults()).unwrap());
    }
    assert!(!sets[3].is_subset(&first, &defaults()).unwrap());
}
