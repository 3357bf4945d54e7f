"""nomogen in threads and worker processes, and among the caller's own settings."""

import io
import multiprocessing
import pickle
import random
import re
from pathlib import Path

import matplotlib
import numpy as np
import pypdfium2
import pytest
from matplotlib.figure import Figure
from PIL import ImageFilter
from support.programs import run

import nomogen

METHODS = [name for name in ("fork", "spawn") if name in multiprocessing.get_all_start_methods()]
forks = pytest.mark.skipif("fork" not in METHODS, reason="needs fork")

EVERY_FUNCTION = r"""
import hashlib, io, multiprocessing, os, pickle, sys, tempfile, threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
import nomogen

os.environ["SOURCE_DATE_EPOCH"] = "0"
NAMES = ["bulb-diameter", "sigma-specific-speed", "turbine-setting", "application-head-flow"]
TABLE = {"length": [1, 4, 9, 16, 25], "period": [2, 4.1, 6, 7.9, 10]}

def save(name, form):
    with tempfile.TemporaryDirectory() as folder:
        return nomogen.save(name, Path(folder, f"x.{form}"), dpi=50).read_bytes()

def saved(figure, form):
    figure.savefig(file := io.BytesIO(), format=form, dpi=50)
    return file.getvalue()

def figure(name, form):
    return saved(nomogen.figure(name), form)

def plot(name):
    from matplotlib.figure import Figure
    return saved(nomogen.plot(name, Figure().subplots()).figure, "png")

def build(units):
    with tempfile.TemporaryDirectory() as folder:
        nomogen.build(folder, project="project.toml", units=units, jobs=JOBS)
        return [path.read_bytes() for path in sorted(Path(folder).rglob("*.*"))]

def numbers(head):
    sizing = nomogen.size(head, power=1200)
    fitted = nomogen.fit(TABLE, y="period", x="length").as_dict()
    diameter = nomogen.relation("kw-25")(power=1200, head=head)
    steps = [option.steps for option in sizing.options]
    return steps, fitted, diameter, nomogen.relation_ids(), nomogen.figure_ids()

EVERY_CALL = [
    (plot, NAMES[1]), (build, "si"), (numbers, 4.5), (figure, NAMES[0], "pdf"),
    *((save, name, form) for form in ("svg", "pdf", "png") for name in NAMES),
    (build, "us"), (numbers, 60), (plot, "bulb-diameter-power-curve"),
    *((figure, NAMES[1], form) for form in ("png", "eps", "jpg")),
]
FEW_CALLS = [
    (plot, NAMES[1]), (numbers, 4.5), (save, NAMES[0], "svg"), (save, NAMES[1], "pdf"),
    (figure, NAMES[0], "png"),
]
CALLS = EVERY_CALL if sys.argv[2] == "every" else FEW_CALLS
JOBS = 1 if sys.argv[1] == "serial" else 2

def digest(call):
    return hashlib.sha256(repr(call[0](*call[1:])).encode()).hexdigest()

if __name__ == "__main__":
    if sys.argv[1] == "serial":
        results = map(digest, CALLS)
    elif sys.argv[1] == "threads":
        sys.setswitchinterval(1e-4)
        results = ThreadPoolExecutor(8).map(digest, CALLS)
    else:
        save(NAMES[0], "svg")
        with multiprocessing.get_context(sys.argv[1]).Pool(2) as pool:
            results = pool.map(digest, CALLS, 1)
    print(*results, sep="\n")
"""


@pytest.fixture(scope="module")
def with_a_project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("program")
    (folder / "project.toml").write_text('format = 1\nchapters = ["concrete"]\n')
    return folder


@pytest.fixture(scope="module")
def serial(with_a_project):
    return run(EVERY_FUNCTION, with_a_project, "serial", "every").split()


def test_a_few_calls_from_threads_give_the_serial_result(tmp_path):
    in_threads = run(EVERY_FUNCTION, tmp_path, "threads", "few")
    assert in_threads == run(EVERY_FUNCTION, tmp_path, "serial", "few")


@pytest.mark.exhaustive
@pytest.mark.parametrize("manner", ["threads", *METHODS])
def test_every_function_gives_the_serial_result(with_a_project, serial, manner):
    assert run(EVERY_FUNCTION, with_a_project, manner, "every").split() == serial


FORK_DURING_A_CALL = """
    import multiprocessing, os, sys, threading, warnings
    import nomogen

    warnings.simplefilter("ignore", DeprecationWarning)  # of forking among threads
    inside, go_on = threading.Event(), threading.Event()

    def pause(event, arguments):
        if event == "import" and arguments[0] == "pyx" and not inside.is_set():
            inside.set()  # with the locks of several imports held
            go_on.wait()

    def column():
        inside.set()
        go_on.wait()
        yield from (1, 4, 9)

    if sys.argv[1] == "importing":
        sys.addaudithook(pause)
        os.register_at_fork(before=go_on.set)
        call = lambda: nomogen.save("bulb-diameter", "thread.svg")
    else:
        nomogen.turns._LONGEST_TURN = 0
        call = lambda: nomogen.fit({"a": column(), "b": [2, 4, 6]}, y="b", x="a")
    (thread := threading.Thread(target=call)).start()
    inside.wait()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        pool.apply_async(nomogen.save, ("bulb-diameter", "child.svg")).get(60)
    go_on.set()
    thread.join()
"""


@forks
@pytest.mark.parametrize("thread_is", ["importing", "waiting for the thread that forks"])
def test_a_fork_while_another_thread_is_inside(tmp_path, thread_is):
    run(FORK_DURING_A_CALL, tmp_path, thread_is)
    alone = nomogen.save("bulb-diameter", tmp_path / "alone.svg")
    assert (tmp_path / "child.svg").read_bytes() == alone.read_bytes()


def test_results_and_errors_survive_pickling():
    def copy(result):
        return pickle.loads(pickle.dumps(result))

    def pixels(figure):
        figure.savefig(file := io.BytesIO(), format="raw", dpi=40)
        return file.getvalue()

    sizing = nomogen.size(4.5, power=1200)
    assert repr(copy(sizing).options[0].steps) == repr(sizing.options[0].steps)
    fitted = nomogen.fit({"a": [1, 4, 9], "b": [2, 4, 6.1]}, y="b", x="a")
    assert copy(fitted).as_dict() == fitted.as_dict()
    assert copy(nomogen.relation("kw-25"))(power=1200, head=4.5) == pytest.approx(2.21, abs=0.01)
    axes = nomogen.plot("bulb-diameter-power-curve", Figure().subplots())
    for figure in (nomogen.figure("bulb-diameter"), axes.figure):
        assert pixels(copy(figure)) == pixels(figure)
    with pytest.raises(nomogen.NomogenError) as caught:
        nomogen.fit({"a": [1, 4, 9]}, y="b", x="a")
    assert repr(copy(caught.value)) == repr(caught.value)


def test_no_setting_is_written_even_for_a_moment(tmp_path, monkeypatch):
    written = []
    for owner, name in (
        (matplotlib.RcParams, "__setitem__"),
        (matplotlib.RcParams, "_update_raw"),
        (random, "seed"),
        (random, "setstate"),
    ):
        monkeypatch.setattr(owner, name, lambda *_, name=name: written.append(name))
    for form in ("svg", "pdf", "png"):
        nomogen.save("bulb-diameter", tmp_path / f"x.{form}", dpi=40)
        nomogen.figure("bulb-diameter").savefig(tmp_path / f"y.{form}", dpi=40)
    nomogen.plot("sigma-specific-speed", Figure().subplots())
    assert written == []


@pytest.mark.exhaustive
def test_a_build_leaves_the_programs_signals_and_start_method_alone(with_a_project):
    script = """
        import multiprocessing, signal, nomogen

        if __name__ == "__main__":
            before = [*map(signal.getsignal, signal.valid_signals())]
            nomogen.build("book", project="project.toml", jobs=2)
            print([*map(signal.getsignal, signal.valid_signals())] == before)
            print(multiprocessing.get_start_method(allow_none=True))
    """
    assert run(script, with_a_project).split() == ["True", "None"]


def test_a_style_in_force_earlier_leaves_no_mark(tmp_path):
    script = """
        import io, matplotlib, nomogen
        with matplotlib.rc_context({"markers.fillstyle": "left"}):
            nomogen.figure("bulb-diameter-power-curve").savefig(io.BytesIO(), dpi=30)
        nomogen.save("bulb-diameter-power-curve", "after.svg")
    """
    run(script, tmp_path)
    alone = nomogen.save("bulb-diameter-power-curve", tmp_path / "alone.svg")
    assert (tmp_path / "after.svg").read_bytes() == alone.read_bytes()


def test_savefig_shows_the_same_glyphs_under_pdf_core_fonts(caplog):
    def page(core_fonts):
        with matplotlib.rc_context({"pdf.use14corefonts": core_fonts}):
            nomogen.figure("sigma-specific-speed").savefig(file := io.BytesIO(), format="pdf")
        return pypdfium2.PdfDocument(file.getvalue())[0].render(scale=4).to_pil().convert("L")

    pages = page(False), page(True)
    for one, other in (pages, pages[::-1]):
        near_other_ink = np.asarray(other.filter(ImageFilter.MinFilter(3))) < 220
        assert not ((np.asarray(one) < 100) & ~near_other_ink).any()
    assert caplog.text == ""


@pytest.mark.parametrize("form", ["ps", "eps"])
def test_savefig_names_no_missing_font_under_ps_afm(tmp_path, form):
    with matplotlib.rc_context({"ps.useafm": True}):
        nomogen.figure("bulb-diameter").savefig(path := Path(tmp_path, f"x.{form}"))
    program = path.read_text()
    assert not re.search("selectfont|findfont|glyphshow", program)
    assert len(re.findall(r"^fill$", program, re.M)) > 100  # a shape for each label
