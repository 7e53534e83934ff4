//! The ways a call can fail.

/// Why a call failed. The message names the argument and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A size doesn't fit the polytope or another argument.
    #[error("{0}")]
    Dimension(String),
    /// An input is NaN, infinite or out of range, or the result overflows.
    #[error("{0}")]
    Value(String),
    /// The input describes the empty set, which no polytope represents.
    #[error("{0}")]
    Empty(String),
    /// The input describes an unbounded set.
    #[error("{0}")]
    Unbounded(String),
    /// The result or its work space is above the memory limit, or could not be allocated.
    #[error("{0}")]
    Limit(String),
    /// The progress callback asked to stop.
    #[error("cancelled by the progress callback")]
    Cancelled,
    /// An iteration stalled before it had proof of an answer.
    #[error("{0}")]
    Numerical(String),
    /// The bytes are not a stored polytope that this version reads.
    #[error("{0}")]
    Format(String),
}

impl Error {
    pub(crate) fn overflow(what: &str) -> Self {
        Self::Value(format!("{what} overflows double precision"))
    }
}

/// The result of a call that can fail.
pub type Result<T> = std::result::Result<T, Error>;
