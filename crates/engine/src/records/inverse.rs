//! The diagonal of (I + tΛ)⁻¹, where Λ is the Laplacian of a graph.
//!
//! Nodes are numbered breadth first, which keeps the matrix in a band. Elimination and Takahashi's
//! recurrence for the inverse both stay inside that band. Each pivot is taken as its row's sum plus
//! the sizes of its other entries, so nothing is ever subtracted, and no t is too large.

use crate::math::vector;
use crate::network::Edge;

/// Entries below this are dropped, as their products would be slow subnormal numbers.
const NEGLIGIBLE: f64 = 1e-100;

/// An order of the nodes, and the band that holds a graph and all its subgraphs in that order.
pub(crate) struct Band {
    /// The row of each node.
    rows: Vec<usize>,
    /// Where each row begins in the store, and where the last ends. A row holds the entries to the
    /// right of the diagonal, and reaches at least as far as the row above.
    starts: Vec<usize>,
}

impl Band {
    pub fn new(nodes: usize, edges: &[Edge]) -> Self {
        let mut neighbours = vec![Vec::new(); nodes];
        for &[a, b] in edges {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        // A walk ends at the rim of each part, which is the best place to start the next.
        let order = breadth_first(&neighbours, &(0..nodes).collect::<Vec<_>>());
        let order = breadth_first(&neighbours, &order);
        let mut rows = vec![0; nodes];
        order.iter().enumerate().for_each(|(row, &node)| rows[node] = row);
        let (mut starts, mut last) = (vec![0], 0);
        for (row, &node) in order.iter().enumerate() {
            last =
                neighbours[node].iter().fold(last.max(row), |last, &other| last.max(rows[other]));
            starts.push(starts[row] + last - row);
        }
        Self { rows, starts }
    }

    /// About how many multiplications [`Self::inverse_diagonal`] takes.
    pub fn work(&self) -> f64 {
        self.starts.windows(2).map(|row| (row[1] - row[0] + 16) as f64).map(|w| 1.5 * w * w).sum()
    }

    pub fn inverse_diagonal(&self, edges: &[Edge], t: f64) -> Vec<f64> {
        let mut store = vec![0.0; self.starts[self.rows.len()]];
        for edge in edges {
            let [a, b] = edge.map(|node| self.rows[node]);
            store[self.starts[a.min(b)] + a.abs_diff(b) - 1] = t;
        }
        let mut diagonal = eliminate(&self.starts, &mut store);
        invert(&self.starts, &mut store, &mut diagonal);
        self.rows.iter().map(|&row| diagonal[row]).collect()
    }
}

/// All nodes, with each part walked from the last of its nodes in `roots`.
fn breadth_first(neighbours: &[Vec<usize>], roots: &[usize]) -> Vec<usize> {
    let (mut order, mut seen) = (Vec::new(), vec![false; neighbours.len()]);
    let mut is_new = |node: &&usize| !std::mem::replace(&mut seen[**node], true);
    for root in roots.iter().rev() {
        let mut next = order.len();
        order.extend(Some(root).filter(&mut is_new));
        while let Some(&node) = order.get(next) {
            let linked: &Vec<usize> = &neighbours[node];
            order.extend(linked.iter().filter(&mut is_new));
            next += 1;
        }
    }
    order
}

fn flush(x: f64) -> f64 {
    if x < NEGLIGIBLE { 0.0 } else { x }
}

/// Turns the sizes of the entries into those of the multipliers, and returns 1 over each pivot.
fn eliminate(starts: &[usize], store: &mut [f64]) -> Vec<f64> {
    let mut sums = vec![1.0; starts.len() - 1];
    for row in 0..sums.len() {
        let (entries, below) = store[starts[row]..].split_at_mut(starts[row + 1] - starts[row]);
        vector::map(entries, flush);
        let pivot = sums[row] + vector::sum(entries);
        for offset in 0..entries.len() {
            let (other, multiplier) = (row + 1 + offset, flush(entries[offset] / pivot));
            entries[offset] = multiplier;
            if multiplier > 0.0 {
                sums[other] += multiplier * sums[row];
                let theirs = &mut below[starts[other] - starts[row + 1]..];
                vector::add_multiple(theirs, multiplier, &entries[offset + 1..]);
            }
        }
        sums[row] = 1.0 / pivot;
    }
    sums
}

/// From the last row up, turns the multipliers and the inverted pivots into the inverse.
fn invert(starts: &[usize], store: &mut [f64], diagonal: &mut [f64]) {
    let mut inverse = Vec::new();
    for row in (0..diagonal.len()).rev() {
        let multipliers = &store[starts[row]..starts[row + 1]];
        inverse.clear();
        inverse.resize(multipliers.len(), 0.0);
        for (offset, &multiplier) in multipliers.iter().enumerate() {
            let (other, later) = (row + 1 + offset, &multipliers[offset + 1..]);
            let theirs = &store[starts[other]..][..later.len()];
            inverse[offset] += multiplier * diagonal[other] + vector::dot(later, theirs);
            vector::add_multiple(&mut inverse[offset + 1..], multiplier, theirs);
        }
        diagonal[row] += vector::dot(multipliers, &inverse);
        vector::update(&mut store[starts[row]..], &inverse, |_, x| flush(x));
    }
}
