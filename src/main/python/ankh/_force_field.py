"""The nonbonded parameters of a system."""

from __future__ import annotations

import dataclasses
import enum
import functools
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import jpype
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import ANY, doubles, longs
from ._calls import calling, constant, java
from ._sources import SavedInput, term_names
from ._units import CHARGE, DIPOLE, NUMBER, QUADRUPOLE, VOLUME, plain

_DIMENSIONS = {"charges": CHARGE, "dipoles": DIPOLE, "quadrupoles": QUADRUPOLE, "polarizabilities": VOLUME}


class LocalFrame(enum.IntEnum):
    """How the axes of an atom's multipoles follow from its Z, X and Y atoms, as in AMOEBA."""

    NONE = 0
    """The moments are in the global frame."""
    Z_ONLY = 1
    """z points to the Z atom."""
    Z_THEN_X = 2
    """z points to the Z atom, and the X atom lies in the xz plane."""
    BISECTOR = 3
    """z bisects the directions to the Z and X atoms."""
    Z_BISECT = 4
    """z points to the Z atom, and x follows the bisector of the directions to the X and Y atoms."""
    THREE_FOLD = 5
    """z is the mean of the directions to the Z, X and Y atoms."""


class ForceField:
    """The parameters of a system, from arrays. `read` and `frames` give the force field of a file.

    A force field copies its arrays and never changes. It can be pickled: one from files then holds their contents,
    except that a trajectory over 1 MB and any other file over 64 MB must stay in place.

    Pairs of atoms that are close along the bonds interact less. Each family of scales has four factors, and more
    distant pairs count in full:

    ============= ==================================== =============================== ============
    Family        Scales                               For the pairs                   Default
    ============= ==================================== =============================== ============
    "permanent"   the permanent energy                 1-2, 1-3, 1-4, 1-5              0, 0, 1, 1
    "polar"       the p field, between groups          1-2, 1-3, 1-4, 1-5              0, 0, 1, 1
    "polar_intra" the p field, within a group          1-2, 1-3, 1-4, 1-5              0, 0, 0.5, 1
    "direct"      the d field                          0, 1, 2, 3 groups apart         0, 1, 1, 1
    "mutual"      the field of the induced dipoles     0, 1, 2, 3 groups apart         1, 1, 1, 1
    ============= ==================================== =============================== ============

    The groups are AMOEBA's polarization groups. The d field is the permanent field that induces the dipoles, and the
    p field is the one in which they have their energy. The presets' permanent scales are 0, 0, 0.4, 0.8 for AMOEBA,
    0, 0, 1/1.2, 1 for Amber, 0, 0, 1, 1 for CHARMM and 0, 0, 0.5, 1 for OPLS.

    Args:
        charges: (n,) in e.
        dipoles: (n, 3) in the local frames, in e·Å.
        quadrupoles: (n, 6) in the local frames, in e·Å²: xx, yy, zz, xy, xz, yz of a third of Buckingham's quadrupole.
        frames: (n,) each atom's `LocalFrame`. Without frames, the moments are global.
        frame_atoms: (n, 3) each atom's Z, X and Y atoms, or -1 for none.
        bonds: (m, 2) the bonded atoms, from which the scaled pairs follow.
        scales: a preset, which is "amoeba", "amber", "charmm" or "opls"; or four factors for any of the families.
        pairs: (k, 2) pairs of atoms with scales of their own, which replace those that follow from the bonds.
        pair_scales: (k,) factors on these pairs' permanent energy, or (k, 4): permanent, d, p and mutual.
        polarizabilities: (n,) in Å³.
        thole: (n,) Thole's damping factors, such as AMOEBA's 0.39. They are needed with the polarizabilities.
        direct_thole: (n,) damping factors for the permanent fields, if those have their own.
        groups: (n,) labels. Bonded atoms with one label are a polarization group.
        indices: (n,) the numbers of these atoms, if this MPI rank describes only a part of the system. A mistake is
            then raised by the solver, on every rank.
        terms: the optional terms to compute beside electrostatics, such as "van_der_waals".
        parameters: the arrays that those terms read, by names such as "van_der_waals.radius". The manual lists them.
        settings: those terms' settings, by names such as "van_der_waals.cutoff". Each is a text or a number.

    Warns:
        UserWarning: if dipoles or quadrupoles come with bonds but without permanent scales.
    """

    def __init__(
        self,
        charges: ArrayLike,
        *,
        dipoles: ArrayLike | None = None,
        quadrupoles: ArrayLike | None = None,
        frames: ArrayLike | None = None,
        frame_atoms: ArrayLike | None = None,
        bonds: ArrayLike = (),
        scales: str | Mapping[str, ArrayLike] | None = None,
        pairs: ArrayLike = (),
        pair_scales: ArrayLike = (),
        polarizabilities: ArrayLike | None = None,
        thole: ArrayLike = (),
        direct_thole: ArrayLike | None = None,
        groups: ArrayLike | None = None,
        indices: ArrayLike | None = None,
        terms: str | Iterable[str] = (),
        parameters: Mapping[str, ArrayLike] | None = None,
        settings: Mapping[str, str | float] | None = None,
    ) -> None:
        self._whole = indices is None
        self._source: _Arrays | SavedInput | None = None
        self._built: Any = None
        self._problem: Exception | None = None
        try:
            self._source = arrays = _Arrays.of(
                scales,
                _OptionalTerms.of(terms, parameters or {}, settings or {}),
                charges=charges,
                dipoles=dipoles,
                quadrupoles=quadrupoles,
                frames=frames,
                frame_atoms=frame_atoms,
                bonds=bonds,
                pairs=pairs,
                pair_scales=pair_scales,
                polarizabilities=polarizabilities,
                thole=thole,
                direct_thole=direct_thole,
                groups=groups,
                indices=indices,
            )
            self._java()
        except (ValueError, RuntimeError) as problem:
            if self._whole:
                raise
            self._problem = problem
            return
        if arrays.lack_scales():
            warnings.warn(
                "multipoles with bonds but without scales: the 1-2 to 1-5 pairs get the factors 0, 0, 1, 1."
                ' For AMOEBA, pass scales="amoeba"',
                stacklevel=2,
            )

    @staticmethod
    def from_openmm(system: Any, *, terms: str | Iterable[str] = ()) -> ForceField:
        """The force field of an OpenMM System, as `read` gives it for the serialized System.

        Args:
            system: the System. Its virtual sites are ordinary atoms here.
            terms: the optional terms to compute beside electrostatics, such as "van_der_waals".
        """
        from .openmm import _force_field_of

        return _force_field_of(system, terms)

    @classmethod
    def _of(cls, source: SavedInput, built: Any) -> ForceField:
        field = cls.__new__(cls)
        field._whole, field._source, field._built, field._problem = True, source, built, None
        return field

    def _java(self) -> Any:
        """Java's ForceField. After unpickling it is built at its first use, so that loading needs no JVM."""
        if self._problem is not None:
            raise self._problem
        if self._built is None:
            with calling():
                self._built = self._source.build() if isinstance(self._source, _Arrays) else _read_again(self._source)
        return self._built

    def _shared(self) -> object:
        """What must be the same on all MPI ranks: the size of a whole system, and the terms with their settings."""
        size = len(self) if self._whole else None
        if isinstance(self._source, _Arrays):
            return size, sorted(self._source.terms.names), sorted(self._source.terms.settings.items())
        return size, sorted(self._source.arguments.terms if self._source else ()), []

    def __len__(self) -> int:
        """The number of atoms that the force field describes."""
        with calling():
            return int(self._java().atoms())

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_built": None}

    def __deepcopy__(self, memo: object) -> ForceField:
        return self


@functools.lru_cache(maxsize=1)
def _read_again(source: SavedInput) -> Any:
    """Cached, because a pool's worker gets one pickle for each frame of a trajectory."""
    return source.build()


@dataclasses.dataclass(frozen=True)
class _OptionalTerms:
    """Copies of the arguments terms, parameters and settings, without units. No particular term is known here."""

    names: tuple[str, ...]
    parameters: dict[str, NDArray[Any]]
    settings: dict[str, str]

    @staticmethod
    def of(
        terms: str | Iterable[str], parameters: Mapping[str, ArrayLike], settings: Mapping[str, str | float]
    ) -> _OptionalTerms:
        return _OptionalTerms(
            term_names(terms),
            {name: np.array(plain(name, values, None), ndmin=1) for name, values in parameters.items()},
            {name: str(plain(name, value, None)) for name, value in settings.items()},
        )

    def add_to(self, builder: Any) -> None:
        for name in self.names:
            builder.term(name)
        for name, text in self.settings.items():
            builder.setting(name, text)
        for name, array in self.parameters.items():
            numbers = array.astype(np.float64) if array.dtype == bool else array
            row = array.shape[1:2]
            java("binding.TermArrays").set(builder, name, doubles(name, numbers, ANY, *row), row[0] if row else 0, 0)


@dataclasses.dataclass(frozen=True)
class _Arrays:
    """Copies of the arguments of ForceField, without units."""

    given: dict[str, NDArray[Any]]
    preset: str | None
    scales: dict[str, NDArray[Any]]
    terms: _OptionalTerms

    @staticmethod
    def of(scales: str | Mapping[str, ArrayLike] | None, terms: _OptionalTerms, **arrays: ArrayLike | None) -> _Arrays:
        if not isinstance(scales, (str, Mapping, type(None))):
            raise ValueError('scales must be the name of a preset, or a mapping such as {"permanent": [0, 0, 0.5, 1]}')
        families = scales if isinstance(scales, Mapping) else {}
        return _Arrays(
            {
                name: np.array(plain(name, values, _DIMENSIONS.get(name, NUMBER)))
                for name, values in arrays.items()
                if values is not None or name == "charges"
            },
            scales.lower() if isinstance(scales, str) else None,
            {family: np.array(plain(f"the {family} scales", factors)) for family, factors in families.items()},
            terms,
        )

    def lack_scales(self) -> bool:
        multipoles = any(np.any(self.given.get(name, 0)) for name in ("dipoles", "quadrupoles"))
        bonded = np.size(self.given.get("bonds", ())) > 0
        return multipoles and bonded and self.preset is None and "permanent" not in self.scales

    def build(self) -> Any:
        """Java's ForceField."""
        charges = self._doubles("charges", ANY)
        n = len(charges)
        builder = java("solver.ForceField").builder(self._longs("indices", n) if "indices" in self.given else n)
        builder.charges(charges)
        if "dipoles" in self.given:
            builder.dipoles(self._doubles("dipoles", n, 3))
        if "quadrupoles" in self.given:
            builder.quadrupoles(self._doubles("quadrupoles", n, 6))
        if "frames" in self.given or "frame_atoms" in self.given:
            self._set_frames(builder, n)
        if "polarizabilities" in self.given:
            builder.polarizabilities(self._doubles("polarizabilities", n), self._doubles("thole", n))
        if "direct_thole" in self.given:
            builder.directDamping(self._doubles("direct_thole", n))
        if "groups" in self.given:
            builder.groups(self._longs("groups", n))
        self._set_scaled_pairs(builder)
        self.terms.add_to(builder)
        return builder.build()

    def _set_frames(self, builder: Any, n: int) -> None:
        kind = java("solver.LocalFrame")
        meanings = list(kind.values())
        kinds = [meanings[LocalFrame(code)] for code in np.array(self._longs("frames", n)).tolist()]
        builder.frames(jpype.JArray(kind)(kinds), self._longs("frame_atoms", n, 3))

    def _set_scaled_pairs(self, builder: Any) -> None:
        builder.bonds(self._longs("bonds", ANY, 2))
        if self.preset is not None:
            builder.scales(constant("ScalePreset", self.preset, "the preset of scales"))
        # Naming the defaults keeps Java from logging what ForceField has already warned of.
        defaults = {"permanent": np.array([0, 0, 1, 1])} if self.lack_scales() else {}
        for family, factors in {**defaults, **self.scales}.items():
            scaling = constant("Scaling", family, "a family of scales")
            builder.scales(scaling, doubles(f"the {family} scales", factors, 4))
        ends = self._longs("pairs", ANY, 2)
        table = np.asarray(self.given.get("pair_scales", ()))
        columns = list(table.T) if table.shape[1:] == (4,) else [table]
        builder.scaledPairs(ends, *(doubles("pair_scales", column, len(ends) // 2) for column in columns))

    def _doubles(self, name: str, *shape: int) -> Any:
        return doubles(name, self.given.get(name, ()), *shape)

    def _longs(self, name: str, *shape: int) -> Any:
        return longs(name, self.given.get(name, ()), *shape)
