//! Rewriting a knowledge base into the forms that engines work on.

pub(crate) mod fl0;
pub(crate) mod flip;
pub(crate) mod polarity;
