//! The engine's tests, in one program so that they link once.
#![cfg(test)]

mod audit;
mod baselines;
mod budget;
mod distributions;
mod error_bound;
mod experiment;
mod gain;
mod hint;
mod insider;
mod limits;
mod overlays;
mod own_rule;
mod patient;
mod pin;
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
mod town;
mod traffic;
mod version_1;
