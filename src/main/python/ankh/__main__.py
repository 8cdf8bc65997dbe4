"""The ankh command, which runs the launcher script that comes with the package."""

import os
import signal
import sys
from pathlib import Path

from ._jvm import named_home


def main() -> None:
    """Replaces this process with the launcher, so that the launcher gets the signals and sets the exit status."""
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    if home := named_home():
        os.environ["JAVA_HOME"] = home
    launcher = Path(__file__).with_name("home") / "mpi-launch" / "ankh"
    os.execv("/bin/sh", ["sh", str(launcher), *sys.argv[1:]])


if __name__ == "__main__":
    main()
