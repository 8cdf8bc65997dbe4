"""What both solvers share: their settings, their ranks, and the protocol of a call."""

from __future__ import annotations

import contextlib
import enum
import threading
import zlib
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from ._force_field import constant
from ._jvm import calling, java

if TYPE_CHECKING:
    from ._mpi import Bridge

_Read = TypeVar("_Read")
_Value = TypeVar("_Value")
_Self = TypeVar("_Self", bound="Session")

_SETTERS = {"force_tolerance": "forceTolerance", "coulomb_constant": "coulombConstant", "relative_to": "relativeTo"}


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


def fingerprint(*values: object) -> int:
    """The same on ranks whose values print alike."""
    return zlib.crc32(repr(values).encode()) >> 1


class Session:
    """A solver that plans at its first call."""

    def __init__(self, comm: Any, threads: int, **settings: Any) -> None:
        self._open = False
        self._lock = threading.RLock()
        self._solver: Any = None
        self._kept: dict[str, Any] = {}
        self._bridge: Bridge | None = None
        if comm is not None:
            from . import _mpi

            self._bridge = _mpi.Bridge(comm)
        with calling():
            ranks = java("comm.LocalCommunicator").single() if self._bridge is None else self._bridge.proxy
            self._handshake = java("binding.Handshake")(ranks)
            self._builder = java("solver.Solver").builder().communicator(ranks)
        self._open = True
        try:
            self._call(Call.OPEN, lambda: self._configure(threads, settings), lambda _: None)
        except ValueError:
            self._end(failed=False)
            raise

    def _configure(self, threads: int, settings: dict[str, Any]) -> tuple[None, int]:
        self._builder.threads(threads)
        for name, value in settings.items():
            if value is not None:
                if name in ("method", "polarization"):
                    value = constant(name.title(), value)
                getattr(self._builder, _SETTERS.get(name, name))(*(value if name == "relative_to" else [value]))
        return None, fingerprint(settings)

    def _call(self, call: Call, read: Callable[[], tuple[_Read, int]], compute: Callable[[_Read], _Value]) -> _Value:
        """Reads the arguments and their fingerprint, and computes only if all ranks could and agree."""
        with calling(), self._lock:
            if not self._open:
                raise RuntimeError("the solver is closed")
            problem, mark, failed = None, 0, True
            try:
                try:
                    with calling():
                        arguments, mark = read()
                except (ValueError, TypeError, OverflowError) as refused:
                    problem = str(refused)
                self._handshake.agree(call, mark, 0, problem)
                value = compute(arguments)
                failed = False
                return value
            except (java("model.InputException"), java("model.ComputationException")):
                failed = False  # on every rank
                raise
            except KeyboardInterrupt:
                failed = self._bridge is not None  # Python acts on it only between calls of Java
                raise
            finally:
                if self._bridge is not None and not failed:
                    self._bridge.flush()
                if failed or self._handshake.closed():
                    self._end(failed)

    def _end(self, failed: bool) -> None:
        if self._open:
            self._open = False
            if self._solver is not None:
                self._solver.close()
            if self._bridge is not None:
                self._bridge.close(failed)
            self._solver = self._builder = None
            self._kept.clear()

    def close(self) -> None:
        """Ends the solver's threads and frees its memory. Under MPI it is collective."""
        if self._open:
            self._call(Call.CLOSE, lambda: (None, 0), lambda _: None)

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, kind: object, problem: object, traceback: object) -> None:
        # If other ranks are still computing, they are told, and this rank's own exception is the one to show.
        with contextlib.suppress(*(() if problem is None else (ValueError, RuntimeError))):
            self.close()

    def __del__(self) -> None:
        if self._open and self._bridge is None:
            with contextlib.suppress(Exception), calling():
                self._end(failed=False)
