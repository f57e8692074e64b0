//! The engine's tests, in one program so that they link once.
#![cfg(test)]

mod baselines;
mod budget;
mod distributions;
mod error_bound;
mod experiment;
mod gain;
mod hint;
mod insider;
mod limits;
mod own_rule;
mod plain;
mod records;
mod reference_page;
mod scenarios;
mod sealed;
mod steps;
mod streams;
mod support;
mod theory;
mod timeline;
mod traffic;
mod version_1;
