//! Points well inside a set: its centre and its inscribed ball.

mod ball;
mod center;

pub use ball::Ball;
