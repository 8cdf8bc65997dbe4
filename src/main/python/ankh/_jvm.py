"""Starts or joins the JVM, and turns its exceptions into Python's."""

from __future__ import annotations

import atexit
import contextlib
import ctypes
import functools
import locale
import os
import re
import resource
import shutil
import signal
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jpype
import jpype.config

_HOME = Path(__file__).with_name("home")
_JAR = _HOME / "lib" / "ankh.jar"
_DEBIAN_JPYPE = Path("/usr/share/java/org.jpype.jar")
_lock = threading.Lock()
_owner: int | None = None


def start() -> None:
    """Makes ANKH's classes available."""
    global _owner
    if _owner not in (None, os.getpid()):
        raise RuntimeError("a JVM does not survive fork: use the 'spawn' start method, or fork before ANKH is used")
    with _lock:
        if _owner is None:
            if jpype.isJVMStarted():
                jpype.addClassPath(_JAR)
            else:
                _start_jvm()
            _owner = os.getpid()


@functools.lru_cache(maxsize=None)
def java(name: str) -> Any:
    """A class under org.ankh."""
    return jpype.JClass("org.ankh." + name)


@contextlib.contextmanager
def calling() -> Iterator[None]:
    """Surrounds every use of Java."""
    start()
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


def _library() -> Path:
    command = shutil.which("java")
    home = os.environ.get("JAVA_HOME") or (command and Path(command).resolve().parent.parent)
    need = "ANKH needs Java 17 or later, on PATH or in JAVA_HOME"
    if not home:
        raise RuntimeError(f"{need}, and there is none")
    library = Path(home, "lib", "server", "libjvm.so")
    if not library.is_file():
        raise RuntimeError(f"{need}, and there is no {library}")
    with contextlib.suppress(OSError):
        version = re.search(r'JAVA_VERSION="(\d+)', Path(home, "release").read_text())
        if version and int(version[1]) < 17:
            raise RuntimeError(f"{need}, and {home} is older")
    return library


def _flags() -> list[str]:
    """Those of libankh's jvm.c, which gives the reasons."""
    extra = os.environ.get("ANKH_JAVA_OPTS", "")
    stack = resource.getrlimit(resource.RLIMIT_STACK)[0]
    cpu = Path("/proc/cpuinfo")
    avx512 = cpu.is_file() and "avx512vl" in cpu.read_text()
    collector = re.search(r"-XX:\+Use\w*GC\b", f"{extra} {os.environ.get('JAVA_TOOL_OPTIONS', '')}")
    files = [_HOME / "conf" / f"jvm{kind}.options" for kind in ("", "-long", "-hosted")]
    return [
        *(line for file in files for line in file.read_text().splitlines() if line.startswith("-")),
        "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
        f"-Xss{1024 if stack < 0 else min(max(stack >> 20, 8), 1024)}m",
        f"-XX:ObjectAlignmentInBytes={64 if avx512 else 32}",
        *(["-XX:UseAVX=3"] if avx512 else []),
        *(["-XX:+UseTransparentHugePages"] if Path("/sys/kernel/mm/transparent_hugepage").is_dir() else []),
        *([] if collector else ["-XX:+UseSerialGC"]),
        *extra.split(),
    ]


@contextlib.contextmanager
def _keeping_host_state() -> Iterator[None]:
    """Undoes what a starting JVM does to the locale, and to signals that it can do without."""
    libc = ctypes.CDLL(None)
    kept = (signal.SIGINT, signal.SIGUSR2, signal.SIGPIPE, signal.SIGXFSZ)
    actions = {int(number): ctypes.create_string_buffer(512) for number in kept}
    for number, action in actions.items():
        libc.sigaction(number, None, action)
    names = locale.setlocale(locale.LC_ALL)
    try:
        yield
    finally:
        locale.setlocale(locale.LC_ALL, names)
        for number, action in actions.items():
            libc.sigaction(number, action, None)


def _start_jvm() -> None:
    library = _library()
    # Shutting down runs Java code after faulthandler has taken the JVM's fault handlers away.
    jpype.config.destroy_jvm = False
    jpype.config.onexit = False
    jpype.addClassPath(_JAR)
    if not Path(jpype.__file__).parent.with_name(_DEBIAN_JPYPE.name).exists():
        jpype.addClassPath(_DEBIAN_JPYPE)  # Debian moves JPype's own jar to where JPype does not look
    try:
        with _keeping_host_state():
            jpype.startJVM(str(library), *_flags(), convertStrings=False, interrupt=False)
    except (OSError, RuntimeError, SystemError) as problem:
        raise RuntimeError(f"the JVM {library} did not start: {problem}") from None
    atexit.register(_stop_releasing)


def _stop_releasing() -> None:
    """JPype's thread that releases Python objects would abort the process once Python is shutting down."""
    if _owner == os.getpid():
        with contextlib.suppress(Exception):
            jpype.JClass("org.jpype.ref.JPypeReferenceQueue").getInstance().stop()
