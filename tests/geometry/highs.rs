//! Sparse linear programs for HiGHS, which `make setup` installs for Python.

use crate::references::run;
use crate::tools::*;
use std::fmt::Write;

pub const FREE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

#[derive(Default)]
pub struct Sparse {
    text: String,
    count: usize,
}

/// Σ coefficient·variable
pub type Terms = Vec<(usize, f64)>;

pub fn terms(variables: &[usize], coefficients: ArrayView1<f64>) -> Terms {
    variables.iter().copied().zip(coefficients.iter().copied()).collect()
}

impl Sparse {
    pub fn variables(&mut self, count: usize, [lower, upper]: [f64; 2]) -> Vec<usize> {
        self.text += &format!("column {lower:e} {upper:e}\n").repeat(count);
        self.count += count;
        (self.count - count..self.count).collect()
    }

    pub fn require(&mut self, terms: Terms, [lower, upper]: [f64; 2]) {
        self.line(&format!("row {lower:e} {upper:e}"), terms);
    }

    fn line(&mut self, start: &str, terms: Terms) {
        self.text += start;
        for (variable, x) in terms.into_iter().filter(|term| term.1 != 0.0) {
            write!(self.text, " {variable} {x:e}").unwrap();
        }
        self.text += "\n";
    }

    /// The most of each column of `directions` on some variables.
    pub fn support(mut self, variables: &[usize], directions: &Matrix) -> Vector {
        for direction in directions.columns() {
            self.line("maximize", terms(variables, direction));
        }
        let python = concat!(env!("CARGO_TARGET_TMPDIR"), "/../venv/bin/python");
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/geometry/highs.py");
        run(python, &[script], self.text).lines().map(|line| line.parse().unwrap()).collect()
    }
}
