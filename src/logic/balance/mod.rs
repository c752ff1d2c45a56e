//! Makes a graph shallower, at the cost of more nodes on its longest paths.
//!
//! SOP balancing (Mishchenko, Brayton, Jang and Kravets, "Delay optimization using SOP balancing", 2011): each
//! node is tried as a sum of products over each of its small cuts, built so that late signals pass few gates.
//! A pass about halves a carry chain, so a few passes turn a ripple adder into a prefix adder. Each is linear.

mod associate;
mod truth;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

pub(crate) use self::associate::associate;
use self::truth::{Operator, Sum, VARIABLES, widened};
use crate::structure::{fanouts, levels};
use model::circuit::{Aig, Lit, Node};

/// First choices, which were not swept. To fit them, compare `--optimize delay` on adders and the ISCAS'85 circuits.
struct Tuning {
    /// Cuts kept for each node because they are early, and more because they are small.
    earliest_cuts: usize,
    smallest_cuts: usize,
    /// A larger sum, such as that of a parity of four, costs more in load than it saves in depth.
    most_size: u32,
}

const TUNING: Tuning = Tuning { earliest_cuts: 5, smallest_cuts: 2, most_size: 16 };

#[derive(Clone)]
struct Cut {
    /// Nodes, in ascending order.
    leaves: SmallVec<[u32; 6]>,
    table: u64,
    sum: Sum,
    /// If each leaf is as early as it can be.
    level: u32,
    /// Area flow, if each leaf is as small as it can be.
    flow: f32,
}

/// The depth of the deepest of `outputs`, which index the graph's outputs.
pub(crate) fn depth(aig: &Aig, outputs: &[usize]) -> u32 {
    let levels = levels(aig);
    outputs.iter().map(|&output| levels[aig.outputs[output].node()]).max().unwrap_or(0)
}

/// An equal graph in which the deepest of the `urgent` outputs is as shallow as one pass can make it.
pub(crate) fn balance(aig: &Aig, urgent: &[usize]) -> Aig {
    let mut balancer = Balancer::new(aig);
    let used = aig.used_by(&aig.outputs);
    (0..aig.nodes().len()).filter(|&node| used[node]).for_each(|node| balancer.enumerate_cuts(node));
    let earliest = urgent.iter().map(|&output| balancer.earliest[aig.outputs[output].node()]).max();
    balancer.build(&balancer.choose(urgent, earliest.unwrap_or(0)))
}

struct Balancer<'a> {
    aig: &'a Aig,
    fanouts: Vec<u32>,
    cuts: Vec<Vec<Cut>>,
    /// For each node, its least level and its least area flow for each fanout.
    earliest: Vec<u32>,
    flows: Vec<f32>,
    /// Both sums of each function met so far.
    sums: FxHashMap<u64, [Sum; 2]>,
}

impl<'a> Balancer<'a> {
    fn new(aig: &'a Aig) -> Self {
        let count = aig.nodes().len();
        let fanouts = fanouts(aig);
        let (cuts, earliest, flows) = (vec![vec![]; count], vec![0; count], vec![0.0; count]);
        Self { aig, fanouts, cuts, earliest, flows, sums: FxHashMap::default() }
    }

    /// The leaves and function of each cut of `lit`, the literal itself first.
    fn functions(&self, lit: Lit) -> Vec<(SmallVec<[u32; 6]>, u64)> {
        let mask = u64::from(lit.is_complemented()).wrapping_neg();
        let cuts = self.cuts[lit.node()].iter().map(|cut| (cut.leaves.clone(), cut.table ^ mask));
        std::iter::once((smallvec![lit.node() as u32], VARIABLES[0] ^ mask)).chain(cuts).collect()
    }

    fn enumerate_cuts(&mut self, node: usize) {
        let Node::And(a, b) = self.aig.nodes()[node] else { return };
        let (mut cuts, rights) = (Vec::<Cut>::new(), self.functions(b));
        for (left_leaves, left) in self.functions(a) {
            for (right_leaves, right) in &rights {
                let mut leaves: SmallVec<[u32; 12]> =
                    left_leaves.iter().chain(right_leaves).copied().collect();
                leaves.sort_unstable();
                leaves.dedup();
                if leaves.len() <= VARIABLES.len() && cuts.iter().all(|cut| cut.leaves[..] != leaves[..]) {
                    let table = widened(left, &left_leaves, &leaves) & widened(*right, right_leaves, &leaves);
                    cuts.extend(self.cut(&leaves, table));
                }
            }
        }
        // The first is the node's own operands. It stays, so that the node can always stay as it is.
        cuts[1..].sort_by(|a, b| a.level.cmp(&b.level).then(a.flow.total_cmp(&b.flow)));
        if let Some(rest) = cuts.get_mut(1 + TUNING.earliest_cuts..) {
            rest.sort_by(|a, b| a.flow.total_cmp(&b.flow));
        }
        cuts.truncate(1 + TUNING.earliest_cuts + TUNING.smallest_cuts);
        self.earliest[node] = cuts.iter().map(|cut| cut.level).min().unwrap_or(0);
        self.flows[node] =
            cuts.iter().map(|cut| cut.flow).fold(f32::MAX, f32::min) / self.fanouts[node] as f32;
        self.cuts[node] = cuts;
    }

    /// The cut with the earlier of a function's two sums, unless both are too large.
    fn cut(&mut self, leaves: &[u32], table: u64) -> Option<Cut> {
        let sums =
            self.sums.entry(table).or_insert_with(|| [false, true].map(|negated| Sum::new(table, negated)));
        let levels: SmallVec<[u32; 6]> = leaves.iter().map(|&leaf| self.earliest[leaf as usize]).collect();
        let small = sums.iter().filter(|sum| sum.size() <= TUNING.most_size);
        let (level, size, sum) =
            small.map(|sum| (sum.level(&levels), sum.size(), sum)).min_by_key(|found| (found.0, found.1))?;
        let flow = size as f32 + leaves.iter().map(|&leaf| self.flows[leaf as usize]).sum::<f32>();
        Some(Cut { leaves: leaves.into(), table, sum: sum.clone(), level, flow })
    }

    /// Works back from the outputs, and gives each node that is needed the smallest cut that is early enough.
    fn choose(&self, urgent: &[usize], depth: u32) -> Vec<Option<&Cut>> {
        let (mut required, mut chosen) = (vec![None::<u32>; self.cuts.len()], vec![None; self.cuts.len()]);
        self.aig.outputs.iter().for_each(|output| required[output.node()] = Some(u32::MAX));
        urgent.iter().for_each(|&output| required[self.aig.outputs[output].node()] = Some(depth));
        for node in (0..self.cuts.len()).rev() {
            let Some(latest) = required[node] else { continue };
            let early = self.cuts[node].iter().filter(|cut| cut.level <= latest);
            let Some(cut) = early.min_by(|a, b| a.flow.total_cmp(&b.flow)) else { continue };
            chosen[node] = Some(cut);
            for (leaf, gates) in self.gates_after_leaves(cut) {
                let due = latest.saturating_sub(gates).max(self.earliest[leaf]);
                required[leaf] = Some(required[leaf].map_or(due, |other| other.min(due)));
            }
        }
        chosen
    }

    /// Each leaf that the cut's function depends on, and the most gates between it and the root.
    fn gates_after_leaves(&self, cut: &Cut) -> impl Iterator<Item = (usize, u32)> {
        type Distances = [Option<u32>; VARIABLES.len()];
        let leaf = |variable: usize, _| {
            let distances: Distances = std::array::from_fn(|other| (other == variable).then_some(0));
            (self.earliest[cut.leaves[variable] as usize], distances)
        };
        let join = |_, a: Distances, b: Distances| std::array::from_fn(|at| Some(a[at].max(b[at])? + 1));
        let distances = cut.sum.build(leaf, join).map_or_else(Distances::default, |(_, distances)| distances);
        cut.leaves.iter().zip(distances).filter_map(|(&leaf, gates)| Some((leaf as usize, gates?)))
    }

    fn build(&self, chosen: &[Option<&Cut>]) -> Aig {
        let mut aig = Aig::default();
        let (mut image, mut levels) = (vec![Lit::FALSE; chosen.len()], vec![0; chosen.len()]);
        self.aig.inputs().iter().for_each(|input| image[input.node()] = aig.add_input());
        for (node, cut) in chosen.iter().enumerate() {
            let Some(cut) = cut else { continue };
            let leaf = |variable: usize, complemented| {
                let leaf = cut.leaves[variable] as usize;
                (levels[leaf], image[leaf].not_if(complemented))
            };
            let join = |operator, a, b| if operator == Operator::And { aig.and(a, b) } else { aig.or(a, b) };
            // Only a constant has no tree.
            let constant = (0, Lit::constant(!cut.sum.products.is_empty()));
            let (level, sum) = cut.sum.build(leaf, join).unwrap_or(constant);
            (levels[node], image[node]) = (level, sum.not_if(cut.sum.negated));
        }
        aig.outputs = self.aig.outputs.iter().map(|output| output.through(&image)).collect();
        aig
    }
}
