//! Where on a floor the current is drawn.

use crate::draw::supply::Load;
use crate::folded::{Floor, FoldedArray};

/// Milliamperes for each row, and for each column of bays.
pub(super) struct Demand {
    pub rows: Vec<f64>,
    pub bays: Vec<f64>,
    /// What draws them: one for each gate of a ratioed array, once those have their places.
    pub loads: Vec<Load>,
}

impl Demand {
    /// For a floor whose gates have no places yet.
    pub fn even(total: f64, floor: &Floor) -> Self {
        let share = |parts: usize| vec![total / parts as f64; parts];
        Self { rows: share(floor.rows()), bays: share(floor.bays()), loads: vec![] }
    }

    /// `currents` has one value for each gate of the array.
    pub fn placed(array: &FoldedArray, currents: impl Iterator<Item = f64>) -> Self {
        let mut demand = Self::even(0.0, &array.floor);
        for (gate, current) in array.gates.iter().zip(currents) {
            demand.rows[gate.row] += current;
            demand.bays[gate.place / array.floor.fabric.gates_per_bay()] += current;
        }
        demand
    }

    pub fn total(&self) -> f64 {
        self.rows.iter().sum()
    }
}
