//! Enclosures that keep their precision. `docs/enclosures.md` describes the method.
//!
//! Every choice here is a heuristic, and none is trusted. What makes a result hold its set is a
//! formula (`pairing`, `cloud`), a support value (`slabs`), or a measured residual (`ledger`).

mod bulk;
mod cloud;
mod cover;
mod enclose;
mod fold;
mod gauge;
mod graph;
mod greedy;
mod ledger;
mod metric;
mod outline;
mod pairing;
mod pursuit;
mod shape;
mod simplex;
mod slabs;
mod span;
mod whole;
