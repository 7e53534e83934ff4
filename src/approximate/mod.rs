//! Enclosures that keep their precision, and in the two folders sets that lie inside others.
//! `docs/enclosures.md` and `docs/backward.md` describe the methods.
//!
//! Every choice here is a heuristic, and none is trusted. What makes a result hold its set is a
//! formula (`pairing`, `cloud`), a support value (`slabs`), or a measured residual (`ledger`).

mod around_simplex;
mod bulk;
mod cloud;
mod cover;
mod difference;
mod enclose;
mod fold;
mod greedy;
mod inner;
mod leaves_up;
mod ledger;
mod lengths;
mod mean_width;
mod outline;
mod pairing;
mod pursuit;
mod shape;
mod slabs;
mod span;
mod whole;
