//! Shares a budget of work among runs of annealing.

use rand::Rng;
use rayon::prelude::*;

use crate::anneal::{MOST_INPUTS_ENUMERATED, Schedule, anneal};
use crate::congestion::wire_area;
use crate::network::{Library, Network, NodeId, Slice, paste, reprice, sweep};
use crate::specification::Specification;
use crate::{collapse, extract, map};
use model::circuit::Aig;
use model::search::{Effort, Search};

/// How the work is shared out. To fit these again, see `anneal/tuning.rs`.
struct Tuning {
    /// A larger network is annealed in slices, which bounds the cost of a proof and can use every core.
    most_gates_whole: usize,
    slice_gates: usize,
    /// For each round, its share of the work, and of the first temperature. The second only mends the seams.
    slice_rounds: [(f64, f32); 2],
    /// Past this much work for each gate, several runs do better than a longer one.
    run_work_per_gate: u64,
    /// Runs end far apart where wires set the area, and where a network shrinks below a share of its start: that of
    /// the first run, and of each round of retries.
    shrunk: [f32; 3],
    /// A small network is then annealed again in several runs, which share so many gates.
    retried_gates: usize,
    most_retries: usize,
    /// For factoring one graph, at each effort. The middle one is enough for a cover of 20,000 literals.
    extraction_work: [u64; 3],
    last_temperature: f32,
    first_temperature: f32,
    /// Lower, since a short run has no time to repair what heat does.
    first_temperature_fast: f32,
    /// Higher, since with few inputs a gate has many other forms, and a network recovers from any disorder.
    first_temperature_few_inputs: f32,
}

const TUNING: Tuning = Tuning {
    most_gates_whole: 3000,
    slice_gates: 1500,
    slice_rounds: [(0.75, 1.0), (0.25, 0.5)],
    run_work_per_gate: 15_000_000,
    shrunk: [0.7, 0.93, 0.93],
    retried_gates: 800,
    most_retries: 4,
    extraction_work: [30_000_000, 400_000_000, 4_000_000_000],
    last_temperature: 0.4,
    first_temperature: 2.5,
    first_temperature_fast: 1.7,
    first_temperature_few_inputs: 4.5,
};

/// The smallest network found for `specification`.
pub(crate) fn smallest(specification: &Specification, library: Library, search: Search) -> Network {
    smallest_from(specification, starts(specification, library, search), search)
}

/// Likewise, from these [`starts`].
pub(crate) fn smallest_from(specification: &Specification, starts: Vec<Network>, search: Search) -> Network {
    let (library, first_area) = (starts[0].library, starts[0].area());
    let mut network = annealed(specification, starts, 1, search);
    if search.effort == Effort::Fast {
        return network;
    }
    // The best effort has several long runs already.
    let most_retries = search.effort.pick(1, TUNING.most_retries, 1);
    let retries = |network: &Network| {
        (TUNING.retried_gates / network.gates_in_order().len().max(1)).min(most_retries) as u64
    };
    let mut before = first_area;
    for shrunk in TUNING.shrunk {
        let runs = retries(&network);
        if network.area() as f32 >= shrunk * before as f32 || runs < 2 {
            break;
        }
        (before, network) = (network.area(), annealed(specification, vec![network], runs, search));
    }
    // Only now can it be told whether wires matter: a start may have several times the gates.
    let Some(area) = wire_area(&network) else { return network };
    let runs = retries(&network);
    annealed(specification, vec![reprice(network, library.with_wires(area))], runs, search)
}

/// The smallest network found from `starts`, of which the first is the smallest.
fn annealed(
    specification: &Specification,
    mut starts: Vec<Network>,
    least_runs: u64,
    search: Search,
) -> Network {
    let gates = starts[0].gates_in_order().len();
    let work = budget(gates as u64, search.effort);
    let has_few_inputs =
        specification.aig.inputs().len() <= MOST_INPUTS_ENUMERATED && gates <= TUNING.most_gates_whole;
    let hot = if has_few_inputs { TUNING.first_temperature_few_inputs } else { TUNING.first_temperature };
    let hot = search.effort.pick(TUNING.first_temperature_fast, hot, hot);
    if gates > TUNING.most_gates_whole {
        return in_slices(
            starts.swap_remove(0),
            Schedule { work, hot, cold: TUNING.last_temperature },
            search,
        );
    }
    let runs = search.effort.pick(1, 1, (work / TUNING.run_work_per_gate / gates.max(1) as u64).max(2));
    let schedule = Schedule { work: work / runs, hot, cold: TUNING.last_temperature };
    let run = |run: u64| {
        let start = starts[run as usize % starts.len()].clone();
        (sweep(&anneal(start, Some(specification), schedule, &mut search.rng(run))), run)
    };
    let best = (0..runs.max(least_runs))
        .into_par_iter()
        .map(run)
        .min_by_key(|(network, run)| (network.area(), *run));
    best.expect("there is a run").0
}

/// The specification's own graph, and others for the same function.
pub(crate) fn graphs(specification: &Specification, effort: Effort) -> Vec<Aig> {
    let work = TUNING.extraction_work[effort as usize];
    let rebuilt = collapse::alternatives(specification, effort);
    // Factoring the smallest sum of primes is enough, since those of other orders have much the same cubes.
    let primes = rebuilt.sums.iter().min_by_key(|aig| aig.and_count()).map(|aig| extract::extract(aig, work));
    // Where the primes were found, the source's own cubes seldom do better, and may be far more.
    let factored = extract::extract(&specification.aig, if primes.is_some() { work / 8 } else { work });
    [specification.aig.clone()].into_iter().chain(rebuilt.graphs).chain([factored]).chain(primes).collect()
}

/// Mappings of the most promising graphs for `specification`, the smallest first.
pub(crate) fn starts(specification: &Specification, library: Library, search: Search) -> Vec<Network> {
    let graphs = graphs(specification, search.effort);
    let sized = |aig| (Aig::live_and_count(aig), aig);
    let mut graphs: Vec<(usize, &Aig)> = graphs.iter().map(sized).collect();
    graphs.sort_by_key(|&(size, _)| size);
    let smallest = graphs[0].0;
    graphs.retain(|&(size, _)| size <= smallest * 3 / 2);
    graphs.truncate(search.effort.pick(1, 3, usize::MAX));
    let mut starts: Vec<Network> =
        graphs.par_iter().map(|(_, aig)| map::map(aig, specification.flip_flops, library)).collect();
    starts.sort_by_key(Network::area);
    starts
}

/// In the annealer's units of work, which take about a nanosecond each.
fn budget(gates: u64, effort: Effort) -> u64 {
    let thousands = effort.pick(
        (25 * gates).min(1_000_000),
        // A small circuit can afford twice as much for each gate.
        (2000 * gates).min(200_000).max(1000 * gates).min(4_000_000),
        (40_000 * gates).min(5_000_000).max(8_000 * gates).min(30_000_000),
    );
    thousands * 1000
}

/// Anneals runs of neighbouring gates side by side, cutting at other places in each round.
fn in_slices(mut network: Network, Schedule { work, hot, cold }: Schedule, search: Search) -> Network {
    // Each round cools all the way, since a run that ends hot has nothing better than its start to return.
    for (round, (share, heat)) in (0..).zip(TUNING.slice_rounds) {
        let mut rng = search.rng(round);
        let order = network.gates_in_order();
        let (first, rest) =
            order.split_at(rng.random_range(TUNING.slice_gates / 4..TUNING.slice_gates).min(order.len()));
        let runs: Vec<(&[NodeId], u64)> = std::iter::once(first)
            .chain(rest.chunks(TUNING.slice_gates))
            .map(|gates| (gates, rng.random()))
            .collect();
        let work_per_gate = (work as f64 * share) as u64 / order.len().max(1) as u64;
        let improve = |&(gates, stream): &(&[NodeId], u64)| {
            let mut slice = Slice::cut(&network, gates);
            let work = work_per_gate * gates.len() as u64;
            let schedule = Schedule { work, hot: hot * heat, cold };
            slice.network = anneal(slice.network, None, schedule, &mut search.rng(stream));
            slice
        };
        let slices: Vec<Slice> = runs.par_iter().map(improve).collect();
        network = paste(&network, &slices);
    }
    network
}
