//! Linear systems, sparse maps and long boxes against a matrix exponential of the tests' own, closed
//! forms and exact arithmetic. `MREP_CASES` and `MREP_SEED` act as in the geometry tests.

mod amplified;
mod bad_input;
mod long_boxes;
mod models;
mod peaks;
mod reference;
mod sparse_maps;
#[allow(dead_code, unused_imports)]
#[path = "../geometry/tools.rs"]
mod tools;
mod tubes;
mod verdicts;
