//! How much to weaken each load, by Lagrangian relaxation.
//!
//! A load that is `x` times weaker draws that much less current, and its output rises that much slower. One unit of
//! flow runs from the outputs back to the inputs, and at each fork it drifts to the later branch. The flow through a
//! gate says what its delay costs the circuit, and its best `x` follows from that alone. Each round is linear in
//! the pins.

use smallvec::SmallVec;

const FALL: usize = 0;
const RISE: usize = 1;

/// To fit these again, compare the cost that they reach on deep and on shallow circuits with that of far more rounds.
struct Tuning {
    rounds: usize,
    /// In each round, a branch that is earlier by the whole delay loses this power of `e` of its flow.
    drift: f64,
    /// A branch keeps this share of its fork's flow, so that it can win it back.
    least_share: f64,
}

const TUNING: Tuning = Tuning { rounds: 100, drift: 10.0, least_share: 1e-5 };

/// An inverting gate with its strongest load, or a source if it has no fanins.
#[derive(Clone, Debug, Default)]
pub(super) struct Stage {
    /// Earlier stages.
    pub fanins: SmallVec<[usize; 6]>,
    /// Of a fall and of a rise.
    pub delay: [f64; 2],
    /// What the rise gains each time that the load's resistance is added again.
    pub delay_per_weakening: f64,
    pub ma: f64,
    /// At least 1.
    pub most_weakening: f64,
}

/// Makes `area(ma) * delay ^ delay_weight` least.
pub(super) struct Problem<'a> {
    pub stages: &'a [Stage],
    pub sinks: &'a [usize],
    pub area: &'a dyn Fn(f64) -> f64,
    pub delay_weight: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Solution {
    /// By stage.
    pub weakenings: Vec<f64>,
    /// The logarithm of what is made least.
    pub cost: f64,
}

/// For each branch of a fork, its share of the flow.
type Shares = SmallVec<[f64; 6]>;

impl Problem<'_> {
    pub fn solve(&self) -> Solution {
        let even = |branches: usize| Shares::from_elem(1.0 / branches as f64, branches);
        let mut forks: Vec<[Shares; 2]> =
            self.stages.iter().map(|stage| [FALL, RISE].map(|_| even(stage.fanins.len()))).collect();
        let ends: Vec<(usize, usize)> =
            self.sinks.iter().flat_map(|&sink| [(sink, FALL), (sink, RISE)]).collect();
        let mut end_shares = even(ends.len());

        let mut weakenings = vec![1.0; self.stages.len()];
        let mut best = Solution { weakenings: weakenings.clone(), cost: f64::INFINITY };
        for _ in 0..TUNING.rounds {
            let arrivals = self.arrivals(&weakenings);
            let delay =
                ends.iter().map(|&(sink, edge)| arrivals[sink][edge]).fold(f64::MIN_POSITIVE, f64::max);
            let ma = self.ma(&weakenings);
            let cost = self.cost(ma, delay);
            if cost < best.cost {
                best = Solution { weakenings: weakenings.clone(), cost };
            }

            let rate = TUNING.drift / delay;
            drift(&mut end_shares, ends.iter().map(|&(sink, edge)| arrivals[sink][edge]), rate);
            let mut flows = vec![[0.0; 2]; self.stages.len()];
            ends.iter().zip(&end_shares).for_each(|(&(sink, edge), share)| flows[sink][edge] += share);
            for (index, stage) in self.stages.iter().enumerate().rev() {
                for (edge, cause) in [(FALL, RISE), (RISE, FALL)] {
                    let (shares, flow) = (&mut forks[index][edge], flows[index][edge]);
                    drift(shares, stage.fanins.iter().map(|&fanin| arrivals[fanin][cause]), rate);
                    stage
                        .fanins
                        .iter()
                        .zip(&*shares)
                        .for_each(|(&fanin, share)| flows[fanin][cause] += flow * share);
                }
            }

            // The time that one milliampere is worth.
            let price = (self.cost(1.01 * ma, delay) - cost) / (0.01 * ma) * delay / self.delay_weight;
            for ((stage, flow), weakening) in self.stages.iter().zip(flows).zip(&mut weakenings) {
                let best = (price * stage.ma / (flow[RISE] * stage.delay_per_weakening)).sqrt();
                // Half a step, since all gates move at once. `min` turns the 0 / 0 of a source into its bound.
                *weakening = (*weakening * best.min(stage.most_weakening).max(1.0)).sqrt();
            }
        }
        best
    }

    fn ma(&self, weakenings: &[f64]) -> f64 {
        self.stages.iter().zip(weakenings).map(|(stage, weakening)| stage.ma / weakening).sum()
    }

    fn cost(&self, ma: f64, delay: f64) -> f64 {
        libm::log((self.area)(ma)) + self.delay_weight * libm::log(delay)
    }

    fn arrivals(&self, weakenings: &[f64]) -> Vec<[f64; 2]> {
        let mut arrivals: Vec<[f64; 2]> = Vec::with_capacity(self.stages.len());
        for (stage, weakening) in self.stages.iter().zip(weakenings) {
            let latest =
                |edge: usize| stage.fanins.iter().map(|&fanin| arrivals[fanin][edge]).fold(0.0, f64::max);
            let rise = stage.delay[RISE] + stage.delay_per_weakening * (weakening - 1.0);
            arrivals.push([latest(RISE) + stage.delay[FALL], latest(FALL) + rise]);
        }
        arrivals
    }
}

/// Moves flow to the branches that arrive last.
fn drift(shares: &mut [f64], arrivals: impl Iterator<Item = f64> + Clone, rate: f64) {
    let latest = arrivals.clone().fold(0.0, f64::max);
    for (share, arrival) in shares.iter_mut().zip(arrivals) {
        *share *= libm::exp(rate * (arrival - latest));
    }
    let total: f64 = shares.iter().sum();
    shares.iter_mut().for_each(|share| *share = (*share / total).max(TUNING.least_share));
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    const GATES: usize = 5;
    const STEPS: [f64; 7] = [1.0, 1.3, 1.6, 2.0, 2.5, 3.2, 4.0];

    /// An input, and gates that each read one or two earlier stages.
    fn random_stages(rng: &mut ChaCha8Rng) -> Vec<Stage> {
        let gate = |index: usize| {
            let rise = rng.random_range(1.0..10.0);
            Stage {
                fanins: (0..rng.random_range(1..=2)).map(|_| rng.random_range(0..index)).collect(),
                delay: [rise / 4.0, rise],
                delay_per_weakening: rise,
                ma: rng.random_range(1.0..3.0),
                most_weakening: STEPS[STEPS.len() - 1],
            }
        };
        std::iter::once(Stage { most_weakening: 1.0, ..Stage::default() })
            .chain((1..=GATES).map(gate))
            .collect()
    }

    /// The longest path to one edge of a stage, by walking every path.
    fn longest(stages: &[Stage], weakenings: &[f64], index: usize, rises: bool) -> f64 {
        let stage = &stages[index];
        let own = if rises { stage.delay[RISE] * weakenings[index] } else { stage.delay[FALL] };
        own + stage.fanins.iter().map(|&fanin| longest(stages, weakenings, fanin, !rises)).fold(0.0, f64::max)
    }

    #[test]
    fn the_cost_is_that_of_an_exhaustive_search() {
        let (sinks, area) = (Vec::from_iter(1..=GATES), |ma: f64| 10.0 + ma);
        for seed in 0..20 {
            let stages = random_stages(&mut ChaCha8Rng::seed_from_u64(seed));
            let cost = |weakenings: &[f64]| {
                let ma = stages.iter().zip(weakenings).map(|(stage, weakening)| stage.ma / weakening).sum();
                let ends = sinks
                    .iter()
                    .flat_map(|&sink| [false, true].map(|rises| longest(&stages, weakenings, sink, rises)));
                area(ma) * ends.fold(0.0, f64::max).sqrt()
            };
            let choice = |code: usize| {
                Vec::from_iter(
                    (0..=GATES as u32)
                        .map(|place| STEPS[code * STEPS.len() / STEPS.len().pow(place) % STEPS.len()]),
                )
            };
            let least = (0..STEPS.len().pow(GATES as u32))
                .map(|code| cost(&choice(code)))
                .fold(f64::INFINITY, f64::min);

            let found =
                Problem { stages: &stages, sinks: &sinks, area: &area, delay_weight: 0.5 }.solve().weakenings;
            assert!(found.iter().zip(&stages).all(|(x, stage)| (1.0..=stage.most_weakening).contains(x)));
            assert!(cost(&found) < 1.01 * least, "seed {seed}: {} against {least}", cost(&found));
        }
    }
}
