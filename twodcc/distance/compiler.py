"""Getting the kernels ready without blocking, so that deadlines and Ctrl-C hold on a first run.

A child process compiles them into numba's cache and leaves a stamp beside it.
"""

import hashlib
import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import numba
from llvmlite.binding import get_host_cpu_features, get_host_cpu_name

from . import kernels


@cache
def _stamp() -> Path:
    """A file name that changes with everything that invalidates numba's cache."""
    machine = get_host_cpu_name(), get_host_cpu_features().flatten()
    state = os.stat(kernels.__file__).st_mtime, sys.version, numba.__version__, machine
    digest = hashlib.sha256(repr(state).encode()).hexdigest()[:16]
    return Path(kernels.scan_planes.stats.cache_path) / f"kernels.{digest}.ready"


@cache
def _child() -> subprocess.Popen[bytes]:
    quiet = subprocess.DEVNULL
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        stdin=quiet,
        stdout=quiet,
        stderr=quiet,
    )


def loaded() -> bool:
    """Whether a kernel has been loaded. The first takes a moment, and the others do not."""
    return bool(kernels.scan_planes.signatures or kernels.scan_zeros.signatures)


def available() -> bool:
    """Whether the kernels can be loaded at once. If not, they are now being compiled."""
    # If the child has failed, loading compiles them here instead.
    return loaded() or _stamp().exists() or _child().poll() is not None


if __name__ == "__main__":
    kernels.load()
    _stamp().touch()
