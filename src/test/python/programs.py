"""Checks that need a process of their own: programs.py NAME. They print nothing if all is well."""

import faulthandler
import os
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import jpype
import numpy as np
import pytest
from tools import jdk

import ankh


def expect_salt():
    energy = ankh.Solver(method="ewald").energy([[0, 0, 0], [2, 2, 2]], [4, 4, 4], [1, -1]).energy
    assert energy == pytest.approx(-1.76267477307 * 332.0637133 / 12**0.5, rel=1e-5)


def without_jvm():
    home = jdk()
    os.environ["JAVA_HOME"] = "/nonexistent"
    with pytest.raises(RuntimeError, match="Java 17.*/nonexistent"):
        expect_salt()
    del os.environ["JAVA_HOME"]
    os.environ["PATH"] = ""
    with pytest.raises(RuntimeError, match="Java 17"):
        ankh.read("water.xyz")
    Path("conda/lib").mkdir(parents=True)
    Path("conda/lib/jvm").symlink_to(home)
    sys.base_prefix = str(Path("conda").resolve())
    expect_salt()


def keeps_the_process():
    received = []
    numbers = [signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGUSR1, signal.SIGUSR2, signal.SIGPIPE]
    for number in numbers:
        signal.signal(number, lambda caught, _: received.append(caught))
    expect_salt()
    for number in numbers:
        signal.raise_signal(number)
    assert received == numbers
    with pytest.raises(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)
        time.sleep(10)
    assert jpype.JClass("org.ankh.kernel.Vectors").available()
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda _: expect_salt(), range(4)))
    if os.fork() == 0:
        try:
            expect_salt()
        except RuntimeError as refusal:
            os._exit(0 if "fork" in str(refusal) else 1)
        os._exit(1)
    assert os.wait()[1] == 0


def joins_a_jvm():
    jpype.startJVM(
        "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED", classpath=["/usr/share/java/org.jpype.jar"]
    )
    os.environ["JAVA_HOME"] = "/nonexistent"
    expect_salt()


def fault_in_java():
    """Java's interpreter finds a null reference by the SIGSEGV that it causes."""
    with pytest.raises(jpype.JClass("java.lang.NullPointerException")):
        jpype.JClass("java.lang.String").copyValueOf(None)


def loads_mpi_later():
    expect_salt()
    from mpi4py import MPI

    fault_in_java()
    faulthandler.enable()
    assert ankh.Solver(method="ewald", comm=MPI.COMM_WORLD).energy([[0, 0, 0], [2, 0, 0]], None, [1, 1]).energy > 0
    fault_in_java()


def minutes_of_work(solver):
    many = 200_000
    solver.energy(np.random.default_rng(1).uniform(0, 200, (many, 3)), None, np.resize([1, -1], many))


def stops_at_ctrl_c():
    with ankh.Solver(method="ewald") as solver:
        for _ in ("while planning", "with a plan"):
            threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
            with pytest.raises(KeyboardInterrupt):
                minutes_of_work(solver)
            # This call waits for the interrupted one, and the test would run out of time if that went on.
            assert solver.energy([[0, 0, 0], [2, 0, 0]], None, [1, 1]).energy == pytest.approx(332.0637133 / 2)


def exits_during_a_call():
    class SlowExit:
        """Keeps the interpreter in its last phase, where a thread that returns from Java would abort it."""

        def __del__(self, sleep=time.sleep):
            sleep(0.3)

    def keep_calling():
        while True:
            expect_salt()

    expect_salt()
    sys.modules["slow_exit"] = SlowExit()
    threading.Thread(target=keep_calling, daemon=True).start()
    threading.Thread(target=minutes_of_work, args=(ankh.Solver(method="ewald"),), daemon=True).start()
    time.sleep(0.5)


def finds_a_term():
    parameters = {"gaussian_core.height": [2, 3, 1], "gaussian_core.width": [1, 2, 9]}
    field = ankh.ForceField([0] * 3, terms="gaussian_core", parameters=parameters, settings={"gaussian_core.cutoff": 3})
    result = ankh.ForceFieldSolver(field, method="ewald").forces([[0, 0, 0], [2, 0, 0], [6, 0, 0]], None)
    assert result.energies["gaussian_core"] == pytest.approx(6 * np.exp(-4 / 5), rel=1e-5)
    assert result.forces[1, 0] == pytest.approx(4 / 5 * result.energy, rel=1e-4)


def on_ranks():
    from mpi4py import MPI

    comm = MPI.COMM_WORLD
    last = comm.rank == comm.size - 1
    if last:
        os.environ["JAVA_HOME"] = "/nonexistent"
    with pytest.raises(RuntimeError, match="rank 1: .*/nonexistent"):
        ankh.Solver(comm=comm)
    os.environ.pop("JAVA_HOME", None)
    if last:
        os.environ["ANKH_JAVA_OPTS"] = "-Xmx200m"

    positions = np.random.default_rng(1).uniform(0, 12, (60, 3))
    positions[1::2] = positions[::2] + 0.8
    charges, box, mine = np.resize([1.0, -1.0], 60), [12] * 3, np.arange(comm.rank, 60, comm.size)
    bonds = np.arange(60).reshape(-1, 2)
    whole = ankh.ForceFieldSolver(ankh.ForceField(charges, bonds=bonds), method="ewald").forces(positions, box)
    part = ankh.ForceField(charges[mine], indices=mine, bonds=np.array_split(bonds, comm.size)[comm.rank])
    solver = ankh.ForceFieldSolver(part, comm=comm)
    for wrong in (positions[mine][1:], positions[mine] * np.nan, "text"):
        with pytest.raises(ValueError):
            solver.forces(wrong if last else positions[mine], box, indices=mine)
    with pytest.raises(ValueError, match="ranks differ"):
        solver.forces(positions[mine], None if last else box, indices=mine)
    with pytest.raises(ValueError, match="rank 1: the shape of indices"):
        solver.update(ankh.ForceField([1], indices=mine) if last else part)
    with pytest.raises(ValueError, match="ranks differ"):
        solver.update(ankh.ForceField(charges[mine], indices=mine, terms="van_der_waals") if last else part)
    result = solver.forces(positions[mine], box, indices=mine)
    assert result.energy == pytest.approx(whole.energy, rel=2e-5)
    assert np.std(result.forces - whole.forces[mine]) < 1e-3 * np.std(whole.forces)
    assert comm.allreduce(solver.atom_energies().sum()) == pytest.approx(whole.energy, rel=2e-5)
    with pytest.raises(ValueError, match="ended the plan"):
        solver.close() if last else solver.energy(positions[mine], box, indices=mine)
    with pytest.raises(RuntimeError, match="closed"):
        solver.energy(positions[mine], box, indices=mine)

    with ankh.Solver(comm=comm) as bare, pytest.raises(MemoryError if last else RuntimeError):
        many = 10_000_000 if last else 0
        bare.energy(np.zeros((many, 3)), box, np.zeros(many))


if __name__ == "__main__":
    globals()[sys.argv[1]]()
