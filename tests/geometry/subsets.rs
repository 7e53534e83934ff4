//! One set in another.

use crate::expression::Recipe;
use crate::tools::*;

#[track_caller]
fn is_subset(inner: &Polytope, outer: &Polytope) -> bool {
    inner.is_subset(outer, &defaults()).unwrap()
}

#[test]
fn the_answer_is_that_of_the_corners() {
    for_seeds(300, |rng| {
        let recipe = Recipe { most_corners: 200, ..Recipe::small(rng, 1, 5) };
        let (inner, outer) = (recipe.build(rng), recipe.build(rng));
        let (scale, middle) =
            (0.5f64.powi(rng.between(0, 6) as i32), outer.corners.mean_axis(Axis(1)).unwrap());
        let corners = scale * &inner.corners + column(&middle);
        let expected =
            outer.set.contains(corners.view(), &defaults()).unwrap().iter().all(|&inside| inside);
        assert_eq!(
            is_subset(
                &inner.set.scale(scale).unwrap().translate(middle.view()).unwrap(),
                &outer.set
            ),
            expected
        );
    });
}

#[test]
fn one_missing_vertex_is_noticed() {
    for_seeds(20, |rng| {
        let dim = rng.between(2, 4);
        let set = rng.sum(dim, 6, 5);
        let vertices = set.vertices(&defaults()).unwrap();
        assert!(is_subset(&set, &points(&vertices)));
        assert!(!is_subset(&set, &points(&rng.shuffled(&vertices).slice_move(s![.., 1..]))));
    });
}

#[test]
fn high_dimensions_are_settled_by_whichever_list_is_short() {
    let rng = &mut Rng::new(0);
    let (many, skew) = (zonotope(&rng.matrix(50, 200)), rng.rotation(50, 50));
    let radii = many.support(skew.view()).unwrap();
    let around = |factor: f64| {
        let mut radii = radii.clone();
        radii[17] *= factor;
        zonotope(&(&skew * &radii))
    };
    assert!(is_subset(&many, &around(1.0)) && !is_subset(&many, &around(1.0 - 1e-6)));
    let few = points(&many.support_points(rng.matrix(50, 20).view()).unwrap().1);
    assert!(is_subset(&few, &many) && !is_subset(&few.scale(1.0 + 1e-6).unwrap(), &many));
}

#[test]
fn structure_and_bounds_settle_what_cannot_be_listed() {
    let rng = &mut Rng::new(0);
    let (set, other) = (rng.sum(60, 100, 4), zonotope(&rng.matrix(60, 100)));
    let (lower, upper) = set.bounds().unwrap();
    assert!(is_subset(&set, &set) && is_subset(&set, &other.convex_hull(&set).unwrap()));
    assert!(is_subset(&set, &Polytope::from_bytes(&set.to_bytes().unwrap()).unwrap()));
    assert!(is_subset(&set, &Polytope::from_box(lower.view(), upper.view()).unwrap()));
    assert!(!is_subset(&other.scale(1.01).unwrap(), &other));
    // These share nothing, and neither can be listed.
    let middle = set.sample(1, 0).unwrap().column(0).to_owned();
    let undecided = other
        .scale(0.01)
        .unwrap()
        .translate(middle.view())
        .unwrap()
        .is_subset(&set.minkowski_sum(&cube(60)).unwrap(), &defaults());
    assert!(matches!(undecided, Err(Error::Limit(_))), "{undecided:?}");
}

#[test]
fn a_set_within_one_operand_of_a_hull_needs_no_list() {
    let (dim, rng) = (50, &mut Rng::new(0));
    let (turn, ones) = (rng.rotation(dim, dim), Vector::ones(dim));
    for matrix in [Matrix::eye(dim), turn] {
        let cube_at = |radius: f64, place: f64| {
            let moved = cube(dim).scale(radius).unwrap().translate((place * &ones).view());
            moved.unwrap().linear_map(matrix.view()).unwrap()
        };
        let hull = cube_at(1.0, 0.0).convex_hull(&cube_at(1.0, 1.0)).unwrap();
        assert!(is_subset(&cube_at(0.5, 1.0), &hull) && is_subset(&cube_at(0.5, -0.5), &hull));
        // This one is within the bounds of the hull, but two coordinates of a corner differ by 2.002.
        let answer = cube_at(1.001, 0.5).is_subset(&hull, &defaults());
        assert!(matches!(answer, Ok(false) | Err(mrep::Error::Limit(_))));
    }
}
