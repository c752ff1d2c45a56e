"""Checks ratioed gates with ngspice and the measured transistor models: the drop along their rails, and their levels.

The rails are modelled another way than the compiler does it: each drawn box is one line of resistors.
"""

import re
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path

from cif import Box, Masks
from common import ROOT, SHARED, THOROUGH, build, in_parallel, require, run, sign_off

MODELS = SHARED / "process/scmos/t62r.spice"
SUPPLY = 5.0
OHMS_PER_SQUARE = {"CM1": 0.09, "CM2": 0.09, "CM3": 0.06}
VIAS = {"CV1": ("CM1", "CM2"), "CV2": ("CM2", "CM3")}
VIA_OHMS = 1.0
# Each with the milliamperes that a micrometre of metal bears. Frail metal gives a small circuit the long loads
# and the two-metal buses of a very large one.
CASES = [("core/C880", 1.0), ("core/C880", 0.05), *([("large/C7552", 1.0)] if THOROUGH else [])]

MOST_DROP_ERROR = 0.25
MOST_CURRENT_ERROR = 0.1
LEAST_NOISE_MARGIN = 0.3
BUCKET = 12_000

Point = tuple[int, int]


def centre(box: Box) -> Point:
    return sum(box.sides[0]) // 2, sum(box.sides[1]) // 2


def common(first: Box, second: Box) -> Box:
    return Box(first.layer, (first.shared(second, 0), first.shared(second, 1)))


class Index:
    def __init__(self, boxes: Iterable[Box]) -> None:
        self.buckets: defaultdict[tuple[str, int, int], list[Box]] = defaultdict(list)
        for box in dict.fromkeys(boxes):
            for key in self.keys(box.layer, box):
                self.buckets[key].append(box)

    @staticmethod
    def keys(layer: str, box: Box) -> list[tuple[str, int, int]]:
        columns, rows = (range(low // BUCKET, high // BUCKET + 1) for low, high in box.sides)
        return [(layer, column, row) for column in columns for row in rows]

    def touching(self, layer: str, box: Box) -> list[Box]:
        near = dict.fromkeys(other for key in self.keys(layer, box) for other in self.buckets[key])
        return [other for other in near if all(low <= high for low, high in common(box, other).sides)]


def around(point: Point, reach: int) -> Box:
    return Box("", ((point[0] - reach, point[0] + reach), (point[1] - reach, point[1] + reach)))


class Rail:
    """The metal that is joined to one supply's labels."""

    def __init__(self, name: str, masks: Masks, index: Index) -> None:
        self.name, self.index = name, index
        self.nodes: dict[Box, dict[int, str]] = {}
        self.joints: dict[frozenset[Box], tuple[str, str, float]] = {}
        self.contacts: dict[Box, str] = {}
        self.pins: list[str] = []
        pending = []
        for label in (label for label in masks.labels if label.name == name):
            under = index.touching(label.layer, around((label.x, label.y), 0))
            pending.append(max(under, key=lambda box: box.length(0) * box.length(1)))
            self.pins.append(self.node(pending[-1], (label.x, label.y)))
        while pending:
            box = pending.pop()
            for other, place, ohms in self.neighbours(box):
                pending += [] if other in self.nodes else [other]
                ends = self.node(box, centre(place)), self.node(other, centre(place))
                self.joints[frozenset((box, other, place))] = (*ends, ohms)
            for contact in index.touching("CCA", box) if box.layer == "CM1" else []:
                self.contacts[contact] = self.node(box, centre(contact))

    def wires(self, layer: str, place: Box) -> list[Box]:
        """Without pads that lie wholly in another box, which would conduct twice."""
        found = self.index.touching(layer, place)
        return [
            box
            for box in found
            if not any(
                other != box and common(box, other) == box for other in self.index.touching(layer, box)
            )
        ]

    def neighbours(self, box: Box) -> Iterator[tuple[Box, Box, float]]:
        yield from ((other, common(box, other), 1e-3) for other in self.wires(box.layer, box) if other != box)
        for cut, layers in VIAS.items():
            for via in self.index.touching(cut, box) if box.layer in layers else []:
                yield from (
                    (other, via, VIA_OHMS) for other in self.wires(layers[layers[0] == box.layer], via)[:1]
                )

    def node(self, box: Box, point: Point) -> str:
        along = point[box.length(1) > box.length(0)]
        name = f"{self.name}_{box.layer}_{'_'.join(map(str, box.sides[0] + box.sides[1]))}_{along}"
        return self.nodes.setdefault(box, {}).setdefault(along, name)

    def resistors(self) -> Iterator[tuple[str, str, float]]:
        yield from self.joints.values()
        for box, nodes in self.nodes.items():
            width = min(box.length(0), box.length(1))
            for low, high in pairwise(sorted(nodes)):
                yield nodes[low], nodes[high], OHMS_PER_SQUARE[box.layer] * (high - low) / width

    def nearest_contact(self, point: Point) -> str:
        reach = BUCKET
        while not (
            near := [box for box in self.index.touching("CCA", around(point, reach)) if box in self.contacts]
        ):
            reach *= 2
        return self.contacts[
            min(near, key=lambda box: sum(abs(a - b) for a, b in zip(centre(box), point, strict=True)))
        ]


def loads(masks: Masks, index: Index) -> Iterator[tuple[Point, int, int]]:
    """The place, width and length of each p-channel transistor."""
    for active in dict.fromkeys(masks.on({"CAA"})):
        for poly in index.touching("CPG", active):
            gate = common(active, poly)
            if poly.overlaps(active) and index.touching("CWN", gate):
                across = int(poly.sides[1][0] < active.sides[1][0] and active.sides[1][1] < poly.sides[1][1])
                yield centre(gate), gate.length(across), gate.length(1 - across)


def ngspice(out: Path, circuit: list[str], commands: list[str]) -> str:
    lines = [
        "check",
        f".include {MODELS}",
        *circuit,
        ".control",
        "set num_threads=1",
        *commands,
        "quit",
        ".endc",
        ".end\n",
    ]
    (out / "check.cir").write_text("\n".join(lines))
    return run("ngspice", "-b", "check.cir", cwd=out)


def simulate_rails(masks: Masks, out: Path) -> tuple[float, float]:
    """The worst drop in millivolts and the current in milliamperes, when every gate's output is low."""
    index = Index(masks.boxes)
    power, ground = Rail("vdd", masks, index), Rail("gnd", masks, index)
    circuit = [f"Vpower feed 0 {SUPPLY}"]
    feeds = [(pin, feed, 1e-4) for rail, feed in ((power, "feed"), (ground, "0")) for pin in rail.pins]
    resistors = [*feeds, *power.resistors(), *ground.resistors()]
    circuit += [
        f"R{number} {first} {second} {ohms}" for number, (first, second, ohms) in enumerate(resistors)
    ]
    for number, (place, width, length) in enumerate(loads(masks, index)):
        source, drain = power.nearest_contact(place), ground.nearest_contact(place)
        circuit.append(f"M{number} {drain} {drain} {source} {source} pfet w={width}n l={length}n")
    log = ngspice(out, circuit, ["op", "print all"])
    drops = [
        abs(float(volts) - SUPPLY * (rail == "vdd"))
        for rail, volts in re.findall(r"(?m)^(vdd|gnd)_\S+ = (\S+)", log)
    ]
    return 1e3 * max(drops), -1e3 * float(re.findall(r"vpower#branch = (\S+)", log)[0])


def low_noise_margin(spice: str, out: Path) -> float:
    """The least input that any gate begins to amplify, less the highest low level of any gate.

    Each gate is swept with all its inputs together, which amplifies soonest, and rests on each path alone.
    """
    fets = [line.split()[1:] for line in spice.splitlines() if line.startswith("M")]
    at: defaultdict[str, list[tuple[str, str]]] = defaultdict(list)
    for drain, _, source, _, model, *size in fets:
        for near, far in ((drain, source), (source, drain)) if model == "nfet" else ():
            at[near].append((far, " ".join(size)))

    def paths(visited: list[str]) -> list[tuple[str, ...]]:
        if visited[-1] == "gnd":
            return [()]
        return [
            (size, *rest)
            for far, size in at[visited[-1]]
            if far not in visited
            for rest in paths([*visited, far])
        ]

    gates: set[tuple[str, tuple[tuple[str, ...], ...]]] = set()
    for drain, _, source, _, model, *size in fets:
        if model == "pfet":
            stacks = tuple(sorted(paths([source if drain == "vdd" else drain])))
            gates |= {(" ".join(size), stacks), *((" ".join(size), (stack,)) for stack in stacks)}
    circuit = [f"Vdd vdd 0 {SUPPLY}", "Vin in 0 0"]
    for gate, (load, stacks) in enumerate(sorted(gate for gate in gates if gate[1])):
        circuit.append(f"M{gate} y{gate} 0 vdd vdd pfet {load}")
        for number, stack in enumerate(stacks):
            nets = [f"y{gate}", *(f"n{gate}_{number}_{depth}" for depth in range(len(stack) - 1)), "0"]
            circuit += [
                f"M{gate}_{number}_{depth} {nets[depth]} in {nets[depth + 1]} 0 nfet {size}"
                for depth, size in enumerate(stack)
            ]
    outputs = " ".join(f"y{gate}" for gate in range(sum(bool(stacks) for _, stacks in gates)))
    ngspice(out, circuit, [f"dc Vin 0 {SUPPLY} 0.01", "set wr_singlescale", f"wrdata levels {outputs}"])
    sweep = [list(map(float, line.split())) for line in (out / "levels").read_text().splitlines()]
    amplifies = next(
        low[0]
        for low, high in pairwise(sweep)
        if any(a - b > high[0] - low[0] for a, b in zip(low, high, strict=True))
    )
    return amplifies - max(sweep[-1][1:])


def check(case: tuple[str, float]) -> None:
    source, circuit = SHARED / f"circuits/{case[0]}.blif", f"{case[0]} at {case[1]} mA/um"
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder)
        text = (ROOT / "stdlib/tech/scmos.toml").read_text()
        limits = f"max_ma_per_um = {case[1]}, narrow_max_ma = 0.25"
        (out / "process.toml").write_text(text.replace("square = 0.09,", f"square = 0.09, {limits},"))
        flags = ["--tech", str(out / "process.toml"), "--layout", "folded", "--emit", "cif,json,spice"]
        array = build(source, out, *flags)["array"]
        sign_off(out / f"{source.stem}.cif", source)
        drop, current = simulate_rails(Masks.read(out / f"{source.stem}.cif"), out)
        margin = low_noise_margin((out / f"{source.stem}.spice").read_text(), out)
    print(f"{circuit}: rail load {array['rail_load']}, low noise margin {margin:.2f} V")
    print(
        f"  reported {array['supply_drop_mv']} mV and {array['static_current_ma']} mA, ngspice {drop:.3f} mV and {current:.3f} mA"
    )
    require(array["rail_load"] <= 1, f"{circuit}: a rail is overloaded")
    require(
        abs(array["supply_drop_mv"] / drop - 1) <= MOST_DROP_ERROR, f"{circuit}: ngspice finds another drop"
    )
    require(
        abs(array["static_current_ma"] / current - 1) <= MOST_CURRENT_ERROR,
        f"{circuit}: ngspice finds another current",
    )
    require(margin - drop / 1e3 >= LEAST_NOISE_MARGIN, f"{circuit}: the low noise margin is too small")


if __name__ == "__main__":
    in_parallel(check, CASES)
