//! Speed that costs no area, for builds that ask only for area.
//!
//! Circuits of much the same size can differ greatly in depth, as a chain of exclusive ORs does from a tree, and
//! annealing for area does not tell them apart. So a shallow rival is annealed beside the smallest network, with a
//! small price on delay, and is taken if it comes out about as small.

use super::tuning::FREE_SPEED;
use super::{SpeedSearch, scored};
use crate::anneal::{Schedule, Speed, anneal_timed};
use crate::netlist::MOST_READERS;
use crate::network::{Network, reprice, sweep};
use crate::optimise;
use crate::specification::Specification;
use crate::timing::{Ends, PathGroup, Technology};
use model::search::{Effort, Search};

/// The fastest network found among those that are about as small as any from `starts`, the first of which is the
/// smallest.
pub(crate) fn smallest_and_fast(
    specification: &Specification,
    starts: Vec<Network>,
    technology: &Technology,
    search: Search,
) -> Network {
    if search.effort == Effort::Fast || starts[0].gates_in_order().len() > FREE_SPEED.most_gates {
        return optimise::smallest_from(specification, starts, search);
    }
    let weighted = |weight| [PathGroup { ends: Ends::All, weight, limit: None }];
    let (groups, first) = (&weighted(FREE_SPEED.weight), starts[0].clone());
    let own = SpeedSearch { specification, smallest: &first, technology, groups, search };
    // No buffers will follow, but an overloaded gate is copied.
    let speed = Speed { unbuffered_readers: MOST_READERS, ..own.speed(1) };
    let polished = |network: Network| polish(own, network, speed);
    let (smallest, rival) = rayon::join(
        || polished(optimise::smallest_from(specification, starts, search)),
        || polished(shallow_rival(own, speed)),
    );

    let rival = reprice(rival, smallest.library);
    // Where wires set the area, a shallow rival has more of them than its price shows.
    let most_growth = if smallest.library.prices_wires() { 1.0 } else { FREE_SPEED.most_growth };
    let is_small = f64::from(rival.area()) <= most_growth * f64::from(smallest.area());
    let judged = Speed { groups: &weighted(FREE_SPEED.deciding_weight), ..speed };
    let [smallest, rival] = [smallest, rival].map(|network| scored(network, judged));
    if is_small && rival.0 < smallest.0 { rival.1 } else { smallest.1 }
}

fn shallow_rival(own: SpeedSearch, speed: Speed) -> Network {
    let starts = own.starts(speed).into_iter();
    let (_, start) = starts.min_by(|a, b| a.0.total_cmp(&b.0)).expect("the smallest network is a start");
    let work = FREE_SPEED.rival_budget.work(own.smallest.gates_in_order().len(), own.search.effort);
    let (hot, cold) = FREE_SPEED.rival_temperatures;
    sweep(&anneal_timed(
        start,
        own.specification,
        speed,
        Schedule { work, hot, cold },
        &mut own.search.rng(1),
    ))
}

/// A faster network near this one that is no larger.
fn polish(own: SpeedSearch, network: Network, speed: Speed) -> Network {
    let work = FREE_SPEED.polish_budget.work(network.gates_in_order().len(), own.search.effort);
    let (speed, (hot, cold)) = (Speed { most_area: network.area(), ..speed }, FREE_SPEED.polish_temperatures);
    sweep(&anneal_timed(
        network,
        own.specification,
        speed,
        Schedule { work, hot, cold },
        &mut own.search.rng(0),
    ))
}
