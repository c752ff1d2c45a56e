"""Signs off the core circuits, the edge cases and a seeded batch of random circuits, and measures noise margins.

The edge cases and the random circuits are written here as BLIF, so that ABC's reference owes nothing to the compiler.
"""

import json
import random
import re
import tempfile
from itertools import pairwise, product
from pathlib import Path

from common import SHARED, TEMPLATES, THOROUGH, WAG, build, in_parallel, require, run, sign_off

RANDOM_CIRCUITS = 18 if THOROUGH else 6
SG13G2 = ("sg13g2", "static")
FULLY_CHECKED = [*TEMPLATES, SG13G2] if THOROUGH else TEMPLATES[:1]

# Over the standard-cell peer, a little above the figures of docs/performance.md.
MOST_AREA = {("scmos", "ratioed"): 0.32, ("scmos", "static"): 0.36, ("sg13g2", "static"): 0.65}

# A block that its supply stripes make wider than its gates, and one with inner taps.
SG13G2_SAMPLE = ["C17", "C880"]

LEAST_NOISE_MARGIN = 0.3
MOST_PINS = 6

# A node's output, its inputs, and the rows of its on-set.
Node = tuple[str, list[str], list[str]]


def blif(inputs: list[str], outputs: list[str], nodes: list[Node]) -> str:
    lines = [".model case", f".inputs {' '.join(inputs)}", f".outputs {' '.join(outputs)}"]
    for output, reads, rows in nodes:
        lines += [f".names {' '.join([*reads, output])}", *(f"{row} 1" for row in rows)]
    return "\n".join([*lines, ".end\n"])


def edge_cases() -> dict[str, str]:
    wide = [f"x{bit}" for bit in range(40)]
    one_hot = ["-" * bit + "1" + "-" * (39 - bit) for bit in range(40)]
    many = [f"x{bit}" for bit in range(60)]
    nands: list[Node] = [(f"y{name}", ["s", name], ["0-", "-0"]) for name in many]
    return {
        "inverter": blif(["a"], ["y"], [("y", ["a"], ["0"])]),
        "wire": blif(["a"], ["y"], [("y", ["a"], ["1"])]),
        "constants": blif(["a"], ["one", "zero"], [("one", [], [""]), ("zero", [], [])]),
        "equal": blif(["a", "b"], ["y", "z"], [(name, ["a", "b"], ["11"]) for name in "yz"]),
        "unused": blif(["a", "b"], ["y"], [("y", ["a"], ["0"])]),
        "and40": blif(wide, ["y"], [("y", wide, ["1" * 40])]),
        "or40": blif(wide, ["y"], [("y", wide, one_hot)]),
        "fanout": blif(["s", *many], [node[0] for node in nands], nands),
        "two_clusters": blif(["a", "b", "c"], ["y"], [("y", ["a", "b", "c"], ["00-", "0-0", "-00"])]),
    }


def random_circuit(rng: random.Random) -> str:
    inputs = [f"i{index}" for index in range(rng.randint(4, 16))]
    signals, nodes = list(inputs), []
    for index in range(rng.randint(4, 30)):
        reads = rng.sample(signals, rng.randint(2, 4))
        patterns = ["".join(bits) for bits in product("01", repeat=len(reads))]
        nodes.append((f"n{index}", reads, rng.sample(patterns, rng.randrange(1, len(patterns)))))
        signals.append(f"n{index}")
    return blif(inputs, [node[0] for node in nodes[::-3]], nodes)


def build_and_sign_off(source: Path, work: Path, tech: str, *flags: str) -> None:
    masks = "gds" if tech == "sg13g2" else "cif"
    build(source, work, "--tech", tech, "--emit", f"{masks},json", *flags)
    sign_off(work / f"{source.stem}.{masks}", source, "--tech", tech)


def check_sg13g2_sample(work: Path) -> None:
    for name in SG13G2_SAMPLE:
        build_and_sign_off(SHARED / f"circuits/core/{name}.blif", work, "sg13g2")
    # Gates of several drives, in wells that are wide enough for a guard strip.
    build_and_sign_off(SHARED / "circuits/core/x2.blif", work, "sg13g2", "--optimize", "delay")
    print("the sample in sg13g2 signs off")


def transfer_curve(
    work: Path, load: str, pull_down: str, series: int, swept: int, parallel: int
) -> list[tuple[float, float]]:
    """Input and output volts with the measured models, for `parallel` equal stacks whose other inputs are high."""
    nodes = ["0", *(f"n{index}" for index in range(1, series)), "y"]
    lines = ["transfer curve", f".include {SHARED / 'process/scmos/t62r.spice'}", "vdd vdd 0 5", "vin a 0 0"]
    lines.append(f"mload y 0 vdd vdd pfet {load}")
    for index, (below, above) in enumerate(pairwise(nodes)):
        lines.append(
            f"m{index} {above} {'a' if index == swept else 'vdd'} {below} 0 nfet {pull_down} m={parallel}"
        )
    lines += [".control", "dc vin 0 5 0.005", "wrdata curve.txt v(y)", "quit", ".endc", ".end"]
    (work / "curve.cir").write_text("\n".join(lines) + "\n")
    run("ngspice", "-b", "curve.cir", cwd=work)
    rows = (line.split() for line in (work / "curve.txt").read_text().splitlines())
    return [(float(given), float(found)) for given, found in rows]


def check_noise_margin(work: Path) -> None:
    """The lowest input that any gate amplifies, less the highest low output of any gate."""
    lows, limits = [], []
    # Each gate is built alone, so that it has no slack and gets its strongest load.
    for series in (1, 2, 3):
        source = work / "nand.wag"
        source.write_text(
            f"input a[{series}]; output y; y = !({' & '.join(f'a[{bit}]' for bit in range(series))});"
        )
        build(source, work, "--layout", "folded", "--emit", "spice,json")
        deck = (work / "nand.spice").read_text()
        (pull_down,), (load,) = (set(re.findall(rf"{kind} (w=\S+ l=\S+)", deck)) for kind in ("nfet", "pfet"))
        for swept in range(series):
            lows.append(transfer_curve(work, load, pull_down, series, swept, 1)[-1][1])
            # The widest gate switches soonest, when all its clusters rise together.
            curve = transfer_curve(work, load, pull_down, series, swept, MOST_PINS // series)
            limits.append(next(x0 for (x0, y0), (x1, y1) in pairwise(curve) if y0 - y1 >= x1 - x0))
    margin = min(limits) - max(lows)
    print(f"ratioed gates give {min(lows):.2f} to {max(lows):.2f} V, a low noise margin of {margin:.2f} V")
    require(margin >= LEAST_NOISE_MARGIN, "the low noise margin is too small")


def check_written(work: Path) -> None:
    cases = [(name, text, template) for name, text in edge_cases().items() for template in FULLY_CHECKED]
    for seed in range(RANDOM_CIRCUITS):
        cases.append((f"random{seed}", random_circuit(random.Random(seed)), TEMPLATES[seed % 3]))

    def judge(case: tuple[str, str, tuple[str, str]]) -> None:
        name, text, (tech, style) = case
        source = work / f"{name}_{tech}_{style}.blif"
        source.write_text(text)
        build_and_sign_off(source, work, tech, "--style", style)

    in_parallel(judge, cases)
    print(f"{len(cases)} edge cases and random circuits sign off")


def check_core(template: tuple[str, str]) -> None:
    tech, style = template
    flags = ["--tech", tech, "--style", style, "--emit", "cif,gds,json"]
    summary = json.loads(run(SHARED / "tools/scoreboard", "--wag", WAG, *flags).splitlines()[-1])
    print(tech, style, summary)
    require(tech == "nmos" or summary["area"] <= MOST_AREA[template], f"{tech} {style} arrays have grown")


def check(template: tuple[str, str] | None) -> None:
    if template:
        return check_core(template)
    with tempfile.TemporaryDirectory() as folder:
        check_noise_margin(Path(folder))
        check_sg13g2_sample(Path(folder))
        return check_written(Path(folder))


if __name__ == "__main__":
    # The scoreboard uses one core, so the other cases run beside it.
    in_parallel(check, [*FULLY_CHECKED, None])
