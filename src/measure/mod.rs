//! Dimension, volume, centre of mass, a central point, the inscribed ball, and uniform points with their walks.

mod affine_dim;
mod ball;
mod billiards;
mod center;
mod solid;
mod triangulation;
mod uniform;
mod uniform_rows;
mod volume;

pub use ball::Ball;
