"""Systems from every format that the command reads."""

from __future__ import annotations

import contextlib
import os
import warnings
from collections.abc import Generator
from dataclasses import dataclass
from typing import Any, Union

import jpype

from ._arrays import Floats, floats
from ._force_field import ForceField
from ._jvm import calling, java

FileName = Union[str, "os.PathLike[str]"]


@dataclass(frozen=True, eq=False)
class System:
    """One frame of a file."""

    force_field: ForceField
    """The same object for as long as the parameters stay the same."""
    positions: Floats
    """(n, 3) in Å, with the molecules whole."""
    box: Floats | None
    """The cell's vectors in rows: three, two for a slab, or None in open space."""
    notices: tuple[str, ...]
    """What the command would say about the input so far. Likely mistakes are also issued as warnings."""


def path(name: FileName | None) -> Any:
    """Absolute, because Java resolves a relative path against the directory in which it started."""
    return None if name is None else jpype.JClass("java.io.File")(os.path.join(os.getcwd(), name)).toPath()


def frames(
    file: FileName,
    *,
    key: FileName | None = None,
    coordinates: FileName | None = None,
    multipoles: FileName | None = None,
    slab: bool = False,
    replicate: tuple[int, int, int] = (1, 1, 1),
) -> Generator[System, None, None]:
    """Reads a file frame by frame. The options are those of the command."""
    with calling():
        reader = java("solver.SystemFile").reader(path(file)).key(path(key)).multipoles(path(multipoles))
        opened = reader.coordinates(path(coordinates)).slab(bool(slab)).replicate(*replicate).open()
    with contextlib.closing(opened):
        system = None
        while True:
            with calling():
                if system is not None:
                    if not opened.hasNext():
                        return
                    opened.next()
                system = _present(opened, system)
            yield system


def _present(opened: Any, last: System | None) -> System:
    built = opened.forceField()
    field = last.force_field if last is not None and built.equals(last.force_field._java()) else ForceField._of(built)
    vectors = floats(opened.box().vectors(), 3)
    notices = tuple(str(notice) for notice in opened.notices())
    for notice in notices:
        if notice.startswith("warning: ") and (last is None or notice not in last.notices):
            warnings.warn(notice.removeprefix("warning: "), stacklevel=3)
    return System(field, floats(opened.positions(), 3), vectors if vectors.size else None, notices)


def read(
    file: FileName,
    *,
    key: FileName | None = None,
    coordinates: FileName | None = None,
    multipoles: FileName | None = None,
    slab: bool = False,
    replicate: tuple[int, int, int] = (1, 1, 1),
) -> System:
    """Reads the first frame of a file."""
    systems = frames(file, key=key, coordinates=coordinates, multipoles=multipoles, slab=slab, replicate=replicate)
    with contextlib.closing(systems):
        return next(systems)
