"""The command: draws each kind of input from its seed, and prints what came of it."""

import argparse
import os
import secrets
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from random import Random
from typing import NamedTuple

import complex_roots
import intersections
import real_roots
import splines
import systems
from library import Library
from tally import NoOracle, Tally

ROOT = Path(__file__).resolve().parents[2]


class Kind(NamedTuple):
    draw: Callable[[Random, Library, Tally], None]
    inputs: int
    inputs_per_draw: int = 1
    needs_gp: bool = False


KINDS = {
    "low": Kind(real_roots.low, 1_000_000, real_roots.BATCH, needs_gp=True),
    "splines": Kind(splines.draw, 10_000, needs_gp=True),
    "high": Kind(real_roots.high, 2_000, needs_gp=True),
    "complex": Kind(complex_roots.draw, 2_000),
    "systems": Kind(systems.draw, 2_000),
    "intersections": Kind(intersections.draw, 2_000),
}


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("tests/soak/run", description="Holds the library against PARI and FLINT.")
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=f"any of {', '.join(KINDS)}; by default all")
    parser.add_argument("--seed", type=int, default=secrets.randbelow(10**6), help="by default a fresh one")
    parser.add_argument("--count", type=int, help="the number of inputs of each kind")
    parser.add_argument("--draw", type=int, help="repeat only this draw")
    parser.add_argument("--library", type=Path, help="a shared library; by default the release build is made")
    options = parser.parse_args()
    options.kinds = options.kinds or list(KINDS)
    if options.count is not None and options.count < 1:
        parser.error("the count must be positive")
    if options.library and not options.library.is_file():
        parser.error(f"there is no file {options.library}")
    for name in options.kinds:
        if name not in KINDS:
            parser.error(f"{name} is none of {', '.join(KINDS)}")
        if KINDS[name].needs_gp and not shutil.which("gp"):
            parser.error(f"{name} needs PARI's gp on the PATH (the package pari-gp, or pari)")
    return options


def build() -> Path:
    subprocess.run(["cargo", "build", "--release", "--locked", "--lib", "--target-dir", "target"], cwd=ROOT, check=True)
    return ROOT / "target/release" / ("libzeroset.dylib" if sys.platform == "darwin" else "libzeroset.so")


def soak(name: str, library: Library, options: argparse.Namespace) -> bool:
    kind, tally, start = KINDS[name], Tally(), os.times().elapsed
    chosen = f" --library {shlex.quote(str(options.library))}" if options.library else ""
    wanted = 1 if options.draw is not None else options.count or kind.inputs
    draw, inputs = options.draw or 0, 0
    while inputs < wanted:
        tally.command = f"tests/soak/run {name} --seed {options.seed} --draw {draw}{chosen}"
        try:
            kind.draw(Random(f"{name} {options.seed} {draw}"), library, tally)
            inputs += kind.inputs_per_draw
        except NoOracle as reason:
            tally.skip("input", reason)
            if options.draw is not None:
                break
        except BaseException:
            print(f"STOPPED {tally.command}", flush=True)
            raise
        draw += 1
    print(f"{name}: {inputs:,} inputs, seed {options.seed}, {os.times().elapsed - start:.0f} s\n{tally}", flush=True)
    return not tally.disagreements


def main() -> int:
    options = arguments()
    sys.set_int_max_str_digits(0)
    library = Library((options.library or build()).resolve())
    agreed = [soak(name, library, options) for name in options.kinds]
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
