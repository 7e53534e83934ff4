//! Volume, centre of mass and uniform points, which all come from taking a set apart.

mod solid;
mod triangulation;
mod uniform;
mod volume;
