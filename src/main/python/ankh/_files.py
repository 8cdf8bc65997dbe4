"""Reads systems from every format that the ankh command reads."""

from __future__ import annotations

import contextlib
import dataclasses
import warnings
from collections.abc import Generator, Iterable
from typing import Any

from ._arrays import Floats, floats
from ._calls import calling, interruptibly
from ._force_field import ForceField
from ._sources import FileName, Input, SavedInput, term_names


@dataclasses.dataclass(frozen=True, eq=False)
class System:
    """One frame of a file, with its force field. It can be pickled."""

    force_field: ForceField
    """The parameters. Consecutive frames share one object for as long as their parameters are the same."""
    positions: Floats
    """(n, 3) in Å, with the molecules whole."""
    box: Floats | None
    """The cell's vectors in rows, in Å: three, two for a slab, or None in open space."""
    notices: tuple[str, ...]
    """What the command would say about the input so far. Likely mistakes are also issued as warnings."""


def read(
    file: FileName,
    *,
    key: FileName | None = None,
    coordinates: FileName | None = None,
    multipoles: FileName | None = None,
    slab: bool = False,
    replicate: tuple[int, int, int] = (1, 1, 1),
    terms: str | Iterable[str] = (),
) -> System:
    """Reads the force field and the first frame of a file.

    Args:
        file: Tinker coordinates, an OpenMM System, extended XYZ, or any other input of the ankh command.
        key: a Tinker key file. By default it is looked up as Tinker does.
        coordinates: a structure or trajectory whose positions and cells replace those of file.
        multipoles: a file with the cell and the global moments, in the layout of the ANKH paper.
        slab: whether the cell is periodic along its first two vectors only.
        replicate: the number of copies of a periodic cell along each of its vectors.
        terms: the optional terms to read and compute beside electrostatics, such as "van_der_waals".

    Raises:
        ValueError: for bad input. The message names the file, the line and the cause.
    """
    arguments = Input(file, key, coordinates, multipoles, slab, tuple(replicate), term_names(terms))
    with contextlib.closing(_frames(arguments)) as systems:
        return next(systems)


def frames(
    file: FileName,
    *,
    key: FileName | None = None,
    coordinates: FileName | None = None,
    multipoles: FileName | None = None,
    slab: bool = False,
    replicate: tuple[int, int, int] = (1, 1, 1),
    terms: str | Iterable[str] = (),
) -> Generator[System, None, None]:
    """Reads a trajectory one frame at a time. The arguments are those of `read`."""
    yield from _frames(Input(file, key, coordinates, multipoles, slab, tuple(replicate), term_names(terms)))


def _frames(arguments: Input) -> Generator[System, None, None]:
    with calling():
        opened = interruptibly(arguments.open)
    try:
        with calling():
            saved = SavedInput.of(arguments, opened)
            system = _present(opened, saved, None)
        while True:
            yield system
            with calling():
                if not opened.hasNext():
                    return
                opened.next()
                saved = dataclasses.replace(saved, frame=saved.frame + 1)
                system = _present(opened, saved, system)
    finally:
        with calling():
            opened.close()


def _present(opened: Any, saved: SavedInput, last: System | None) -> System:
    built = opened.forceField()
    unchanged = last is not None and built.equals(last.force_field._java())
    field = last.force_field if last is not None and unchanged else ForceField._of(saved, built)
    vectors = floats(opened.box().vectors(), 3)
    notices = tuple(str(notice) for notice in opened.notices())
    for notice in notices:
        if notice.startswith("warning: ") and (last is None or notice not in last.notices):
            warnings.warn(notice.removeprefix("warning: "), stacklevel=4)
    return System(field, floats(opened.positions(), 3), vectors if vectors.size else None, notices)
