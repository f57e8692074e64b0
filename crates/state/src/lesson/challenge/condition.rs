//! A test of one quantity, such as `msd <= -15` or `algorithm.kind = sealed`.

use serde_json::Value;

use super::outcome::{Outcome, Quantity};
use crate::lesson::staging::written_value;

#[derive(Debug)]
pub(super) struct Condition {
    pub quantity: Quantity,
    relation: Relation,
    bound: Value,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

const SIGNS: [(&str, Relation); 3] =
    [("<=", Relation::AtMost), (">=", Relation::AtLeast), ("=", Relation::Equal)];

impl Condition {
    pub fn read(written: &str) -> Result<Self, String> {
        let split = |&(sign, relation)| Some((written.split_once::<&str>(sign)?, relation));
        let Some(((name, bound), relation)) = SIGNS.iter().find_map(split) else {
            return Err(format!("\"{written}\" needs <=, >= or =, as in msd <= -15"));
        };
        let (quantity, bound) = (Quantity::named(name.trim())?, written_value(bound.trim()));
        let is_measured = matches!(quantity, Quantity::Measured(_)) && !bound.is_null();
        if (relation != Relation::Equal || is_measured) && !bound.is_number() {
            return Err(format!("\"{written}\" must end in a number"));
        }
        if let (Quantity::Setting(parameter), false) = (quantity, bound.is_number()) {
            // A misspelt choice would otherwise just never match.
            let mut settings = twinveil_engine::Experiment::default();
            settings.set(parameter.path, &bound).map_err(|error| error.to_string())?;
        }
        Ok(Self { quantity, relation, bound })
    }

    /// A quantity that the run lacks is neither small nor large.
    pub fn holds(&self, outcome: &Outcome) -> bool {
        let value = self.quantity.of(outcome);
        match (self.relation, value.as_f64().zip(self.bound.as_f64())) {
            (Relation::AtMost, Some((value, bound))) => value <= bound,
            (Relation::AtLeast, Some((value, bound))) => value >= bound,
            (Relation::Equal, Some((value, bound))) => value == bound,
            (relation, None) => relation == Relation::Equal && value == self.bound,
        }
    }

    pub fn requirement(&self) -> String {
        let relation = match self.relation {
            Relation::AtMost => " at most ",
            Relation::AtLeast => " at least ",
            Relation::Equal => ": ",
        };
        [self.quantity.label(), relation, &self.quantity.write(&self.bound)].concat()
    }
}
