import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from click.testing import CliRunner
from support.programs import contents

import nomogen
from nomogen.cli import main
from nomogen.publish import build

BUILD = [sys.executable, "-m", "nomogen", "build"]
EARLIER = {"handbook.pdf": b"the earlier book", "notes.txt": b"the user's own"}
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="finds the workers through /proc")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "out").mkdir()
    for name, data in EARLIER.items():
        (tmp_path / "out" / name).write_bytes(data)
    return tmp_path / "out"


def until(condition):
    for _ in range(1200):
        if found := condition():
            return found
        time.sleep(0.05)
    pytest.fail("it never happened")


def is_worker(pid):
    try:
        return b"spawn_main" in Path(f"/proc/{pid}/cmdline").read_bytes()
    except OSError:
        return False


@pytest.fixture
def running(folder):
    """A build under way, and the ids of its two workers."""
    command = [*BUILD, "-o", folder, "--jobs", "2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, process_group=0) as process:

        def both_workers():
            children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
            workers = [int(pid) for pid in children.split() if is_worker(pid)]
            return workers if len(workers) == 2 else None

        workers = until(both_workers)
        yield process, workers
        process.kill()
    until(lambda: not any(map(is_worker, workers)))
    assert contents(folder) == EARLIER


@pytest.mark.exhaustive
def test_the_same_bytes_whatever_the_jobs_locale_zone_and_matplotlibrc(built, folder, tmp_path):
    (tmp_path / "matplotlibrc").write_text(
        "font.family: monospace\nfont.size: 30\nlines.linewidth: 9\npdf.compression: 0\n"
        "pdf.use14corefonts: True\ntext.usetex: True\nsvg.fonttype: none\nsvg.hashsalt: mine\n"
        "savefig.bbox: tight\npath.sketch: (2, 100, 2)\nmathtext.fontset: cm\n"
        "mathtext.default: regular\nfigure.autolayout: True\n",
        encoding="utf-8",
    )
    abroad = {"TZ": "Asia/Kathmandu", "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [*BUILD, "-o", folder, "--jobs", "1"]
    subprocess.run(command, check=True, cwd=tmp_path, env=os.environ | abroad)
    first, second = contents(built), contents(folder)
    assert second.pop("notes.txt") == EARLIER["notes.txt"]
    assert first.keys() == second.keys()
    assert [name for name in first if first[name] != second[name]] == []


def test_it_writes_the_books_the_gallery_and_each_figure_twice(built):
    names = sorted(path.name for path in built.rglob("*.*"))
    figures = [f"{name}.{ending}" for name in nomogen.figure_ids() for ending in ("pdf", "svg")]
    assert names == sorted([*figures, "field-sheets.pdf", "handbook.pdf", "index.html"])
    assert (built / "nomograms" / "bulb-diameter.svg").is_file()
    assert (built / "charts" / "sigma-specific-speed.pdf").is_file()
    assert (built / "handbook.pdf").stat().st_size < 6e6


@on_linux
@pytest.mark.parametrize("delay", [0, 2])
def test_ctrl_c_ends_it_with_one_message(running, delay):
    process, _ = running
    time.sleep(delay)
    os.killpg(process.pid, signal.SIGINT)
    assert process.communicate(timeout=60)[1] == "Interrupted. Earlier output is unchanged.\n"
    assert process.returncode == 130


@on_linux
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
@pytest.mark.parametrize("send", ["kill", "killpg"])
def test_a_signal_ends_it_and_its_workers_with_one_message(running, send, name):
    process, _ = running
    getattr(os, send)(process.pid, number := getattr(signal, name))
    assert process.communicate(timeout=60)[1] == "Interrupted. Earlier output is unchanged.\n"
    assert process.returncode == 128 + number


@on_linux
def test_a_second_build_says_that_it_waits(running, folder):
    first, _ = running
    first.send_signal(signal.SIGSTOP)
    with subprocess.Popen([*BUILD, "-o", folder], stderr=subprocess.PIPE, text=True) as second:
        message = second.stderr.readline()
        second.kill()
    assert message == f"Waiting for another run to finish {folder}.\n"


@on_linux
def test_a_killed_worker_ends_it_with_one_message(running):
    process, workers = running
    os.kill(workers[0], signal.SIGKILL)
    (message,) = process.communicate(timeout=60)[1].splitlines()
    assert message.startswith("Error: a worker process was killed")
    assert process.returncode == 2


@on_linux
def test_workers_do_not_outlive_a_killed_build(running):
    process, workers = running
    process.kill()
    assert until(lambda: not any(map(is_worker, workers)))


def test_a_folder_that_cannot_be_written_is_refused_before_any_drawing(folder, monkeypatch):
    monkeypatch.delattr(build, "run_all")
    result = CliRunner().invoke(main, ["build", "-o", str(folder / "notes.txt" / "below")])
    assert result.exit_code == 2
    assert result.stderr.startswith(f"Error: cannot write {folder / 'notes.txt'}")
    assert contents(folder) == EARLIER


def test_a_figure_that_fails_in_a_worker_is_named(folder, tmp_path):
    figure = 'format = 1\nkind = "chart"\nchapter = "use"\norder = -1\nrelation = "kw-250"\n'
    (tmp_path / "mine.toml").write_text(figure, encoding="utf-8")
    project = tmp_path / "project.toml"
    project.write_text('format = 1\nchapters = ["use"]\nfigures = ["mine.toml"]\n')
    command = [*BUILD, "-o", folder, "--project", project, "--jobs", "2"]
    result = subprocess.run(command, capture_output=True, text=True)
    (message,) = result.stderr.splitlines()
    assert "mine.toml" in message
    assert "kw-250" in message
    assert result.returncode == 2
    assert contents(folder) == EARLIER
