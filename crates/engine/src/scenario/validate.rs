//! The checks that a scenario passes before anything is allocated for it.

use super::{Change, Experiment, NetworkSettings, PARAMETERS, Parameter, Scenario, ScenarioError};
use crate::algorithms::{Algorithm, KeyRule};
use crate::limits;
use crate::network::{Edge, canonical, ordered};
use crate::settings::Added;
use crate::signal::picture::PIXELS;

type Checked = Result<(), ScenarioError>;

fn require(holds: bool, path: &str, problem: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(ScenarioError::invalid(path, problem())) }
}

fn within(path: &str, count: u64, what: &str, limit: u64) -> Checked {
    require(count <= limit, path, || format!("comes to {count} {what}; the limit is {limit}"))
}

/// What the checks of live settings need to know about the fixed network.
struct Wiring {
    edges: Vec<Edge>,
    /// Σ degree², which sets the work of Version 1.
    squared_degrees: u64,
}

impl Experiment {
    /// Checks every range and limit, at the start and after each change.
    pub fn validate(&self) -> Checked {
        let scenario = &self.scenario;
        self.check_ranges()?;
        self.map_conflict().map_or(Ok(()), |conflict| Err(conflict.into_error()))?;
        scenario.check_signal()?;
        let wiring = scenario.network.check()?;
        scenario.check_live(&wiring)?;
        self.check_changes(&wiring)?;
        scenario.signal.autoregression().map(drop)
    }

    fn check_ranges(&self) -> Checked {
        // A map's side sets the length, so its own range is the one to name.
        let (held, added) = Parameter::all().split_at(PARAMETERS.len());
        added
            .iter()
            .chain(held)
            .try_for_each(|known| known.check_range(&self.scenario, &self.added))
    }

    fn check_changes(&self, wiring: &Wiring) -> Checked {
        let changes = &self.scenario.changes;
        if changes.is_empty() {
            return Ok(());
        }
        within("changes", changes.len() as u64, "items", limits::CHANGES as u64)?;
        require(changes.is_sorted_by_key(|change| change.at), "changes", || {
            "must be in the order of their iterations".to_owned()
        })?;
        let mut settings = self.clone();
        for change in changes {
            settings.make_and_check(change, wiring).map_err(|error| {
                let place = format!("the change at iteration {} is refused:", change.at);
                ScenarioError::invalid(&place, error.to_string())
            })?;
        }
        Ok(())
    }

    fn make_and_check(&mut self, change: &Change, wiring: &Wiring) -> Checked {
        change.apply_to(self)?;
        let path = "network.positions";
        if change.set.contains_key(path) {
            require(self.map().is_some(), path, || {
                "cannot change in the middle of a run, except in a town (signal.map)".to_owned()
            })?;
            self.scenario.network.check_positions()?;
        }
        self.check_ranges()?;
        self.scenario.check_live(wiring)
    }
}

impl Scenario {
    /// Checks every range and limit, at the start and after each change.
    pub fn validate(&self) -> Checked {
        Experiment::from(self.clone()).validate()
    }

    pub(super) fn check_ranges(&self) -> Checked {
        PARAMETERS.iter().try_for_each(|parameter| parameter.check_range(self, &Added::default()))
    }

    fn check_signal(&self) -> Checked {
        let (signal, nodes) = (&self.signal, self.network.nodes);
        let (size, limit) = ((nodes * signal.length) as u64, limits::NODES_TIMES_LENGTH as u64);
        within("network.nodes times signal.length", size, "numbers", limit)?;
        require(signal.picture.is_none() || signal.length == PIXELS, "signal.length", || {
            format!("must be {PIXELS} for a picture, not {}", signal.length)
        })?;
        require(signal.nonzero.is_none_or(|n| n <= signal.length), "signal.nonzero", || {
            format!("cannot exceed signal.length, which is {}", signal.length)
        })?;
        let Some(recorded) = &signal.measurements else { return Ok(()) };
        let (path, series) = ("signal.measurements", recorded.series());
        require(signal.picture.is_none(), path, || "cannot be used with a picture".to_owned())?;
        one_each(path, series.len(), nodes)?;
        let cells = series.iter().map(Vec::len).sum::<usize>() as u64;
        within(path, cells, "cells", limits::TABLE_CELLS as u64)
    }

    fn check_live(&self, wiring: &Wiring) -> Checked {
        let (network, algorithm) = (&self.network, &self.algorithm);
        wiring.check_exist("network.cut", &network.cut)?;
        let taps = self.eavesdropper.taps.as_deref().unwrap_or_default();
        wiring.check_exist("eavesdropper.taps", taps)?;
        let (heard, limit) =
            (taps.len() as u64 * self.signal.length as u64, limits::NODES_TIMES_LENGTH);
        within("eavesdropper.taps times signal.length", heard, "numbers", limit as u64)?;

        let mut active = vec![true; network.nodes];
        for &node in &network.dropped {
            network.check_node("network.dropped", node)?;
            active[node] = false;
        }
        require(active.contains(&true), "network.dropped", || "must leave a node".to_owned())?;

        if algorithm.kind == Algorithm::Sealed {
            let why = "for the sealed scheme, whose wrap must hold the message at the least gain";
            let gain = algorithm.gain;
            require(gain.strength < 1.0, "algorithm.gain.strength", || {
                format!("must be below 1 {why}")
            })?;
            require(!gain.as_printed, "algorithm.gain.as_printed", || {
                format!("must be off {why}")
            })?;
        }

        self.check_insider(wiring)?;
        self.check_traffic(wiring)
    }

    fn check_insider(&self, wiring: &Wiring) -> Checked {
        let (network, insider) = (&self.network, &self.insider);
        insider.nodes.iter().try_for_each(|&node| network.check_node("insider.nodes", node))?;
        let is_linked = |node: usize| {
            let to = |&member: &usize| wiring.edges.binary_search(&ordered([node, member])).is_ok();
            insider.nodes.iter().any(to)
        };
        let is_possible = |node: usize| !insider.nodes.contains(&node) && is_linked(node);
        if !insider.nodes.is_empty() && !insider.target.is_some_and(is_possible) {
            let members = insider.membership(network.nodes);
            require(
                wiring.edges.iter().any(|&[a, b]| members[a] != members[b]),
                "insider.nodes",
                || {
                    "leaves no possible target: no node outside the coalition is linked to a member"
                        .to_owned()
                },
            )?;
        }
        if let Some(target) = insider.target {
            let path = "insider.target";
            network.check_node(path, target)?;
            require(!insider.nodes.is_empty(), path, || {
                "needs a coalition in insider.nodes".to_owned()
            })?;
            require(!insider.nodes.contains(&target), path, || {
                format!("is node {target}, which is itself in insider.nodes")
            })?;
            require(is_linked(target), path, || {
                format!(
                    "is node {target}, which no member of insider.nodes hears: choose a neighbour"
                )
            })?;
        }
        let audit = self.audit_obstacle().filter(|_| insider.audit);
        audit.map_or(Ok(()), |problem| Err(ScenarioError::invalid("insider.audit", problem)))?;
        let planting = self.planting_obstacle().filter(|_| insider.picture.is_some());
        planting.map_or(Ok(()), |problem| Err(ScenarioError::invalid("insider.picture", problem)))
    }

    /// For a variant of a valid scenario, whose algorithm may send far more.
    pub(crate) fn check_cost(&self) -> Checked {
        self.check_traffic(&self.network.check()?)
    }

    fn check_traffic(&self, wiring: &Wiring) -> Checked {
        let (network, algorithm) = (&self.network, &self.algorithm);
        let links = 2 * wiring.edges.len() as u64;
        let vectors = match self.key_rule() {
            Some(KeyRule::V1 | KeyRule::V1Local) if self.shares_data() => {
                links + wiring.squared_degrees
            }
            _ if algorithm.kind == Algorithm::PpDlms => {
                (links + network.nodes as u64) * algorithm.consensus.rounds as u64
            }
            _ => links,
        };
        let numbers = vectors * self.signal.length as u64;
        within("the traffic", numbers, "numbers per iteration", limits::NUMBERS_PER_ITERATION)
    }
}

fn one_each(path: &str, count: usize, nodes: usize) -> Checked {
    require(count == nodes, path, || format!("has {count} items, but network.nodes is {nodes}"))
}

impl NetworkSettings {
    fn check_positions(&self) -> Checked {
        let Some(positions) = &self.positions else { return Ok(()) };
        one_each("network.positions", positions.len(), self.nodes)?;
        let modest = positions.as_flattened().iter().all(|x| x.abs() <= 1e12);
        require(modest, "network.positions", || "must lie within ±1e12".to_owned())
    }

    fn check(&self) -> Result<Wiring, ScenarioError> {
        self.check_positions()?;
        if let Some(names) = &self.names {
            one_each("network.names", names.len(), self.nodes)?;
            let longest = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
            within(
                "one of network.names",
                longest as u64,
                "characters",
                limits::NAME_CHARS as u64,
            )?;
        }
        let listed = self.edge_list();
        require(listed.len() <= limits::EDGES, "the network", || {
            format!("passes the limit of {} links", limits::EDGES)
        })?;
        listed
            .as_flattened()
            .iter()
            .try_for_each(|&node| self.check_node("network.edges", node))?;

        let edges = canonical(&listed);
        let mut degrees = vec![0u64; self.nodes];
        edges.as_flattened().iter().for_each(|&node| degrees[node] += 1);
        Ok(Wiring { edges, squared_degrees: degrees.iter().map(|degree| degree * degree).sum() })
    }

    fn check_node(&self, path: &str, node: usize) -> Checked {
        require(node < self.nodes, path, || {
            format!("names node {node}, but the nodes are 0 to {}", self.nodes - 1)
        })
    }
}

impl Wiring {
    fn check_exist(&self, path: &str, links: &[Edge]) -> Checked {
        links.iter().try_for_each(|&[a, b]| {
            require(self.edges.binary_search(&ordered([a, b])).is_ok(), path, || {
                format!("names [{a}, {b}], which is not a link of the network")
            })
        })
    }
}
