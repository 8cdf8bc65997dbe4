"""Starts the Java virtual machine (JVM) inside the Python process, or joins the one that is running."""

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
import sys
import threading
from collections.abc import Iterator
from pathlib import Path

import jpype
import jpype.config

_HOME = Path(__file__).with_name("home")
_JAR = _HOME / "lib" / "ankh.jar"
_DEBIAN_JPYPE = Path("/usr/share/java/org.jpype.jar")
_NO_FAULT_HANDLERS = {"UCX_ERROR_SIGNALS": "", "IPATH_NO_BACKTRACE": "1", "HFI_NO_BACKTRACE": "1"}
"""Without these variables, UCX, PSM and PSM2 take SIGSEGV from the JVM as soon as MPI loads them."""

_libc = ctypes.CDLL(None)
_fault_actions: dict[int, ctypes.Array[ctypes.c_char]] = {}
_lock = threading.Lock()
_owner: int | None = None


def start() -> None:
    """Makes ANKH's classes available."""
    global _owner
    if _owner not in (None, os.getpid()):
        raise RuntimeError("a JVM does not survive fork: use the 'spawn' start method, or fork before ANKH is used")
    with _lock:
        if _owner is None:
            for name, value in _NO_FAULT_HANDLERS.items():
                os.environ.setdefault(name, value)
            for entry in (str(_JAR), *filter(None, os.environ.get("ANKH_CLASSPATH", "").split(os.pathsep))):
                jpype.addClassPath(Path(entry).absolute())
            if not jpype.isJVMStarted():
                _start_jvm()
            jpype.JClass("org.ankh.binding.HostLog").install()
            _fault_actions.update(_actions(signal.SIGSEGV, signal.SIGBUS, signal.SIGFPE, signal.SIGILL))
            _owner = os.getpid()


def started() -> bool:
    """Whether this process, and not a parent that it was forked from, has made ANKH's classes available."""
    return _owner == os.getpid()


def restore_fault_handlers() -> None:
    """Compiled Java code causes SIGSEGV on purpose, so a handler that a library has installed since would end it."""
    for number, action in _fault_actions.items():
        _libc.sigaction(number, action, None)


def detach_at_thread_exit() -> None:
    """Has the C library detach the calling thread from the JVM when the thread ends, which JPype never does."""
    _libc.pthread_setspecific(*_thread_key())


@functools.lru_cache(maxsize=None)
def _thread_key() -> tuple[ctypes.c_uint, ctypes.c_void_p]:
    """A thread-specific key whose destructor is JNI's DetachCurrentThread, and the JavaVM pointer that it takes."""
    vm, key = ctypes.c_void_p(), ctypes.c_uint()
    ctypes.CDLL("libjvm.so", os.RTLD_NOLOAD).JNI_GetCreatedJavaVMs(ctypes.byref(vm), 1, None)
    functions = ctypes.cast(vm, ctypes.POINTER(ctypes.POINTER(ctypes.c_void_p)))[0]
    detach_current_thread = 5  # its index in JNI's invocation interface
    _libc.pthread_key_create(ctypes.byref(key), ctypes.c_void_p(functions[detach_current_thread]))
    return key, vm


def _actions(*numbers: int) -> dict[int, ctypes.Array[ctypes.c_char]]:
    """The present struct sigaction of each signal, as bytes."""
    actions = {int(number): ctypes.create_string_buffer(512) for number in numbers}
    for number, action in actions.items():
        _libc.sigaction(number, None, action)
    return actions


def named_home() -> str | None:
    """JAVA_HOME, or else the JDK of Python's conda environment, which need not have been activated."""
    conda = Path(sys.base_prefix, "lib", "jvm")
    return os.environ.get("JAVA_HOME") or (str(conda) if (conda / "lib/server/libjvm.so").is_file() else None)


def _library() -> Path:
    command = shutil.which("java")
    home = named_home() or (command and Path(command).resolve().parent.parent)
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
    """The JVM's flags. They match those in libankh's jvm.c, whose comments give the reasons."""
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
    actions = _actions(signal.SIGINT, signal.SIGUSR2, signal.SIGPIPE, signal.SIGXFSZ)
    names = locale.setlocale(locale.LC_ALL)
    try:
        yield
    finally:
        locale.setlocale(locale.LC_ALL, names)
        for number, action in actions.items():
            _libc.sigaction(number, action, None)


def _start_jvm() -> None:
    library = _library()
    # Shutting down runs Java code after faulthandler has taken the JVM's fault handlers away.
    jpype.config.destroy_jvm = False
    jpype.config.onexit = False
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
    if started():
        with contextlib.suppress(Exception):
            jpype.JClass("org.jpype.ref.JPypeReferenceQueue").getInstance().stop()
