"""Times whole processes side by side, and prints each ratio beside its target.

    python benchmarks/run.py [startup] [draw] [fitted] [build] [sites] [rows] [energy]

The two sides of a ratio take turns, so that a change in the machine's load falls on both.
"""

import compileall
import json
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
NOMOGEN = [str(Path(sys.executable).with_name("nomogen"))]
FIRST_RELEASE = "1f269d7"


class Run(NamedTuple):
    seconds: float
    megabytes: float
    folder_sizes: dict[str, float]


def run_once(command: list[str]) -> Run:
    """In an empty folder. The memory is the peak of the largest process, workers included."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        quiet = subprocess.DEVNULL
        process = subprocess.Popen(command, cwd=folder, stdout=quiet, stderr=quiet)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            sys.exit(f"failed: {' '.join(command)}")
        sizes = {path.name: path.stat().st_size / 1e6 for path in Path(folder).rglob("*.pdf")}
    return Run(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3), sizes)


def compare(
    name: str, ours: list[str], theirs: list[str], target: float, rounds: int, work: float = 1
) -> Run:
    """`work` is how many times more ours has to do."""
    pairs = [(run_once(ours), run_once(theirs)) for _ in range(rounds)]
    mine, other = (
        statistics.median(run.seconds for run in runs) for runs in zip(*pairs, strict=True)
    )
    report(f"{name}: {mine:.2f} s against {other:.2f} s, ratio", mine / other / work, target)
    return max((run for run, _ in pairs), key=lambda run: run.megabytes)


def report(name: str, value: float, target: float) -> None:
    print(f"{name} {value:.2f} ({'meets' if value <= target else 'MISSES'} {target:g})", flush=True)


def startup() -> None:
    imports = [sys.executable, "-c", "import numpy, click"]
    for arguments in (["--help"], ["list"], ["size", "--head", "4.5", "--power", "1200"]):
        compare(arguments[0], [*NOMOGEN, *arguments], imports, 2.5, rounds=15)


def draw() -> None:
    if not shutil.which("tex"):
        print("draw: skipped, as PyNomo's own drawing needs TeX")
        return
    ours = [*NOMOGEN, "draw", "bulb-diameter", "-o", "x.pdf"]
    compare("draw", ours, [sys.executable, str(HERE / "pynomo_with_tex.py")], 0.6, rounds=11)


def fitted() -> None:
    plain, curved = (
        [*NOMOGEN, "draw", n, "-o", "x.pdf"] for n in ("bulb-diameter", str(HERE / "annuity.toml"))
    )
    compare("a fitted nomograph", curved, plain, 1.5, rounds=11)


def build() -> None:
    count = len(json.loads(subprocess.check_output([*NOMOGEN, "list", "--json"])))
    plain = [sys.executable, str(HERE / "plain_matplotlib.py"), str(count)]
    ours = [*NOMOGEN, "build", "--jobs", "2"]
    run = compare(f"build of {count} figures", ours, plain, 0.22, rounds=3)
    report("build: largest process, MB", run.megabytes, 400)
    report("build: handbook, MB", run.folder_sizes["handbook.pdf"], 6)


def sizing_of(count: int, folder: str) -> list[str]:
    """The arguments that size so many random sites."""
    uniform = random.Random(1983).uniform
    rows = (
        f"Site {n},{10 ** uniform(0.4, 2.5):.2f},{10 ** uniform(0, 2):.2f}" for n in range(count)
    )
    table = Path(folder, f"{count}.csv")
    table.write_text("\n".join(["name,head,flow", *rows]), encoding="utf-8")
    return ["size", "--sites", str(table), "-o", "sized.csv"]


def sites() -> None:
    with tempfile.TemporaryDirectory() as folder:
        many, few = ([*NOMOGEN, *sizing_of(count, folder)] for count in (100_000, 10_000))
        run = compare("100,000 sites to 10,000", many, few, 12, rounds=1)
    report("100,000 sites: memory, MB", run.megabytes, 500)


def rows() -> None:
    """A site has a line for each type that suits, so the times are compared line for line."""
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=HERE.parent)
        subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
        compileall.compile_dir(Path(folder, "src"), quiet=1)
        ours = [sys.executable, "-m", "nomogen", *sizing_of(10_000, folder)]
        commands, lines = (ours, ["env", f"PYTHONPATH={folder}/src", *ours]), []
        for command in commands:
            subprocess.run(command, cwd=folder, check=True, capture_output=True)
            lines.append(Path(folder, "sized.csv").read_bytes().count(b"\n"))
        compare("a line, to the first release's", *commands, 1.5, 5, work=lines[0] / lines[1])


def energy_of(steps_a_day: int, folder: str) -> list[str]:
    """The command that studies fifty years of a random river."""
    normal, start = random.Random(1981).gauss, datetime(1970, 1, 1)
    stamp = "%Y-%m-%d" if steps_a_day == 1 else "%Y-%m-%d %H:%M"
    rows = (
        f"{start + timedelta(days=n / steps_a_day):{stamp}},{10 ** normal(0.7, 0.4):.4f}"
        for n in range(18_262 * steps_a_day)
    )
    record = Path(folder, f"{steps_a_day}.csv")
    record.write_text("\n".join(["date,flow (m3/s)", *rows]), encoding="utf-8")
    return [*NOMOGEN, "energy", str(record), "--head", "25"]


def energy() -> None:
    with tempfile.TemporaryDirectory() as folder:
        daily, finer = (energy_of(steps, folder) for steps in (1, 10))
        one_site = [*NOMOGEN, "size", "--head", "4.5", "--power", "1200"]
        compare("50 years of daily flows to one site", daily, one_site, 3, rounds=11)
        run = compare("ten times the rows", finer, daily, 12, rounds=5)
    report("ten times the rows: memory, MB", run.megabytes, 500)


if __name__ == "__main__":
    compileall.compile_dir(HERE.parent / "src", quiet=1)  # as pip does for an installed package
    every = (startup, draw, fitted, build, sites, rows, energy)
    benchmarks = {benchmark.__name__: benchmark for benchmark in every}
    for chosen in sys.argv[1:] or benchmarks:
        benchmarks[chosen]()
