//! What is known of particular languages by rule, and not learned.

pub mod dictionaries;
pub mod english;
pub mod juman_grammar;
pub mod marks;
pub mod sentences;
pub mod universal;
