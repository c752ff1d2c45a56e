//! Delay and current of whole builds.

use std::collections::BTreeMap;

use weinberger::{
    ArrayReport, Build, Design, Effort, FileId, Format, Layout, Options, Process, Style, compile, verify_cif,
};

use crate::{array, text};

const INVERTER: &str = "input a; output y; y = !a;";
const SHIFT_REGISTER: &str = "clock ck; reset !clear; input a; output y; reg first = 0; reg rest[7];
    next first = a; next rest = {rest[0..6], first}; y = rest[6];";

/// The built-in CMOS process, with some of its text replaced.
fn scmos(changes: &[(&str, &str)]) -> Process {
    let text = changes.iter().fold(Process::builtin_text("scmos").unwrap().to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    });
    Process::parse(&text, FileId::default()).unwrap()
}

fn build(source: &str, process: Process, style: Style) -> Build {
    let mut options = Options::default();
    (options.process, options.style, options.layout) = (process, style, Some(Layout::Folded));
    options.search.effort = Effort::Fast;
    compile(&Design::from_wag(source).unwrap(), &options, &()).unwrap()
}

fn report(source: &str, process: Process, style: Style) -> ArrayReport {
    array(&build(source, process, style)).clone()
}

#[test]
fn only_loads_draw_static_current_and_a_weaker_load_is_slower() {
    assert_eq!(report(INVERTER, scmos(&[]), Style::Static).static_current_ma, 0.0);

    let [strong, weak] = ["ratio = 20", "ratio = 40"]
        .map(|ratio| report(INVERTER, scmos(&[("ratio = 4", ratio)]), Style::Ratioed));
    assert!((1.8..2.2).contains(&(strong.static_current_ma / weak.static_current_ma)));
    assert!(weak.delay_ns > 1.8 * strong.delay_ns);
    assert!(weak.rail_load < strong.rail_load && strong.rail_load <= 1.0);
}

/// The length of each load, in micrometres, by the net that it pulls up.
fn load_lengths(build: &Build) -> BTreeMap<String, f64> {
    let load = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
        [_, drain, _, source, _, "pfet", _, length] => {
            let net = if drain == "vdd" { source } else { drain };
            Some((net.to_owned(), length.trim_matches(['l', '=', 'u']).parse().unwrap()))
        }
        _ => None,
    };
    text(build, Format::Spice).lines().filter_map(load).collect()
}

#[test]
fn a_gate_with_slack_gets_a_weaker_load_unless_a_limit_needs_its_speed() {
    let source = "input a[8], b, c, d; output slow, quick, all;
        slow = a[0] ^ a[1] ^ a[2] ^ a[3] ^ a[4] ^ a[5] ^ a[6] ^ a[7]; quick = !b; all = !(b & c & d);";
    let alone = build(INVERTER, scmos(&[]), Style::Ratioed);
    let strongest = load_lengths(&alone)["y"];
    let lengths =
        |limit: &str| load_lengths(&build(&format!("{source} {limit}"), scmos(&[]), Style::Ratioed));
    assert!(lengths("")["quick"] > 2.0 * strongest);
    let limit = format!("delay b -> quick within {:.0} ps;", 1800.0 * array(&alone).delay_ns);
    assert!(lengths(&limit)["quick"] < 1.5 * strongest);
}

/// Metal that bears a fortieth of the usual current makes a small circuit's supplies those of a very large one.
#[test]
fn wide_supplies_get_longer_loads_and_a_second_metal_on_their_buses() {
    let source = "use std::multiplier; input a[6], b[6]; output p[12]; p = multiplier<6>(a, b);";
    let frail = scmos(&[("square = 0.09,", "square = 0.09, max_ma_per_um = 0.025, narrow_max_ma = 0.25,")]);
    let [usual, wide] = [scmos(&[]), frail].map(|process| build(source, process, Style::Ratioed));
    let ground_labels = |build: &Build| text(build, Format::Cif).matches("94 gnd ").count();
    assert_eq!([&usual, &wide].map(ground_labels), [1, 2]);
    let (usual, wide) = (array(&usual), array(&wide));
    assert!(wide.verified && (0.8..=1.0).contains(&wide.rail_load), "{}", wide.rail_load);
    assert!(wide.static_current_ma < 0.6 * usual.static_current_ma);
}

#[test]
fn the_slowest_path_runs_through_the_deepest_logic() {
    let equations = "input a, b, c, d; output quick, slow, one;
        quick = !d; slow = a ^ b ^ c; one = 1;";
    let deep = report(equations, scmos(&[]), Style::Static);
    let (path, gates) = (&deep.slowest_path, &deep.slowest_path_gates);
    assert!(
        path.len() > 3 && ["a", "b", "c"].contains(&&*path[0]) && path[path.len() - 1] == "slow",
        "{path:?}"
    );
    assert!(gates[0].gate == "input" && gates.windows(2).all(|pair| pair[0].rises != pair[1].rises));
    assert!((gates.iter().map(|gate| gate.delay_ns).sum::<f64>() - deep.delay_ns).abs() < 0.005);

    let constant = report("input a; output one; one = 1;", scmos(&[]), Style::Static);
    assert_eq!((constant.delay_ns, constant.slowest_path.len()), (0.0, 0));
}

#[test]
fn a_load_costs_the_time_that_the_pull_up_takes_to_charge_it() {
    let delay = |load: &str| report(INVERTER, scmos(&[("clock_mhz", load)]), Style::Static).delay_ns;
    let extra = delay("output_load_ff = 1000\nclock_mhz") - delay("output_load_ff = 0\nclock_mhz");
    // By the measured models, the pull-up gives 184 µA at first and 157 µA half way.
    let expected = 1000.0 * 2.5 / 172.0;
    assert!((extra / expected - 1.0).abs() < 0.05, "{extra} ns");
}

#[test]
fn resistive_wires_slow_the_signals_and_the_supplies_lose_in_proportion() {
    let source = "input a[6]; output y; y = a[0] ^ a[1] ^ a[2] ^ a[3] ^ a[4] ^ a[5];";
    let plain = report(source, scmos(&[]), Style::Ratioed);
    assert!(
        report(source, scmos(&[("square = 22", "square = 220000")]), Style::Ratioed).delay_ns
            > 1.5 * plain.delay_ns
    );

    let doubled =
        [("square = 0.09", "square = 0.18"), ("square = 0.06", "square = 0.12"), ("ohms = 1,", "ohms = 2,")];
    let growth = report(source, scmos(&doubled), Style::Ratioed).supply_drop_mv / plain.supply_drop_mv;
    assert!((1.9..2.1).contains(&growth), "{growth}");
}

#[test]
fn a_clocked_circuit_reports_its_ports_and_constraints() {
    let clocked = report(SHIFT_REGISTER, scmos(&[]), Style::Static);
    assert_eq!(
        (clocked.registers, clocked.clock.as_deref(), clocked.reset.as_deref()),
        (8, Some("ck"), Some("clear"))
    );
    assert!(
        clocked.reset_active_low
            && clocked.period_ns.unwrap() > clocked.delay_ns
            && clocked.hold_ns.is_some()
    );

    let plain = report(INVERTER, scmos(&[]), Style::Static);
    assert_eq!((plain.registers, plain.clock, plain.period_ns, plain.hold_ns), (0, None, None, None));
}

#[test]
fn skew_along_a_resistive_clock_wire_is_a_hold_race() {
    let cif = text(&build(SHIFT_REGISTER, scmos(&[]), Style::Static), Format::Cif);
    let design = Design::from_wag(SHIFT_REGISTER).unwrap();
    let verify = |process| verify_cif(&cif, FileId::default(), Some(&design), &process, Effort::Fast);
    assert!(verify(scmos(&[])).is_ok());
    let faults =
        verify(scmos(&[("square = 0.09", "square = 5000"), ("square = 0.06", "square = 5000")])).unwrap_err();
    assert!(faults[0].message.starts_with("hold race"), "{faults:?}");
}

#[test]
fn liberty_has_an_arc_just_where_there_is_a_path_and_of_its_sense() {
    let source = "input a, b, c; output both, neither, odd; both = a & b; neither = !(a | c); odd = b ^ c;";
    let liberty = text(&build(source, scmos(&[]), Style::Static), Format::Lib);
    let (mut arcs, mut pin, mut related) = (vec![], "", "");
    for line in liberty.lines().map(str::trim) {
        match line.split(['"', ' ', ';']).filter(|word| !word.is_empty()).collect::<Vec<_>>()[..] {
            ["pin", "(", name, ..] => pin = name,
            ["related_pin", ":", name] => related = name,
            ["timing_sense", ":", sense] => arcs.push(format!("{related} {pin} {}", &sense[..3])),
            _ => {}
        }
    }
    let needed = [
        "a both pos",
        "b both pos",
        "a neither neg",
        "c neither neg",
        "b odd pos",
        "b odd neg",
        "c odd pos",
        "c odd neg",
    ];
    assert_eq!(arcs, needed);
}

#[test]
fn no_net_of_a_deck_is_named_like_a_model() {
    let spice =
        text(&build("input nfet; output pfet; pfet = !nfet;", scmos(&[]), Style::Static), Format::Spice);
    let transistors: Vec<Vec<&str>> =
        spice.lines().filter(|line| line.starts_with('M')).map(|line| line.split(' ').collect()).collect();
    assert!(
        transistors.len() == 2
            && transistors.iter().all(|words| !words[1..5].iter().any(|net| ["nfet", "pfet"].contains(net)))
    );
}

#[test]
fn a_contact_is_overloaded_only_by_current_that_its_gate_can_pass() {
    let heavy_net = "input a, x[20]; output y[20]; t = !a; for i in 0..20 { y[i] = !(t & x[i]); }";
    let too_fast = scmos(&[("clock_mhz = 100 ", "clock_mhz = 10000 ")]);
    assert!(report(heavy_net, too_fast, Style::Ratioed).rail_load <= 1.0);

    let mut options = Options::default();
    options.process =
        scmos(&[("active_cut = { ohms = 100, max_ma = 0.6 }", "active_cut = { ohms = 100, max_ma = 0.01 }")]);
    let errors = compile(&Design::from_wag(INVERTER).unwrap(), &options, &()).unwrap_err();
    assert!(errors[0].message.starts_with("a supply is overloaded: active_cut"), "{errors:?}");
}
