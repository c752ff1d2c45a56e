//! The tuned constants of the search for speed.
//!
//! The smoothing, the temperatures and the drives were compared, one at a time, by area and delay under
//! `--optimize delay` on a few of the circuits of `docs/performance.md`. The budgets are what keeps those builds
//! within a few seconds. To fit one again, change it alone and compare the means that
//! `cargo bench --bench circuits` prints, over several seeds: a single run varies by about 4%.

/// Work in microseconds of a release build, at each effort.
pub(super) struct Budget {
    per_gate: [u64; 3],
    most: [u64; 3],
}

impl Budget {
    /// In the searches' units of about a nanosecond.
    pub fn work(&self, gates: usize, effort: model::search::Effort) -> u64 {
        1000 * (self.per_gate[effort as usize] * gates as u64).min(self.most[effort as usize])
    }
}

/// How graphs are balanced, to give the annealer its starts.
pub(super) struct Balancing {
    pub most_passes: [usize; 3],
    /// The nodes of all passes over one graph together.
    pub most_nodes: [usize; 3],
}

pub(super) const BALANCING: Balancing =
    Balancing { most_passes: [4, 10, 16], most_nodes: [20_000, 60_000, 600_000] };

/// How the structure is annealed.
pub(super) struct Restructuring {
    pub budget: Budget,
    /// How many networks compete in each round, and the round's share of the work.
    pub rounds: [(usize, f64); 3],
    /// With less work for each gate than this, a run cannot tell one start from another, so fewer compete.
    pub least_work_per_gate: u64,
    pub temperatures: (f32, f32),
    /// In typical gate delays.
    pub smoothing: f64,
    /// What most gates of a fast circuit end up with.
    pub drive: u8,
    /// A limit of at least this share of the smallest network's delay is sought without stronger gates.
    pub mild_limit: f64,
    pub unbuffered_readers: usize,
}

pub(super) const RESTRUCTURING: Restructuring = Restructuring {
    budget: Budget { per_gate: [2000, 5000, 60_000], most: [100_000, 2_000_000, 20_000_000] },
    rounds: [(6, 0.3), (2, 0.3), (1, 0.4)],
    least_work_per_gate: 150_000,
    temperatures: (2.5, 0.5),
    smoothing: 0.6,
    drive: 2,
    mild_limit: 0.7,
    unbuffered_readers: 5,
};

/// How speed is sought when only area was asked for.
pub(super) struct FreeSpeed {
    /// Beyond this the budgets are spread too thin to gain anything.
    pub most_gates: usize,
    /// What delay is worth while annealing, and when the rival is judged.
    pub weight: f64,
    pub deciding_weight: f64,
    /// The most area of a rival that is taken, over the least. On average it costs nothing, since a rival is
    /// often the smaller.
    pub most_growth: f64,
    pub rival_budget: Budget,
    pub rival_temperatures: (f32, f32),
    pub polish_budget: Budget,
    pub polish_temperatures: (f32, f32),
}

pub(super) const FREE_SPEED: FreeSpeed = FreeSpeed {
    most_gates: 3000,
    weight: 0.25,
    deciding_weight: 0.1,
    most_growth: 1.08,
    rival_budget: Budget { per_gate: [0, 700, 16_000], most: [0, 1_000_000, 10_000_000] },
    rival_temperatures: (3.0, 0.4),
    polish_budget: Budget { per_gate: [0, 300, 4000], most: [0, 500_000, 5_000_000] },
    polish_temperatures: (1.0, 0.2),
};

/// How drives and buffers are chosen.
pub(super) struct Drives {
    /// For each run.
    pub budget: Budget,
    /// So few pack well into columns. With 3 as well, the layouts were larger for the same delay.
    pub choices: [u8; 4],
}

pub(super) const DRIVES: Drives = Drives {
    budget: Budget { per_gate: [200, 600, 6000], most: [50_000, 1_000_000, 10_000_000] },
    choices: [1, 2, 4, 8],
};
