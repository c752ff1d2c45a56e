//! Trades area for speed: finds a shallow structure, anneals it against area and delay, and sizes it.

mod free;
#[cfg(test)]
mod tests;
mod tuning;

use rayon::prelude::*;

pub(crate) use self::free::smallest_and_fast;
use self::tuning::{BALANCING, DRIVES, RESTRUCTURING};
use crate::anneal::{Delays, Schedule, Speed, anneal_timed};
use crate::balance::{associate, balance, depth};
use crate::netlist::{Netlist, Sizing};
use crate::network::{Area, Network, sweep};
use crate::specification::Specification;
use crate::timing::{PathGroup, Technology};
use crate::{map, optimise};
use model::circuit::Aig;
use model::search::Search;

/// A network and its score. Less is better.
type Scored = (f64, Network);

/// The search for one circuit's fast gates.
#[derive(Clone, Copy)]
pub(crate) struct SpeedSearch<'a> {
    pub specification: &'a Specification,
    pub smallest: &'a Network,
    pub technology: &'a Technology,
    pub groups: &'a [PathGroup],
    pub search: Search,
}

impl<'a> SpeedSearch<'a> {
    fn speed(self, drive: u8) -> Speed<'a> {
        Speed {
            technology: self.technology,
            groups: self.groups,
            drive,
            flip_flops: self.specification.flip_flops,
            smoothing: RESTRUCTURING.smoothing,
            unbuffered_readers: RESTRUCTURING.unbuffered_readers,
            most_area: Area::MAX,
        }
    }

    /// The drive that most gates are expected to get.
    fn usual_drive(self) -> u8 {
        let weakest = Delays::new(self.smallest, self.speed(1));
        let is_mild = |(group, delay): (&PathGroup, f64)| {
            group.limit.is_some_and(|limit| limit >= RESTRUCTURING.mild_limit * delay)
        };
        let are_mild = self.groups.iter().zip(weakest.timer.delays()).all(is_mild);
        if are_mild { 1 } else { RESTRUCTURING.drive.min(self.technology.most_drive) }
    }

    /// The network with the best score that is found.
    pub fn restructure(self) -> Network {
        let (speed, gates) = (self.speed(self.usual_drive()), self.smallest.gates_in_order().len());
        let work = RESTRUCTURING.budget.work(gates, self.search.effort);
        let (hot, cold) = RESTRUCTURING.temperatures;
        let (mut rivals, mut streams) = (self.starts(speed), 0);
        // Successive halving: a start's own score says little of where annealing will take it.
        for (count, share) in RESTRUCTURING.rounds {
            let work = (work as f64 * share) as u64;
            let affordable = work / RESTRUCTURING.least_work_per_gate / gates.max(1) as u64;
            rivals.sort_by(|a, b| a.0.total_cmp(&b.0));
            rivals.truncate(count.min(affordable as usize).max(1));
            let schedule = Schedule { work: work / rivals.len() as u64, hot, cold };
            let run = |(index, (_, network)): (usize, Scored)| {
                let mut rng = self.search.rng((streams + index) as u64);
                scored(sweep(&anneal_timed(network, self.specification, speed, schedule, &mut rng)), speed)
            };
            rivals = rivals.into_par_iter().enumerate().map(run).collect();
            streams += count;
        }
        rivals.swap_remove(0).1
    }

    /// Networks of various depths.
    fn starts(self, speed: Speed) -> Vec<Scored> {
        let outputs: Vec<usize> = (0..self.specification.aig.outputs.len()).collect();
        let urgent: Vec<usize> = self.groups.iter().flat_map(|group| group.ends.sinks(&outputs)).collect();
        let mut optimised = self.smallest.to_aig();
        optimised.outputs.truncate(outputs.len());
        // Of the other structures, only one that is shallow for its size has anything to add.
        let merit = |aig: &Aig| aig.live_and_count() as u64 * u64::from(depth(aig, &urgent)).pow(2);
        let other = optimise::graphs(self.specification, self.search.effort).into_iter().min_by_key(merit);
        // Balancing pays for each level that it takes from a chain of exclusive ORs, and regrouping does not.
        let source = &self.specification.aig;
        let regrouped =
            Some(associate(source)).filter(|aig| 2 * depth(aig, &urgent) <= depth(source, &urgent));
        let seeds: Vec<Aig> = std::iter::once(optimised).chain(other).chain(regrouped).collect();
        let mut starts: Vec<Scored> =
            seeds.into_par_iter().flat_map_iter(|seed| self.ever_shallower(seed, &urgent, speed)).collect();
        starts.push(scored(self.smallest.clone(), speed));
        starts
    }

    /// Mappings of `aig`, and of what each pass of balancing makes of it for as long as that helps.
    fn ever_shallower(self, mut aig: Aig, urgent: &[usize], speed: Speed) -> Vec<Scored> {
        let mapped =
            |aig: &Aig| scored(map::map(aig, self.specification.flip_flops, self.smallest.library), speed);
        let (effort, mut found) = (self.search.effort as usize, vec![mapped(&aig)]);
        let passes =
            (BALANCING.most_nodes[effort] / aig.nodes().len()).clamp(1, BALANCING.most_passes[effort]);
        for _ in 0..passes {
            let balanced = balance(&aig, urgent);
            if depth(&balanced, urgent) >= depth(&aig, urgent) {
                break;
            }
            aig = balanced;
            found.push(mapped(&aig));
            if matches!(&found[..], [.., a, b, last] if last.0 > a.0.max(b.0)) {
                break;
            }
        }
        found
    }

    /// The best choice of drives and buffers that is found.
    pub fn size(self, netlist: &Netlist) -> Netlist {
        let Self { technology, groups, search, .. } = self;
        let drives =
            &DRIVES.choices[..DRIVES.choices.partition_point(|&drive| drive <= technology.most_drive)];
        let (usual, work) = (self.usual_drive(), DRIVES.budget.work(netlist.gates.len(), search.effort));
        // A column is as wide as its strongest gate, so a drive that few gates want may cost more than it gives.
        // No single move sees that, so each run stops at another drive.
        let run = |last: usize| {
            Sizing { technology, groups, drives: &drives[..=last] }.run(
                netlist.clone(),
                usual,
                work,
                &mut search.rng(last as u64),
            )
        };
        let runs: Vec<(f64, Netlist)> =
            (drives.partition_point(|&drive| drive < usual)..drives.len()).into_par_iter().map(run).collect();
        runs.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).expect("the usual drive is a choice").1
    }
}

fn scored(network: Network, speed: Speed) -> Scored {
    (Delays::new(&network, speed).score(&network), network)
}
