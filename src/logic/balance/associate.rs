//! Makes a graph shallower for nothing, by regrouping its runs of ANDs and of exclusive ORs.
//!
//! A run is a tree of one operation whose inner results nothing else reads. It is built again by joining its two
//! earliest operands each time, as in Huffman's code. The cost is that of sorting each run.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::structure::fanouts;
use model::circuit::{Aig, Lit, Node};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operation {
    And,
    Xor,
}

/// An equal graph with no more nodes.
pub(crate) fn associate(aig: &Aig) -> Aig {
    let runs = runs(aig);
    let mut new = Aig::default();
    let (mut image, mut levels) = (vec![Lit::FALSE; runs.len()], vec![0_u32; runs.len()]);
    aig.inputs().iter().for_each(|input| image[input.node()] = new.add_input());
    for (node, run) in runs.into_iter().enumerate() {
        let Some((operation, operands)) = run else { continue };
        let mut earliest: BinaryHeap<Reverse<(u32, Lit)>> = operands
            .iter()
            .map(|operand| Reverse((levels[operand.node()], operand.through(&image))))
            .collect();
        (levels[node], image[node]) = loop {
            let Reverse(first) = earliest.pop().expect("a run has operands");
            let Some(Reverse((level, second))) = earliest.pop() else { break first };
            earliest.push(Reverse(match operation {
                Operation::And => (level + 1, new.and(first.1, second)),
                Operation::Xor => (level + 2, new.xor(first.1, second)),
            }));
        };
    }
    new.outputs = aig.outputs.iter().map(|output| output.through(&image)).collect();
    new
}

/// The operation and the operands of each node that ends a run.
fn runs(aig: &Aig) -> Vec<Option<(Operation, Vec<Lit>)>> {
    let fanouts = fanouts(aig);
    let (mut runs, mut is_needed) = (vec![None; fanouts.len()], vec![false; fanouts.len()]);
    aig.outputs.iter().for_each(|output| is_needed[output.node()] = true);
    for node in (0..fanouts.len()).rev() {
        let Some((operation, pair)) = operation_at(aig, &fanouts, node).filter(|_| is_needed[node]) else {
            continue;
        };
        let (mut pending, mut operands) = (pair.to_vec(), vec![]);
        while let Some(operand) = pending.pop() {
            let (readers, is_negated) = (fanouts[operand.node()], operand.is_complemented());
            match (operation, operation_at(aig, &fanouts, operand.node())) {
                (Operation::And, Some((Operation::And, inner))) if readers == 1 && !is_negated => {
                    pending.extend(inner)
                }
                // An exclusive OR reads each operand twice, and a negation may move to either.
                (Operation::Xor, Some((Operation::Xor, [a, b]))) if readers == 2 => {
                    pending.extend([a.not_if(is_negated), b])
                }
                _ => operands.push(operand),
            }
        }
        operands.iter().for_each(|operand| is_needed[operand.node()] = true);
        runs[node] = Some((operation, operands));
    }
    runs
}

/// What a node computes, and from what, unless it is an input or the constant.
fn operation_at(aig: &Aig, fanouts: &[u32], node: usize) -> Option<(Operation, [Lit; 2])> {
    let Node::And(left, right) = aig.nodes()[node] else { return None };
    let own_nand = |lit: Lit| match aig.nodes()[lit.node()] {
        Node::And(a, b) if lit.is_complemented() && fanouts[lit.node()] == 1 => Some([a, b]),
        _ => None,
    };
    Some(match (own_nand(left), own_nand(right)) {
        (Some([a, b]), Some(other)) if other == [!a, !b] || other == [!b, !a] => (Operation::Xor, [a, b]),
        _ => (Operation::And, [left, right]),
    })
}
