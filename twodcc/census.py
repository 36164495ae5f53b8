"""The best codes of an ambient ring, and how many are MHDR.

By Theorem 4.1 only the top torsion code matters, so one of each class is examined. The classes are
cut into batches that depend on the ring alone, and results are taken in order: a run that resumes,
or runs elsewhere, gives the same answers.
"""

import json
import os
import threading
import time
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, wait
from contextlib import ExitStack
from itertools import groupby, starmap
from math import inf
from pathlib import Path
from typing import Any, NamedTuple

import loky
import numpy as np

from . import files, symmetry
from .ambient import AmbientRing
from .arithmetic import Arithmetic, Array
from .codes import Code
from .display import Table
from .distance.bounds import Search
from .files import FilePath, Record
from .limits import MAX_SEARCH_FACTORS, LimitError, require
from .progress import progress_bar

_BATCH = 256
_MANY_CLASSES = 1000  # from here on, the kernels and other processes are worth their start-up
_IN_FLIGHT = 64


class Best(NamedTuple):
    """At one rank: the best distance, a code that attains it, and the number of MHDR codes."""

    rank: int
    distance: int
    code: Code
    mhdr_codes: int


class Census(list[Best]):
    """The list that :func:`search` returns. It is a table in a notebook, and ``str()`` is text."""

    def _table(self) -> Table:
        rows = ((b.rank, b.distance, b.code.length - b.rank + 1, b.mhdr_codes) for b in self)
        return Table(["rank", "best distance", "Singleton bound", "MHDR codes"], rows)

    def __str__(self) -> str:
        return str(self._table())

    def __repr__(self) -> str:
        return f"<best codes at {len(self)} ranks>"

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()


class TorsionClass(NamedTuple):
    """``members`` equivalent torsion codes, each the top one of ``lifts`` codes over the ring."""

    rank: int
    members: int
    lifts: int
    key: Any  # a bit mask of the non-zero orbits, or a code


def count_over_ring(classes: Iterable[TorsionClass]) -> int:
    """How many codes over the ring have their top torsion code in one of these classes."""
    return sum(c.members * c.lifts for c in classes)


class Plan:
    """The classes of an ambient ring in batches of one rank, and the way to each one's code."""

    def __init__(self, ambient: AmbientRing) -> None:
        self.ambient, self._semisimple = ambient, ambient._algebra.length % ambient._ops.p != 0
        classes = self._by_symmetry() if self._semisimple else self._by_listing()
        self.size, self.batches = len(classes), []
        for _, same_rank in groupby(sorted(classes, key=lambda c: c.rank), lambda c: c.rank):
            listed = list(same_rank)
            self.batches += [listed[i : i + _BATCH] for i in range(0, len(listed), _BATCH)]

    def _by_symmetry(self) -> list[TorsionClass]:
        grid, residues = self.ambient._grid, self.ambient._residues
        if (count := len(grid.orbits)) > MAX_SEARCH_FACTORS:
            raise LimitError(
                f"this ring has {count} factors, so 2^{count} torsion codes, and a search takes at "
                f"most 2^{MAX_SEARCH_FACTORS}; try a smaller shape"
            )
        minimal = (Code(residues, [grid.ops.residue(grid.idempotent(o))]) for o in range(count))
        self._blocks = [code._structure.rows() for code in minimal]
        masks, sizes = symmetry.subset_classes(symmetry.orbit_permutations(grid))
        ranks = sum((masks >> o & 1) * len(orbit) for o, orbit in enumerate(grid.orbits))
        return [
            TorsionClass(rank, size, grid.ops.rho ** mask.bit_count(), mask)
            for rank, size, mask in np.column_stack([ranks, sizes, masks]).tolist()
        ]

    def _by_listing(self) -> list[TorsionClass]:
        lifts: Counter[Code] = Counter()
        largest = {}
        with progress_bar("listing codes", None) as bar:
            for code in filter(lambda code: code.rank, self.ambient.codes()):
                lifts[top := code.torsion()] += 1
                largest[top] = code
                bar.update()
        return [TorsionClass(top.rank, 1, count, largest[top]) for top, count in lifts.items()]

    def code(self, key: Any) -> Code:
        if not self._semisimple:
            return key
        grid = self.ambient._grid
        levels = [0 if key >> o & 1 else grid.ops.rho for o in range(len(grid.orbits))]
        return Code(self.ambient, [grid.generator(levels)])

    def _matrix(self, key: Any) -> Array:
        if not self._semisimple:
            return self.ambient._ops.residue(key._primitive_rows())
        return np.concatenate([rows for o, rows in enumerate(self._blocks) if key >> o & 1])

    def results(
        self, first: int = 0, executor: Executor | None = None, deadline: float = inf
    ) -> Iterator[tuple[TorsionClass, int, list[TorsionClass]]]:
        """For each batch from ``first`` on: its best class, that distance, and its MDS classes."""
        many, pool = self.size >= _MANY_CLASSES, None
        if executor is None and many:
            quiet = {"NUMBA_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "TQDM_DISABLE": "1"}
            executor = pool = loky.get_reusable_executor(initializer=_exit_with_parent, env=quiet)
        batches, field = self.batches[first:], self.ambient._ops.field
        jobs = ((field, [self._matrix(c.key) for c in batch], many) for batch in batches)
        waiting = deque(batches)
        try:
            with progress_bar("search", sum(map(len, batches))) as bar:
                for result in _in_order(_examine, jobs, executor):
                    if result is not None:
                        batch, (best, distance, mds) = waiting.popleft(), result
                        yield batch[best], distance, [batch[i] for i in mds]
                    bar.update(0 if result is None else len(batch))
                    if waiting and time.monotonic() > deadline:
                        raise LimitError("time ran out during the search")
        finally:
            if pool and waiting:  # cut short: do not wait for the batches under way
                pool.shutdown(kill_workers=True)


def _examine(field: Arithmetic, matrices: list[Array], eager: bool) -> tuple[int, int, list[int]]:
    """The first best matrix, its distance, and the MDS ones. They all have the same size."""
    k, n, _ = matrices[0].shape
    best, record, mds = 0, 0, []
    for i, rows in enumerate(matrices):
        state = Search(field, rows[0], eager)
        state.run(rows, enough=min(record, n - k))  # a code that can be neither is dropped early
        if state.upper > record:
            best, record = i, state.upper
        if state.upper == n - k + 1:
            mds.append(i)
    return best, record, mds


def _in_order(
    function: Callable[..., Any], jobs: Iterable[tuple[Any, ...]], executor: Executor | None
) -> Iterator[Any]:
    """Like ``executor.map``, but it builds few jobs ahead, and yields None while it waits."""
    if executor is None:
        yield from starmap(function, jobs)
        return
    submitted = (executor.submit(function, *job) for job in jobs)
    running: deque[Future[Any]] = deque()
    try:
        while True:
            ahead = next(submitted, None) if len(running) < _IN_FLIGHT else None
            if ahead:
                running.append(ahead)
            if not running:
                return
            done = wait([running[0]], timeout=0 if ahead else 0.1).done
            yield running.popleft().result() if done else None
    finally:
        for future in running:
            future.cancel()


def _exit_with_parent() -> None:
    """A worker must not outlive a run that was killed."""

    def watch(parent: int) -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    threading.Thread(target=watch, args=(os.getppid(),), daemon=True).start()


def _resume(path: Path, plan: Plan) -> list[Record]:
    """The batches that a file already holds. A last line that a kill cut short is dropped."""
    raw = path.read_bytes() if path.exists() else b""
    whole = raw[: raw.rfind(b"\n") + 1]
    opening, torn = b'{"search": {"batch": ', raw[len(whole) :]
    try:
        records = [json.loads(line) for line in whole.splitlines()]
        ours = torn.startswith(opening[: len(torn)]) and all(
            files.read_ambient(record) == plan.ambient
            and (record["search"]["batch"], record["search"]["of"]) == (n, len(plan.batches))
            and all(isinstance(record[key], int) for key in ("rank", "distance"))
            and isinstance(record["search"]["mhdr_codes"], int)
            and isinstance(record["generators"], list)
            for n, record in enumerate(records, 1)
        )
    except (ValueError, KeyError, TypeError):
        ours = False
    if not ours:
        raise ValueError(f"{path} holds something other than this search; name another file")
    if torn:
        os.truncate(path, len(whole))
    return records


def search(
    ring: Any,
    shape: Any,
    lam: Any = 1,
    mu: Any = 1,
    *,
    output: FilePath | None = None,
    executor: Executor | None = None,
) -> Census:
    """For each rank that occurs: the best distance, a code with it, and the number of MHDR codes.

    Results are appended to the file ``output`` as they come, one checkable code for each batch. If
    it holds part of the same search, the search resumes. A large search uses all local cores, or
    the ``executor`` given, such as a Dask client's ``get_executor()``.

    >>> [(best.rank, best.distance, best.mhdr_codes) for best in search("Z25", (3, 2))]
    [(1, 6, 4), (2, 4, 0), (3, 4, 8), (4, 2, 0), (5, 2, 16), (6, 1, 16)]
    """
    require(output, str | os.PathLike | None, "a path for output")
    require(executor, Executor | None, "a concurrent.futures.Executor")
    plan = Plan(ambient := AmbientRing(ring, shape, lam, mu))
    records = [] if output is None else _resume(Path(output), plan)
    with ExitStack() as stack:
        log = None if output is None else stack.enter_context(open(output, "ab", buffering=0))
        for best, distance, mds in plan.results(len(records), executor):
            count = count_over_ring(mds)
            state = {"batch": len(records) + 1, "of": len(plan.batches), "mhdr_codes": count}
            claims = {"rank": best.rank, "distance": distance, "mhdr": bool(mds)}
            code = plan.code(best.key)
            records.append({"search": state} | files.to_record(code, normalised=False) | claims)
            if log:
                log.write(json.dumps(records[-1]).encode() + b"\n")
    census = Census()
    for rank, same_rank in groupby(records, lambda record: record["rank"]):
        listed = list(same_rank)
        top = max(listed, key=lambda record: record["distance"])
        count = sum(record["search"]["mhdr_codes"] for record in listed)
        census.append(Best(rank, top["distance"], ambient.code(*top["generators"]), count))
    return census
