"""Carries the messages between ANKH's ranks over an mpi4py communicator."""

from __future__ import annotations

import os
from typing import Any

import jpype
import numpy as np
from mpi4py import MPI

from . import _jvm
from ._arrays import Floats

_FAILED_TAG = 32767
"""The largest tag that every MPI has. A message with this tag says that its sender has failed."""


class Bridge:
    """Implements Java's Communicator on a duplicate of a communicator. Making one is collective."""

    def __init__(self, comm: Any) -> None:
        problem = None
        try:
            _jvm.start()
        except RuntimeError as missing:
            problem = f"rank {comm.rank}: {missing}"
        if comm.allreduce(problem is not None, MPI.LOR):
            raise RuntimeError(next(found for found in comm.allgather(problem) if found))
        self._comm = comm.Dup()
        self._outbox: list[tuple[MPI.Request, Floats]] = []
        self.proxy = jpype.JProxy("org.ankh.comm.Communicator", inst=self)

    def rank(self) -> int:
        return int(self._comm.rank)

    def size(self) -> int:
        return int(self._comm.size)

    def send(self, to: int, tag: int, values: Any, count: int) -> None:
        copy = np.array(memoryview(values[:count]), np.float64) if count else np.empty(0)
        self._outbox = [message for message in self._outbox if not message[0].Test()]
        self._outbox.append((self._comm.Isend(copy, to, tag), copy))

    def probe(self, source: int, tag: int) -> int:
        status = MPI.Status()
        while not self._comm.Iprobe(source, tag, status):
            self._wait()
        return status.Get_count(MPI.DOUBLE)

    def receive(self, source: int, tag: int, values: Any, count: int) -> None:
        inbox = np.empty(count)
        self._comm.Recv(inbox, source, tag)
        if count:
            values[:count] = inbox

    def flush(self) -> None:
        """Waits until MPI is done with all that was sent."""
        while not all(request.Test() for request, _ in self._outbox):
            self._wait()
        self._outbox.clear()

    def close(self, failed: bool) -> None:
        """Frees the communicator. If this rank has failed, tells the other ranks instead, so that they stop waiting."""
        self.proxy = None
        if MPI.Is_finalized():
            return
        if not failed:
            self._comm.Free()
            return
        _abandoned.append(self)
        for to in range(self.size()):
            if to != self.rank():
                self._comm.Isend(_NOTHING, to, _FAILED_TAG).Free()

    def _wait(self) -> None:
        status = MPI.Status()
        if self._comm.Iprobe(MPI.ANY_SOURCE, _FAILED_TAG, status):
            raise RuntimeError(f"rank {status.source} has failed")
        os.sched_yield()


_NOTHING = np.empty(0)
_abandoned: list[Bridge] = []
"""The bridges of failed solvers, which are kept because MPI may still read their send buffers."""
