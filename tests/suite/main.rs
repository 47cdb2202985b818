//! The tests that use fl0wer from outside, as one binary so that they link once.

mod agreement;
mod clauses;
mod command_line;
mod explanation;
mod faults;
mod generate;
mod hypertableau;
mod individuals;
mod library;
mod reading;
mod reference;
mod rete;
mod round_trip;
mod saturation;
mod support;
