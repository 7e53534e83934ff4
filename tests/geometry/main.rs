//! The Rust API against independent references: definitions, closed forms, Qhull, lrs and an LP
//! solver. Random tests are seeded; `MREP_CASES=20` runs twenty times as many cases,
//! and `MREP_SEED=7` runs one.

mod algebra;
mod boundary;
mod compaction;
mod containment;
mod cuts;
mod cuts_by_lp;
mod cuts_by_lrs;
mod cuts_in_loops;
mod distance;
mod enclosures;
mod enclosures_in_loops;
mod expression;
mod hard_cuts;
mod hard_histories;
mod hard_inputs;
mod highs;
mod histories;
mod imports;
mod inner_differences;
mod inner_sets;
mod invariance;
mod large_graphs;
mod laws;
mod loops;
mod measures;
mod overapproximation;
mod paper;
mod point_lists;
mod preimages;
mod progress;
mod rational;
mod references;
mod row_sets;
mod scaling;
mod simplices;
mod storage;
mod subsets;
mod thin_sets;
mod tools;
mod trees;
mod uniform;
mod whole_jobs;
mod wrong_answers;
