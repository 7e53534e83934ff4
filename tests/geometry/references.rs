//! Vertices, facets and volume against Qhull and lrs. `make test` installs both and runs these.

use crate::boundary::counts;
use crate::expression::{Expression, Recipe};
use crate::tools::*;
use std::io::Write;
use std::process::{Command, Stdio};

pub fn run(program: &str, arguments: &[&str], input: String) -> String {
    let mut child = Command::new(program)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("`make setup` installs it");
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn lines(points: &Matrix, prefix: &str) -> String {
    let line = |point: ArrayView1<f64>| {
        point.iter().fold(prefix.to_owned(), |line, x| format!("{line} {}", x + 0.0)) + "\n"
    };
    points.columns().into_iter().map(line).collect()
}

fn rational(text: &str) -> f64 {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    above.parse::<f64>().unwrap() / below.parse::<f64>().unwrap()
}

/// The rows between the last "begin" and "end", as columns.
fn lrs_rows(output: &str, width: usize) -> Matrix {
    let body = output.rsplit_once("begin").unwrap().1.split_once("end").unwrap().0;
    let numbers: Vec<f64> =
        body.lines().skip(2).flat_map(str::split_whitespace).map(rational).collect();
    Matrix::from_shape_vec((numbers.len() / width, width), numbers).unwrap().reversed_axes()
}

/// The normals with their offsets below them, as columns.
fn facets(set: &Polytope) -> Matrix {
    let h = set.halfspaces(&defaults()).unwrap();
    beside(&h.a, &column(&h.b)).reversed_axes()
}

fn solid(rng: &mut Rng, on_grid: bool) -> Expression {
    let dim = rng.between(2, 6);
    let recipe = Recipe {
        dim,
        operations: rng.between(1, 6),
        most_corners: [300, 60][usize::from(dim > 4)],
        on_grid,
    };
    std::iter::repeat_with(|| recipe.build(rng))
        .find(|made| made.set.volume(&defaults()).unwrap() > 0.0)
        .unwrap()
}

#[test]
#[ignore = "needs Qhull"]
fn generic_sums_and_hulls_agree_with_qhull() {
    for_seeds(100, |rng| {
        let Expression { set, corners } = solid(rng, false);
        assert_as_in_qhull(&set, &corners);
    });
}

#[test]
#[ignore = "needs Qhull"]
fn lists_of_generic_points_agree_with_qhull() {
    for_seeds(21, |rng| {
        let dim = rng.between(3, 11);
        let mut corners = rng.matrix(dim, [700, 200, 60, 25, 18, 16, 15, 15, 15][dim - 3]);
        if rng.between(0, 1) == 0 {
            corners.columns_mut().into_iter().for_each(|mut point| point /= length(point.view()));
        }
        assert_as_in_qhull(&points(&corners), &corners);
    });
}

fn assert_as_in_qhull(set: &Polytope, corners: &Matrix) {
    let (dim, input) =
        (set.dim(), format!("{} {}\n{}", set.dim(), corners.ncols(), lines(corners, "")));
    // Merge what is coplanar but for the rounding of the corners.
    let qhull = |option| -> Vec<f64> {
        let output = run(
            "qconvex",
            &[option, "Qs", &format!("C-{}", 1e-12 * largest(corners))],
            input.clone(),
        );
        output.split_whitespace().map(rational).collect()
    };
    let extreme: Vec<usize> = qhull("Fx")[1..].iter().map(|&j| j as usize).collect();
    assert_same_points(
        &set.vertices(&defaults()).unwrap(),
        &corners.select(Axis(1), &extreme),
        1e-11,
    );
    let planes = qhull("n").split_off(2);
    let mut planes = Matrix::from_shape_vec((planes.len() / (dim + 1), dim + 1), planes)
        .unwrap()
        .reversed_axes();
    planes.row_mut(dim).mapv_inplace(|x| -x);
    assert_same_points(&facets(set), &planes, 1e-7);
    assert_close([&set.volume(&defaults()).unwrap()], qhull("FS").last(), 1e-9);
}

#[test]
#[ignore = "needs lrs"]
fn sums_and_hulls_on_a_grid_agree_with_lrs() {
    for_seeds(100, |rng| {
        let Expression { set, corners } = solid(rng, true);
        let dim = set.dim();
        let input = |points: &Matrix| {
            format!(
                "V-representation\nbegin\n{} {} rational\n{}end\n",
                points.ncols(),
                dim + 1,
                lines(points, "1")
            )
        };
        let vertices =
            lrs_rows(&run("redund", &[], input(&corners)), dim + 1).slice_move(s![1.., ..]);
        assert_same_points(&set.vertices(&defaults()).unwrap(), &vertices, 1e-12);

        let output = run("lrs", &[], input(&vertices) + "volume\n");
        let rows = lrs_rows(&output, dim + 1);
        let mut planes = concatenate![Axis(0), -&rows.slice(s![1.., ..]), rows.slice(s![..1, ..])];
        planes
            .columns_mut()
            .into_iter()
            .for_each(|mut plane| plane /= length(plane.slice(s![..dim])));
        assert_same_points(&facets(&set), &planes, 1e-10);
        let volume = output.split_once("Volume=").unwrap().1.split_whitespace().next().unwrap();
        assert_close([&set.volume(&defaults()).unwrap()], [&rational(volume)], 1e-12);

        let a = -&rows.slice(s![1.., ..]).t();
        let rebuilt = Polytope::from_halfspaces(a.view(), rows.row(0), &defaults()).unwrap();
        assert_same_points(&rebuilt.vertices(&defaults()).unwrap(), &vertices, 1e-9);
        assert_eq!(counts(&points(&corners)), [vertices.ncols(), planes.ncols(), 0]);
    });
}
