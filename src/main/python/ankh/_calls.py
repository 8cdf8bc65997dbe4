"""What surrounds every call of Java: its exceptions, its log, Ctrl-C, and the exit of the interpreter."""

from __future__ import annotations

import atexit
import contextlib
import functools
import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from typing import Any, TypeVar

import jpype

from . import _jvm

_Value = TypeVar("_Value")

_EXIT_WAIT_SECONDS = 3

_this_thread = threading.local()
_in_java: dict[int, Any] = {}
"""Java's Thread object for each Python thread that is in a call, by the Python thread's identifier."""
_exiting_thread: int | None = None


@functools.lru_cache(maxsize=None)
def java(name: str) -> Any:
    """A class under org.ankh."""
    return jpype.JClass("org.ankh." + name)


def constant(kind: str, name: str, what: str) -> Any:
    """The constant of a public Java enum that has this name in lower case. Errors call the argument what."""
    choices = {str(value.name()).lower(): value for value in java("solver." + kind).values()}
    if name not in choices:
        raise ValueError(f"{what} is {name!r}, not one of {', '.join(choices)}")
    return choices[name]


@contextlib.contextmanager
def calling() -> Iterator[None]:
    """Surrounds every use of Java, and raises Python's exceptions in place of Java's. Uses may be nested."""
    with contextlib.nullcontext() if threading.get_ident() in _in_java and _jvm.started() else _entered():
        try:
            yield
        except jpype.JException as problem:
            if isinstance(problem, jpype.JClass("java.lang.IllegalArgumentException")):
                raise ValueError(str(problem.getMessage())) from None
            if isinstance(problem, jpype.JClass("java.lang.IllegalStateException")):
                raise RuntimeError(str(problem.getMessage())) from None
            if isinstance(problem, jpype.JClass("java.lang.OutOfMemoryError")):
                raise MemoryError("the JVM is out of memory; raise -Xmx in ANKH_JAVA_OPTS") from None
            raise RuntimeError(str(problem)) from problem


@contextlib.contextmanager
def _entered() -> Iterator[None]:
    """Counts this thread as being in Java, and afterwards passes on what Java has logged."""
    own = threading.get_ident()
    try:
        _in_java[own] = None
        _end_if_exiting()
        _jvm.start()
        _jvm.restore_fault_handlers()
        if not hasattr(_this_thread, "java"):
            _register_exit()
            _this_thread.java = jpype.JClass("java.lang.Thread").currentThread()
            _jvm.detach_at_thread_exit()
        _in_java[own] = _this_thread.java
        try:
            yield
        finally:
            _end_if_exiting()
            _forward_log()
    finally:
        _in_java.pop(own, None)


def _forward_log() -> None:
    while (line := java("binding.HostLog").poll()) is not None:
        level = {"ERROR": logging.ERROR, "WARN": logging.WARNING}.get(str(line.level()), logging.INFO)
        logging.getLogger(str(line.logger()).removeprefix("org.")).log(level, "%s", str(line.text()))


def interruptibly(action: Callable[[], _Value]) -> _Value:
    """Runs an action that may stay in Java for long, so that Ctrl-C or another signal's handler can end the wait.

    Python runs signal handlers only on its main thread, and never while that thread is in Java. So the action gets a
    thread of its own. If the wait ends early, that thread is interrupted, and Java stops at its next item of work.
    """
    if threading.current_thread() is not threading.main_thread() or _exiting_thread is not None:
        return action()
    outcome: Future[_Value] = Future()
    abandoned = threading.Event()

    def work() -> None:
        try:
            with calling():
                value = None if abandoned.is_set() else [action()]
            if value:
                outcome.set_result(value[0])
        except BaseException as problem:
            outcome.set_exception(problem)

    with calling():
        worker = threading.Thread(target=work, name="ankh-call", daemon=True)
    try:
        worker.start()
    except RuntimeError:  # Python starts no thread while it exits
        return action()
    try:
        return outcome.result()
    finally:
        if not outcome.done():
            abandoned.set()
            _interrupt(_in_java.get(worker.ident or 0))


def _interrupt(java_thread: Any) -> None:
    if java_thread is not None:
        java_thread.interrupt()


def _end_if_exiting() -> None:
    """Ends a daemon thread quietly once the interpreter has begun to exit."""
    if _exiting_thread not in (None, threading.get_ident()):
        raise SystemExit


@functools.lru_cache(maxsize=None)
def _register_exit() -> None:
    """Called after the JVM's start, so that the handler runs before those that shut JPype down."""
    atexit.register(_stop_daemon_threads)


def _stop_daemon_threads() -> None:
    """A thread that came back from Java while the interpreter is being torn down would abort the process."""
    global _exiting_thread
    _exiting_thread = threading.get_ident()
    deadline = time.monotonic() + _EXIT_WAIT_SECONDS
    while _jvm.started() and _in_java and time.monotonic() < deadline:
        for java_thread in list(_in_java.values()):
            _interrupt(java_thread)
        time.sleep(0.005)
