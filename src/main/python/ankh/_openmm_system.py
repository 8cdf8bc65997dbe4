"""Hands the forces of a live OpenMM System to ANKH's reader of OpenMM's files, which knows their conventions."""

from __future__ import annotations

import dataclasses
import gzip
import re
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any
from xml.sax.saxutils import quoteattr

import numpy as np
import openmm

from ._arrays import Floats
from ._files import read
from ._force_field import ForceField

ANGSTROMS = 10.0
"""In a nanometre."""

_PLACE = re.compile(r"/[^:]*ankh-openmm-\w+/[\w.]+(, line \d+)?: | on line \d+")
_ATOM = re.compile(r"\b(?:atom|site) (\d+)")


def in_openmm_terms(message: object) -> str:
    """Rewrites a message of the reader: the user never saw the files, and OpenMM counts its particles from 0."""
    text, places = _PLACE.subn("", str(message))
    return _ATOM.sub(lambda atom: f"particle {int(atom[1]) - 1}", text) if places else text


def force_xml(force: Any) -> str:
    """The element of a force in a serialized System."""
    text: str = openmm.XmlSerializer.serialize(force).split("?>", 1)[1]
    if isinstance(force, openmm.AmoebaVdwForce) and "useDispersionCorrection" not in text:
        # XmlSerializer drops this setting.
        setting = f'useDispersionCorrection="{int(force.getUseDispersionCorrection())}"'
        return text.replace("<Force ", f"<Force {setting} ", 1)
    return text


@dataclasses.dataclass(frozen=True)
class SavedForces:
    """Some forces of a System, as OpenMM serializes them."""

    particles: int
    compressed: bytes

    @staticmethod
    def of(particles: int, elements: Iterable[str]) -> SavedForces:
        return SavedForces(particles, _compress("".join(elements)))

    def xml(self) -> str:
        return gzip.decompress(self.compressed).decode()

    def read(
        self,
        terms: str | Iterable[str],
        positions: Floats | None = None,
        box: Floats | None = None,
        parameters: Mapping[str, float] | None = None,
    ) -> tuple[ForceField, list[str]]:
        """The force field, and the reader's warnings.

        Args:
            terms: as for `ankh.read`.
            positions: in nm. With them, the reader refuses an exception that spans over half the cell.
            box: the vectors of that cell in rows, in nm.
            parameters: values of global parameters, in place of their defaults.
        """
        places = _scattered(self.particles) if positions is None else positions
        box = np.eye(3) * 4 * (1 + np.ptp(places)) if box is None else box
        vectors = "".join(_vector(name, vector) for name, vector in zip("ABC", box.tolist()))
        cell = f"<PeriodicBoxVectors>{vectors}</PeriodicBoxVectors>"
        particles = '<Particle mass="1"/>\n' * self.particles
        system = f'<System type="System">{cell}<Particles>{particles}</Particles><Forces>{self.xml()}</Forces></System>'
        values = " ".join(f"{name}={quoteattr(repr(value))}" for name, value in (parameters or {}).items())
        rows = "".join(_vector("Position", place) for place in places.tolist())
        state = f'<State type="State">{cell}<Parameters {values}/><Positions>{rows}</Positions></State>'
        with tempfile.TemporaryDirectory(prefix="ankh-openmm-") as folder, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            system_file, state_file = Path(folder, "system.xml.gz"), Path(folder, "state.xml.gz")
            system_file.write_bytes(_compress(system))
            state_file.write_bytes(_compress(state))
            try:
                found = read(system_file, coordinates=state_file, terms=terms)
            except ValueError as problem:
                raise ValueError(in_openmm_terms(problem)) from None
        notices = (notice.removeprefix("warning: ") for notice in found.notices if notice.startswith("warning: "))
        return found.force_field, [in_openmm_terms(notice) for notice in notices]


def _scattered(count: int) -> Floats:
    """Stands in for the positions that a System lacks. No two coincide, and no three are in a line."""
    side = int(np.cbrt(count)) + 1
    lattice = np.column_stack(np.unravel_index(np.arange(count), (side, side, side)))
    return np.asarray(lattice + np.random.default_rng(0).uniform(0, 0.5, (count, 3)))


def _vector(name: str, xyz: list[float]) -> str:
    return f'<{name} x="{xyz[0]!r}" y="{xyz[1]!r}" z="{xyz[2]!r}"/>\n'


def _compress(text: str) -> bytes:
    return gzip.compress(text.encode(), compresslevel=1, mtime=0)
