//! Questions that the support function answers, in any dimension.

pub(crate) mod corner;
mod evaluate;
pub(crate) mod oracle;
pub(crate) mod panel;
mod support;
