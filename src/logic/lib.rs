//! Optimises a circuit and maps it to the gates of a Weinberger array.
//!
//! The flip-flops are chosen first. The graph of the logic between them, and a few rebuilt from its function,
//! are mapped to gates, and the smallest is annealed. Where speed matters, shallower graphs are then annealed
//! against area and delay together, and their gates are sized. `docs/logic.md` has the whole flow.

mod anneal;
mod balance;
mod collapse;
mod congestion;
mod extract;
mod map;
mod netlist;
mod network;
mod optimise;
mod sat;
mod sequential;
mod specification;
mod speed;
mod structure;
#[cfg(test)]
mod tests;
mod timing;
pub mod two_level;

use self::netlist::Netlist;
pub use self::netlist::delay_data;
use self::network::{Library, Network};
use self::specification::Specification;
use self::speed::SpeedSearch;
pub use self::timing::{Ends, PathGroup, Technology};
use model::circuit::{Circuit, Encoding};
use model::gates::{GateGraph, GateLimits};
use model::search::Search;

/// A circuit once it is optimised for area.
#[derive(Debug)]
pub struct Logic {
    specification: Specification,
    encoding: Option<Encoding>,
    clock: Option<usize>,
    smallest: Network,
}

impl Logic {
    /// The limits must allow a NOR or a NAND of two inputs, and the gates of a flip-flop if there are registers.
    pub fn new(circuit: &Circuit, limits: GateLimits, search: Search) -> Self {
        Self::optimised(circuit, limits, search, |specification, starts| {
            optimise::smallest_from(specification, starts, search)
        })
    }

    /// Likewise, and as fast as the logic can be made for about the same area.
    pub fn with_free_speed(
        circuit: &Circuit,
        limits: GateLimits,
        technology: &Technology,
        search: Search,
    ) -> Self {
        Self::optimised(circuit, limits, search, |specification, starts| {
            speed::smallest_and_fast(specification, starts, technology, search)
        })
    }

    fn optimised(
        circuit: &Circuit,
        limits: GateLimits,
        search: Search,
        optimise: impl FnOnce(&Specification, Vec<Network>) -> Network,
    ) -> Self {
        let library = Library::new(limits);
        let (specification, encoding) = sequential::specify(circuit, library, search);
        let smallest = optimise(&specification, optimise::starts(&specification, library, search));
        Self { specification, encoding, clock: circuit.clocking.map(|clocking| clocking.clock), smallest }
    }

    /// How the flip-flops follow the circuit's registers, if it has any.
    pub fn encoding(&self) -> Option<&Encoding> {
        self.encoding.as_ref()
    }

    /// The fewest gates found that compute the circuit wherever its outputs matter.
    ///
    /// Here and below, every gate feeds something, and each output has a gate of its own.
    pub fn gates(&self) -> GateGraph {
        self.expand(&self.smallest).into_graph()
    }

    /// Gates of the least drive, more of them where that makes `groups` enough faster.
    pub fn restructured_gates(
        &self,
        technology: &Technology,
        groups: &[PathGroup],
        search: Search,
    ) -> GateGraph {
        self.expand(&self.speed_search(technology, groups, search).restructure()).into_graph()
    }

    /// Likewise, with drives, buffers and the criticality of each net.
    pub fn sized_gates(&self, technology: &Technology, groups: &[PathGroup], search: Search) -> GateGraph {
        let search = self.speed_search(technology, groups, search);
        search.size(&self.expand(&search.restructure())).into_graph()
    }

    fn speed_search<'a>(
        &'a self,
        technology: &'a Technology,
        groups: &'a [PathGroup],
        search: Search,
    ) -> SpeedSearch<'a> {
        SpeedSearch {
            specification: &self.specification,
            smallest: &self.smallest,
            technology,
            groups,
            search,
        }
    }

    fn expand(&self, network: &Network) -> Netlist {
        netlist::expand(network, self.specification.flip_flops, self.clock)
    }
}

/// The picoseconds that the model expects the slowest path between `ends` to take.
pub fn longest_delay(graph: &GateGraph, technology: &Technology, ends: &Ends) -> f64 {
    let groups = &[PathGroup { ends: ends.clone(), weight: 0.0, limit: None }];
    netlist::Sizing { technology, groups, drives: &[] }.delays(graph.into())[0]
}
