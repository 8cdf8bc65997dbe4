"""The electrostatic parameters of a system."""

from __future__ import annotations

import enum
from collections.abc import Mapping
from typing import Any

import jpype
import numpy as np
from numpy.typing import ArrayLike

from ._arrays import ANY, doubles, longs
from ._jvm import calling, java


class LocalFrame(enum.IntEnum):
    """How an atom's axes follow from its Z, X and Y atoms, as in AMOEBA."""

    NONE = 0
    Z_ONLY = 1
    Z_THEN_X = 2
    BISECTOR = 3
    Z_BISECT = 4
    THREE_FOLD = 5


def constant(kind: str, name: str) -> Any:
    """The constant of one of Java's enums that has this name in lower case."""
    choices = {str(value.name()).lower(): value for value in java("solver." + kind).values()}
    if name not in choices:
        raise ValueError(f"{kind.lower()} is {name!r}, not one of {', '.join(choices)}")
    return choices[name]


class ForceField:
    """A force field from arrays, which are copied. ankh.read gives one from a file.

    Args:
        charges: (n,) in e.
        dipoles: (n, 3) in the local frames, in e·Å.
        quadrupoles: (n, 6), xx yy zz xy xz yz of a third of Buckingham's quadrupole, in e·Å².
        frames: (n,) of LocalFrame.
        frame_atoms: (n, 3), each atom's Z, X and Y atoms, or -1.
        bonds: (m, 2), from which the scaled pairs follow.
        scales: four factors for any of "permanent", "polar", "polar_intra", "direct" and "mutual".
        pairs: (k, 2), pairs with scales of their own.
        pair_scales: (k,) on their permanent energy, or (k, 4): permanent, d, p and mutual.
        polarizabilities: (n,) in Å³.
        thole: (n,) damping factors, needed with the polarizabilities.
        direct_thole: (n,) damping factors of permanent fields, if they have their own.
        groups: (n,) labels. Bonded atoms with one label are a polarization group.
        indices: (n,), if this MPI rank describes only these atoms. A mistake is then raised on every rank, by the
            solver.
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
        scales: Mapping[str, ArrayLike] | None = None,
        pairs: ArrayLike = (),
        pair_scales: ArrayLike = (),
        polarizabilities: ArrayLike | None = None,
        thole: ArrayLike = (),
        direct_thole: ArrayLike | None = None,
        groups: ArrayLike | None = None,
        indices: ArrayLike | None = None,
    ) -> None:
        self._whole = indices is None
        self._built: Any = None
        try:
            with calling():
                values = doubles("charges", charges, ANY)
                n = len(values)
                builder = java("solver.ForceField").builder(n if indices is None else longs("indices", indices, n))
                builder.charges(values)
                if dipoles is not None:
                    builder.dipoles(doubles("dipoles", dipoles, n, 3))
                if quadrupoles is not None:
                    builder.quadrupoles(doubles("quadrupoles", quadrupoles, n, 6))
                if frames is not None or frame_atoms is not None:
                    _set_frames(
                        builder, n, () if frames is None else frames, () if frame_atoms is None else frame_atoms
                    )
                _add_pairs(builder, bonds, scales or {}, pairs, pair_scales)
                if polarizabilities is not None:
                    alphas = doubles("polarizabilities", polarizabilities, n)
                    builder.polarizabilities(alphas, doubles("thole", thole, n))
                if direct_thole is not None:
                    builder.directDamping(doubles("direct_thole", direct_thole, n))
                if groups is not None:
                    builder.groups(longs("groups", groups, n))
                self._built = builder.build()
        except (ValueError, RuntimeError) as problem:
            if self._whole:
                raise
            self._built = problem

    @classmethod
    def _of(cls, built: Any) -> ForceField:
        field = cls.__new__(cls)
        field._whole = True
        field._built = built
        return field

    def _java(self) -> Any:
        if isinstance(self._built, Exception):
            raise self._built
        return self._built

    def __len__(self) -> int:
        """The number of atoms that it describes."""
        with calling():
            return int(self._java().atoms())

    def __deepcopy__(self, memo: object) -> ForceField:
        return self


def _set_frames(builder: Any, n: int, frames: ArrayLike, frame_atoms: ArrayLike) -> None:
    kind = java("solver.LocalFrame")
    meanings = list(kind.values())
    kinds = [meanings[LocalFrame(code)] for code in np.array(longs("frames", frames, n)).tolist()]
    builder.frames(jpype.JArray(kind)(kinds), longs("frame_atoms", frame_atoms, n, 3))


def _add_pairs(
    builder: Any, bonds: ArrayLike, scales: Mapping[str, ArrayLike], pairs: ArrayLike, pair_scales: ArrayLike
) -> None:
    builder.bonds(longs("bonds", bonds, ANY, 2))
    for family, factors in scales.items():
        builder.scales(constant("Scaling", family), doubles(f"the {family} scales", factors, 4))
    ends = longs("pairs", pairs, ANY, 2)
    table = np.asarray(pair_scales)
    columns = list(table.T) if table.shape[1:] == (4,) else [table]
    builder.scaledPairs(ends, *(doubles("pair_scales", column, len(ends) // 2) for column in columns))
