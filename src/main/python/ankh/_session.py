"""What both solvers share: their settings, their MPI ranks, and the steps of every call."""

from __future__ import annotations

import contextlib
import enum
import threading
import time
import zlib
from collections.abc import Callable, Sized
from typing import TYPE_CHECKING, Any, Literal, TypeVar

import jpype
from numpy.typing import ArrayLike

from . import _arrays
from ._calls import calling, constant, interruptibly, java
from ._units import COULOMB_CONSTANT, ENERGY, FORCE, plain

if TYPE_CHECKING:
    from ._mpi import Bridge

Method = Literal["auto", "fmm", "fft", "hybrid", "ewald"]
_Read = TypeVar("_Read")
_Value = TypeVar("_Value")
_Self = TypeVar("_Self", bound="Session")

_SETTERS = {"force_tolerance": "forceTolerance", "coulomb_constant": "coulombConstant", "relative_to": "relativeTo"}
_QUICK_SECONDS = 0.1


class Call(enum.IntEnum):
    """The kinds of call, which all ranks must make in the same order."""

    CLOSE = 0
    OPEN = 1
    ENERGY = 2
    FORCES = 3
    VIRIAL = 4
    FIELDS = 5
    UPDATE = 6
    RESET = 7
    ANALYSIS = 8
    TRIAL = 9


def fingerprint(*values: object) -> int:
    """A checksum of how the values print. Ranks compare it to find out whether their arguments agree."""
    return zlib.crc32(repr(values).encode()) >> 1


def _java_arguments(name: str, value: Any) -> list[Any]:
    """The arguments for the method of Java's Solver.Builder that makes a setting."""
    if name in ("method", "polarization"):
        return [constant(name.title(), value, name)]
    if name == "relative_to":
        energy, force = value
        return [plain(name, energy, ENERGY), plain(name, force, FORCE)]
    return [plain(name, value, COULOMB_CONSTANT) if name == "coulomb_constant" else plain(name, value)]


class Session:
    """The base class of the solvers. It holds Java's solver, which the first evaluation makes."""

    def __init__(self, comm: Any, threads: int, **settings: Any) -> None:
        self._open = False
        self._lock = threading.RLock()
        self._solver: Any = None
        self._kept: dict[str, Any] = {}
        self._quick: dict[Call, int] = {}
        self._bridge: Bridge | None = None
        if comm is not None:
            from . import _mpi

            self._bridge = _mpi.Bridge(comm)
        with calling():
            ranks = java("parallel.LocalCommunicator").single() if self._bridge is None else self._bridge.proxy
            self._handshake = java("binding.Handshake")(ranks)
            self._builder = java("solver.Solver").builder().communicator(ranks)
        self._open = True
        try:
            self._collectively(Call.OPEN, lambda: self._configure(threads, settings), lambda _: None)
        except ValueError:
            self._discard()
            raise

    def _configure(self, threads: int, settings: dict[str, Any]) -> tuple[None, int]:
        self._builder.threads(threads)
        for name, value in settings.items():
            if value is not None:
                getattr(self._builder, _SETTERS.get(name, name))(*_java_arguments(name, value))
        return None, fingerprint(settings)

    def _box(self, vectors: ArrayLike | None) -> tuple[Any, int]:
        """Java's Box, and its fingerprint if other ranks must have the same box."""
        box = _arrays.box(vectors)
        return box, 0 if self._bridge is None else fingerprint((_arrays.floats(box.vectors()) + 0.0).tolist())

    def _call(
        self, call: Call, read: Callable[[], tuple[_Read, int]], compute: Callable[[_Read], _Value], atoms: Any = None
    ) -> _Value:
        """Makes a call that may be long, so that Ctrl-C can end it.

        That takes another thread. A call does without one if the last call of its kind, on as many atoms, was quick,
        or if it uses MPI, which must stay on the caller's thread.
        """
        if self._bridge is not None:
            return self._collectively(call, read, compute)
        count, start = None, time.monotonic()
        with contextlib.suppress(TypeError):
            count = len(atoms) if isinstance(atoms, Sized) else None
        if count is not None and self._quick.pop(call, None) == count:
            value = self._collectively(call, read, compute)
        else:
            value = interruptibly(lambda: self._collectively(call, read, compute))
        if count is not None and time.monotonic() - start < _QUICK_SECONDS:
            self._quick[call] = count
        return value

    def _collectively(
        self, call: Call, read: Callable[[], tuple[_Read, int]], compute: Callable[[_Read], _Value]
    ) -> _Value:
        """Reads the arguments and their fingerprint, and computes only if all ranks could read them and agree."""
        with calling(), self._lock:
            if not self._open:
                raise RuntimeError("the solver is closed")
            problem, checksum, failed = None, 0, True
            try:
                try:
                    with calling():
                        arguments, checksum = read()
                except (ValueError, TypeError, OverflowError) as refused:
                    problem = str(refused)
                self._handshake.agree(call, checksum, 0, problem)
                value = compute(arguments)
                failed = False
                return value
            except (java("model.InputException"), java("model.ComputationException")):
                failed = False  # Java throws these two on every rank, and stays usable
                raise
            except jpype.JClass("java.util.concurrent.CancellationException"):
                failed = self._bridge is not None
                self._drop_plan()  # Java has stopped halfway through a step
                raise
            except KeyboardInterrupt:
                failed = self._bridge is not None  # without MPI, it is only raised between two calls of Java
                raise
            finally:
                if self._bridge is not None and not failed:
                    self._bridge.flush()
                if failed or self._handshake.closed():
                    self._end(failed)

    def _drop_plan(self) -> None:
        if self._solver is not None:
            self._solver.close()
        self._solver = None
        self._quick.clear()

    def _end(self, failed: bool) -> None:
        if self._open:
            self._open = False
            self._drop_plan()
            if self._bridge is not None:
                self._bridge.close(failed)
            self._builder = None
            self._kept.clear()

    def _discard(self) -> None:
        """Closes the solver without asking the other ranks."""
        with calling():
            self._end(failed=False)

    def close(self) -> None:
        """Ends the solver's threads and frees its memory. Under MPI, every rank must call it."""
        if self._open:
            self._collectively(Call.CLOSE, lambda: (None, 0), lambda _: None)

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, kind: object, problem: object, traceback: object) -> None:
        if isinstance(problem, KeyboardInterrupt) and self._bridge is None:
            if not self._lock.acquire(timeout=1):
                return  # the interrupted call is still in Java; __del__ closes the solver after it
            self._lock.release()
        # If other ranks are still computing, they are told, and this rank's own exception is the one to show.
        with contextlib.suppress(*(() if problem is None else (ValueError, RuntimeError))):
            self.close()

    def __del__(self) -> None:
        if getattr(self, "_open", False) and self._bridge is None:
            with contextlib.suppress(Exception, SystemExit):
                self._discard()
