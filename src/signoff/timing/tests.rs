//! The simulation of one gate, against formulas and against the foundry's tables.

use smallvec::smallvec;

use super::transient::{Chain, Joint, Link, Ramp};
use crate::verify::Channel;
use model::masks::Nm;
use model::tech::Process;

fn link(process: &Process, channel: Channel, [width, length]: [Nm; 2], is_switched: bool) -> Link {
    let mosfet = if channel == Channel::N {
        process.pull_down_of_size(width, length)
    } else {
        process.pull_up_of_size(width, length)
    };
    Link { mosfet, channel, is_switched, fingers: 1.0 }
}

#[test]
fn a_step_discharges_the_output_in_the_textbook_time() {
    let text = Process::builtin_text("nmos").unwrap().replace("lambda = 0.01", "lambda = 0");
    let process = Process::parse(&text, Default::default()).unwrap();
    // The load is too long to matter.
    let links = smallvec![
        link(&process, Channel::N, [4000; 2], true),
        link(&process, Channel::Depletion, [4000, 4_000_000], false)
    ];
    let joints = smallvec![Joint { farads: 1e-13, miller_farads: 0.0 }];
    let fall =
        Chain { supply: 5.0, threshold_drop: 1.3, links, joints, output: 0 }.respond(Ramp::default(), false);

    let (supply, threshold, kp) = (5.0, 1.0, 25e-6);
    let drive: f64 = supply - threshold;
    let expected = 1e-13 / (kp * drive) * (2.0 * threshold / drive + libm::log(4.0 * drive / supply - 1.0));
    assert!((fall.middle / expected - 1.0).abs() < 0.03, "{fall:?} against {expected}");
}

/// One of IHP's cells as the chain from the input that is furthest from the output.
fn cell(process: &Process, pull_downs: usize, pull_ups: usize, load_ff: f64) -> Chain {
    let down = (0..pull_downs).map(|place| link(process, Channel::N, [740, 130], place == 0));
    let up = (1..=pull_ups).map(|place| link(process, Channel::P, [1120, 130], place == pull_ups));
    let links: Vec<Link> = down.chain(up).collect();
    let drain = |link: &Link| {
        let (active, depth) = (process.wire(model::masks::Layer::Active), 0.34);
        let width = if link.channel == Channel::N { 0.74 } else { 1.12 };
        let junction = active.af_per_um2 * width * depth + active.af_per_um * (width + 2.0 * depth);
        junction * 1e-18 + link.mosfet.overlap_farads
    };
    let mut chain = Chain::new(
        process,
        links.clone().into(),
        links.windows(2).map(|pair| drain(&pair[0]) + drain(&pair[1])),
        pull_downs - 1,
    );
    let others =
        (pull_downs - 1) as f64 * drain(&links[links.len() - 1]) + (pull_ups - 1) as f64 * drain(&links[0]);
    chain.joints[chain.output].farads += others + load_ff * 1e-15;
    chain
}

#[test]
fn the_cells_of_the_foundry_have_the_delays_of_its_tables() {
    // Picoseconds to fall and to rise, at slews of 18.6 and 96.6 ps, each with 1 and 23.4 fF.
    let cells = [
        ("inv_1", [1, 1], [[20, 72, 40, 118], [21, 85, 40, 127]]),
        ("nand2_1", [2, 1], [[35, 128, 60, 165], [26, 90, 52, 133]]),
        ("nand3_1", [3, 1], [[57, 193, 83, 224], [31, 96, 62, 140]]),
        ("nor2_1", [1, 2], [[25, 77, 51, 123], [42, 173, 66, 204]]),
        ("nor4_1", [1, 4], [[29, 84, 64, 132], [116, 383, 141, 409]]),
    ];
    let process = Process::builtin("sg13g2").unwrap();
    let mut ratios = vec![];
    for (name, [pull_downs, pull_ups], tables) in cells {
        for (rises, table) in [false, true].into_iter().zip(tables) {
            for ((slew_ps, load_ff), ps) in
                [(18.6, 1.0), (18.6, 23.4), (96.6, 1.0), (96.6, 23.4)].into_iter().zip(table)
            {
                let answer = cell(&process, pull_downs, pull_ups, load_ff)
                    .respond(Ramp::with_slew(slew_ps * 1e-12), rises);
                ratios.push((name, answer.middle * 1e12 / f64::from(ps)));
            }
        }
    }
    let mean = ratios.iter().map(|(_, ratio)| ratio).sum::<f64>() / ratios.len() as f64;
    assert!(
        (mean - 1.0).abs() < 0.04 && ratios.iter().all(|(_, ratio)| (ratio - 1.0).abs() < 0.2),
        "{mean} {ratios:.2?}"
    );
}
