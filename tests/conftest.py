import os
import subprocess
import sys

import pytest
from filelock import FileLock

import nomogen


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Send all the tests of one shipped figure to one process, where they share its scene."""
    shipped = set(nomogen.figure_ids())
    for item in items:
        name = item.callspec.params.get("name") if hasattr(item, "callspec") else None
        if "browser" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.xdist_group("browser"))  # which is slow to start
        elif isinstance(name, str) and name in shipped:
            item.add_marker(pytest.mark.xdist_group(name))


@pytest.fixture(scope="session")
def build_once(tmp_path_factory):
    """Runs `nomogen build` with some options, once for all the test processes."""
    shared = tmp_path_factory.getbasetemp()
    shared = shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared

    def build(name, *options):
        folder = shared / f"built-{name}"
        with FileLock(f"{folder}.lock"):
            if not folder.exists():
                command = [sys.executable, "-m", "nomogen", "build", "-o", folder, *options]
                result = subprocess.run(command, capture_output=True, text=True)
                assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
        return folder

    return build


@pytest.fixture(scope="session")
def built(build_once):
    """The folder of a standard build. Tests only read it."""
    return build_once("letter-si", "--jobs", "2")
