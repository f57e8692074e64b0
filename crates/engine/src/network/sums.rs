//! The two sums over neighbourhoods that every algorithm needs: weighted rows, and dot products.

use std::ops::Range;

use crate::math::rows::{LONGEST_STRIP, Number, in_strips, totals};
use crate::math::simd::*;
use crate::math::{Matrix, Rows, span};

/// Receivers are served in groups with at most this many incoming links: enough to keep the vector
/// units busy, few enough to stay in cache.
const BATCH_LINKS: usize = 80;

/// For each node, itself and then the sender of each link into it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Neighbourhoods {
    /// Where each node's members end.
    ends: Vec<u32>,
    pub members: Vec<u32>,
    /// The place of each member's link among those into its batch. A node itself has none.
    links: Vec<u32>,
    /// The nodes that are served together.
    pub batches: Vec<Range<usize>>,
    /// The weight that the node gives each of them.
    pub weights: Vec<f64>,
}

impl Neighbourhoods {
    /// Nodes without links.
    pub fn alone(nodes: usize) -> Self {
        let mut alone = Self::default();
        (0..nodes).for_each(|_| alone.push(1.0, &mut std::iter::empty()));
        alone
    }

    /// Adds the next node, given its weight for itself and for each sender.
    pub fn push(&mut self, own_weight: f64, senders: &mut dyn Iterator<Item = (usize, f64)>) {
        let (node, start) = (self.nodes(), self.members.len());
        for (member, weight) in std::iter::once((node, own_weight)).chain(senders) {
            self.members.push(member as u32);
            self.weights.push(weight);
        }
        self.ends.push(self.members.len() as u32);
        let links_from = |first: usize| self.members.len() - self.start(first) - (node + 1 - first);
        let open = self.batches.last().filter(|batch| links_from(batch.start) <= BATCH_LINKS);
        let first = open.map_or(node, |batch| batch.start);
        let places = links_from(first) - links_from(node)..links_from(first);
        self.links.resize(start + 1, 0);
        self.links.extend(places.map(|place| place as u32));
        self.batches.pop_if(|batch| batch.start == first);
        self.batches.push(first..node + 1);
    }

    #[inline(always)]
    pub fn nodes(&self) -> usize {
        self.ends.len()
    }

    /// Where a node's members begin.
    #[inline(always)]
    fn start(&self, node: usize) -> usize {
        node.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
    }

    #[inline(always)]
    fn span(&self, node: usize) -> Range<usize> {
        self.start(node)..self.ends[node] as usize
    }
}

/// Where to find what came over a link.
#[derive(Clone, Copy)]
pub(crate) enum Arrivals<'a> {
    BySender(&'a Matrix),
    /// One row for each link into the batch being served.
    ByLink(&'a Matrix),
}

dispatched!(
    /// sums_k = a[k,k] own_k + Σ_l a[l,k] arrival_l, given an a for each member.
    ///
    /// It may spoil up to three entries after the last node's row, so serve nodes in order.
    pub(crate) fn weighted_sums<S: Simd>(
        simd: S,
        graph: &Neighbourhoods,
        weights: &[f64],
        nodes: Range<usize>,
        rows: (&Matrix, Arrivals),
        sums: &mut Matrix,
    ) {
        let (ends, start) = (&graph.ends[nodes.clone()], graph.start(nodes.start));
        let (arrived, sources) = match rows.1 {
            Arrivals::BySender(arrived) => (arrived.view(), &graph.members[..weights.len()]),
            Arrivals::ByLink(arrived) => (arrived.view(), &graph.links[..weights.len()]),
        };
        let (own, sums) = (rows.0.view(), sums.padded_mut());
        // A row's last vector may reach into the next row, so the last strip goes first.
        in_strips!(own.width.div_ceil(4), backwards, |first, VECTORS| {
            let (width, arrived) = (own.width, arrived.strips::<VECTORS>(first));
            let length = own.padded.len().min(sums.len());
            let (own, sums) = (&own.padded[first..length], &mut sums[first..length]);
            let (mut place, mut entry) = (start, nodes.start * width);
            for &end in ends {
                let (sources, row) = (&sources[..end as usize], span::<VECTORS>(entry, 1));
                assert!(place < sources.len());
                let mut sum = [f64x4::splat(simd, weights[place]); VECTORS];
                for (index, sum) in sum.iter_mut().enumerate() {
                    *sum *= f64::four(simd, &own[row.clone()].as_chunks().0[index]);
                }
                place += 1;
                while place < sources.len() {
                    let row = arrived.of(simd, sources[place] as usize);
                    for (index, sum) in sum.iter_mut().enumerate() {
                        *sum += weights[place] * row[index];
                    }
                    place += 1;
                }
                let target = sums[row].as_chunks_mut().0;
                for (index, sum) in sum.iter().enumerate() {
                    target[index] = **sum;
                }
                entry += width;
            }
        });
    }
);

dispatched!(
    /// ours_k · theirs_l for each member l of each node k, with the bits of `vector::dot`.
    /// `partials` is working space.
    pub(crate) fn dot_products<S: Simd>(
        simd: S,
        graph: &Neighbourhoods,
        ours: &Matrix,
        theirs: &Matrix,
        partials: &mut Matrix,
        products: &mut Matrix,
    ) {
        let count = graph.members.len();
        let (ours, theirs, whole) = (ours.view(), theirs.view(), ours.width() / 4);
        partials.reshape(count.next_multiple_of(4), 4);
        products.reshape(count, 1);
        let (partials, products) = (partials.flat_mut().as_chunks_mut().0, products.padded_mut());
        if whole == 0 {
            partials.fill([0.0; 4]);
        }
        // The one short strip goes first, so that only it is compiled for every size.
        let head = whole - whole.saturating_sub(1) / LONGEST_STRIP * LONGEST_STRIP;
        in_strips!(head, forwards, |_first, VECTORS| {
            sum_products::<S, VECTORS>(simd, graph, [ours, theirs], 0, partials);
        });
        for first in (4 * head..4 * whole).step_by(4 * LONGEST_STRIP) {
            sum_products::<S, LONGEST_STRIP>(simd, graph, [ours, theirs], first, partials);
        }
        for (index, [a, b, c, d]) in partials.as_chunks().0.iter().enumerate() {
            let four =
                [f64::four(simd, a), f64::four(simd, b), f64::four(simd, c), f64::four(simd, d)];
            products.as_chunks_mut().0[index] = *totals(four);
        }
        for entry in 4 * whole..ours.width {
            add_products(graph, [ours.starting_at(entry), theirs.starting_at(entry)], products);
        }
    }
);

/// Starts or continues four partial sums for each member, with one strip of the rows.
#[inline(always)]
fn sum_products<S: Simd, const VECTORS: usize>(
    simd: S,
    graph: &Neighbourhoods,
    [ours, theirs]: [Rows; 2],
    first: usize,
    partials: &mut [[f64; 4]],
) {
    let (ours, theirs) = (ours.strips::<VECTORS>(first), theirs.strips::<VECTORS>(first));
    let (members, mut place) = (&graph.members[..], 0);
    let partials = &mut partials[..members.len()];
    for (node, &end) in graph.ends.iter().enumerate() {
        let (ours, members) = (ours.of(simd, node), &members[..end as usize]);
        while place < members.len() {
            let theirs = theirs.of(simd, members[place] as usize);
            let mut sum = ours[0] * theirs[0];
            if first > 0 {
                sum += f64::four(simd, &partials[place]);
            }
            for index in 1..VECTORS {
                sum += ours[index] * theirs[index];
            }
            partials[place] = *sum;
            place += 1;
        }
    }
}

/// Adds the products of the rows' first entries.
fn add_products(graph: &Neighbourhoods, [ours, theirs]: [Rows; 2], products: &mut [f64]) {
    for node in 0..graph.nodes() {
        let ours = ours.first(node);
        for place in graph.span(node) {
            products[place] += ours * theirs.first(graph.members[place] as usize);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::vector;

    #[test]
    fn strips_give_the_bits_of_one_row_at_a_time() {
        let mut graph = Neighbourhoods::default();
        graph.push(0.3, &mut [(1, 0.2), (2, 0.5)].into_iter());
        graph.push(1.0, &mut [].into_iter());
        graph.push(0.9, &mut [(0, 0.1)].into_iter());
        for width in 1..60 {
            let numbers = |phase: f64| (0..3 * width).map(move |x| (x as f64 + phase).sin());
            let [a, b] = [0.0, 0.5].map(|phase| Matrix::from_flat(width, numbers(phase).collect()));
            let [mut sums, mut partials, mut products] = [a.clone(), a.clone(), a.clone()];
            weighted_sums(&graph, &graph.weights, 0..3, (&a, Arrivals::BySender(&b)), &mut sums);
            dot_products(&graph, &a, &b, &mut partials, &mut products);
            for node in 0..3 {
                let mut expected: Vec<f64> = Vec::new();
                for place in graph.span(node) {
                    let (weight, theirs) =
                        (graph.weights[place], b.row(graph.members[place] as usize));
                    assert_eq!(products.flat()[place], vector::dot(a.row(node), theirs));
                    if expected.is_empty() {
                        expected.extend(a.row(node).iter().map(|x| weight * x));
                    } else {
                        vector::update(&mut expected, theirs, |sum, x| sum + weight * x);
                    }
                }
                assert_eq!(sums.row(node), expected, "width {width}");
            }
        }
    }
}
