"""Times a call from Java, from C and from Python, in turn and in one JVM: overhead.py LIBANKH [ROUNDS]"""

from __future__ import annotations

import ctypes
import itertools
import sys
import time
from collections.abc import Callable
from pathlib import Path

import jpype
import numpy as np

import ankh

Calls = dict[str, Callable[[], object]]


def struct(length: int, **words: int) -> ctypes.Array[ctypes.c_int64]:
    """One of ankh.h's structs, with the eight-byte words named w0, w1 and so on."""
    return (ctypes.c_int64 * length)(*(words.get(f"w{word}", 0) for word in range(length)))


def calls(library: ctypes.CDLL, kind: str, with_forces: bool) -> Calls:
    """20,736 atoms. Point charges are the quickest to compute, and so the hardest case."""
    bonded = kind == "Charges with bonds"
    water = ankh.read(Path(__file__).resolve().parents[3] / "examples/water.xyz", replicate=(4, 4, 2))
    assert water.box is not None
    x, box, n = water.positions, water.box, len(water.positions)
    q, forces = np.resize([-0.8476, 0.4238, 0.4238], n), np.empty((n, 3))
    bonds = (np.arange(0, n, 3)[:, None] + [0, 1, 0, 2]).reshape(-1, 2)
    random = np.random.default_rng(1)
    higher = [random.normal(0, 0.05, (n, 3)), random.normal(0, 0.02, (n, 6))] if kind == "Bare multipoles" else []
    method = "forces" if with_forces else "energy"

    api = jpype.JPackage("org").ankh.solver
    java_x, java_q, java_box = jpype.JDouble[:](x.ravel()), jpype.JDouble[:](q), api.Box.of(box.ravel())
    plan = getattr(api.Solver.builder(), "plan" if with_forces else "planEnergy")
    if bonded:
        java_field = api.ForceField.builder(n).charges(java_q).bonds(jpype.JLong[:](bonds.ravel())).build()
        arguments = [java_box, api.Atoms.of(java_x), api.ForceFieldResult()]
        java = getattr(plan(java_field, *arguments[:2]), method)
        python = getattr(ankh.ForceFieldSolver(ankh.ForceField(q, bonds=bonds)), method)
    else:
        sites = api.Sites.of(java_x, java_q)
        for add, values in zip(("withDipoles", "withQuadrupoles"), higher):
            sites = getattr(sites, add)(jpype.JDouble[:](values.ravel()))
        arguments = [java_box, sites, *([api.Result()] if with_forces else [])]
        java = getattr(plan(*arguments[:2]), method)
        python = getattr(ankh.Solver(), method)

    options = struct(8, w7=int(not with_forces))
    field = struct(27, w3=n, w5=q.ctypes.data, w14=len(bonds), w16=bonds.ctypes.data) if bonded else None
    moments = [] if bonded else [q, *higher]
    addresses = {f"w{5 + i}": values.ctypes.data for i, values in enumerate(moments)}
    atoms = struct(8, w0=n, w1=x.ctypes.data, w2=box.ctypes.data, **addresses)
    results, handle = struct(11, w3=forces.ctypes.data if with_forces else 0), ctypes.c_int64()
    assert library.ankh_make_plan(options, field, atoms, ctypes.byref(handle)) == 0

    def from_c() -> object:
        assert library.ankh_evaluate(handle, atoms, results) == 0
        return forces

    return {"Java": lambda: java(*arguments), "C": from_c, "Python": lambda: python(x, box, *moments)}


def main() -> None:
    library, rounds = ctypes.CDLL(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 200
    print("| Call | Java, ms | C | Python |\n|---|---|---|---|")
    kinds = ("Bare multipoles", "Charges with bonds", "Bare charges")
    for with_forces, kind in itertools.product((True, False), kinds):
        ways = list(calls(library, kind, with_forces).values())
        seconds = np.empty((rounds + 20, 3))
        for row, order in zip(seconds, np.random.default_rng(1).permuted([[0, 1, 2]] * len(seconds), axis=1)):
            for way in order:
                start = time.perf_counter()
                ways[way]()
                row[way] = time.perf_counter() - start
        java, *others = seconds[20:].T
        quartiles = [100 * np.percentile(other / java - 1, [50, 25, 75]) for other in others]
        cells = " | ".join("{:+.1f}% ({:+.1f} to {:+.1f})".format(*row) for row in quartiles)
        name = f"{kind}, {'forces' if with_forces else 'energy'}"
        print(f"| {name} | {1e3 * np.median(java):.1f} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
