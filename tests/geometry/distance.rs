//! Distance and intersection.

use crate::containment::certified;
use crate::expression::awkward;
use crate::tools::*;

/// The distance, once its points are shown to be in the sets and the gap to be that wide.
#[track_caller]
fn certified_distance(first: &Polytope, second: &Polytope) -> f64 {
    let found = first.distance(second, &defaults()).unwrap();
    assert_eq!(first.intersects(second, &defaults()).unwrap(), found.distance == 0.0);
    assert!(certified(first, &found.nearest_first) && certified(second, &found.nearest_second));
    let offset = &found.nearest_second - &found.nearest_first;
    let within = length((slack(first) + slack(second)).view());
    assert!((length(offset.view()) - found.distance).abs() <= within);
    if found.distance > 0.0 {
        let direction = column(&(&offset / length(offset.view())));
        let gap = -second.support((-&direction).view()).unwrap()[0]
            - first.support(direction.view()).unwrap()[0];
        // The points are rounded, which tilts the direction between them.
        assert!(found.distance - gap <= within + 1e6 * within * within / found.distance);
    }
    found.distance
}

#[test]
fn the_distance_of_two_boxes_has_a_closed_form() {
    for_seeds(60, |rng| {
        let dim = rng.between(1, 60);
        let (turn, offset) = (rng.rotation(dim + 2, dim), rng.vector(dim) * 1.2);
        let (first, second) = (cube(dim), cube(dim).translate(offset.view()).unwrap());
        let expected = length(offset.mapv(|x| (x.abs() - 2.0).max(0.0)).view());
        let found = certified_distance(
            &first.linear_map(turn.view()).unwrap(),
            &second.linear_map(turn.view()).unwrap(),
        );
        assert!((found - expected).abs() < 1e-12, "{found} is not {expected}");
    });
}

#[test]
fn a_mirror_image_touches_until_it_is_moved_away() {
    for_seeds(200, |rng| {
        let dim = if rng.between(0, 19) == 0 { rng.between(9, 100) } else { rng.between(1, 8) };
        let case = awkward(rng, dim);
        let mirrored =
            case.set.scale(-1.0).unwrap().translate((2.0 * &case.vertex).view()).unwrap();
        assert_eq!(certified_distance(&case.set, &mirrored), 0.0);
        let (lower, upper) = case.set.bounds().unwrap();
        for share in [1e-6, 0.5] {
            // Along the common normal, the distance is the length of the move.
            let step =
                share * length((&upper - &lower).view()) + 4.0 * length(slack(&mirrored).view());
            let moved = mirrored.translate((step * &case.outward).view()).unwrap();
            let found = certified_distance(&case.set, &moved);
            assert!((found - step).abs() <= length(slack(&moved).view()), "{found} is not {step}");
        }
    });
}

#[test]
fn unrelated_sets_have_a_certified_distance() {
    for_seeds(150, |rng| {
        let dim = rng.between(1, 12);
        let first = rng.sum(dim, 3, 5);
        let second = rng.sum(dim, 2, 3).translate((rng.vector(dim) * 3.0).view()).unwrap();
        let units = if rng.between(0, 1) == 0 { rng.units(dim) } else { Matrix::eye(dim) };
        let scaled = |set: &Polytope| set.linear_map(units.view()).unwrap();
        let apart = certified_distance(&scaled(&first), &scaled(&second)) > 0.0;
        assert_eq!(apart, !first.intersects(&second, &defaults()).unwrap());
    });
}
