"""Converts OpenMM's quantities to ANKH's units, and refuses other objects that carry a unit.

NumPy would drop the unit without a word, and nanometres would be read as Å.
"""

from __future__ import annotations

import functools
import sys
from typing import Any, NamedTuple

import numpy as np


class Dimension(NamedTuple):
    """The powers of Å, e and kcal/mol in a unit."""

    length: int = 0
    charge: int = 0
    energy: int = 0


NUMBER = Dimension()
LENGTH = Dimension(length=1)
VOLUME = Dimension(length=3)
CHARGE = Dimension(charge=1)
DIPOLE = Dimension(length=1, charge=1)
QUADRUPOLE = Dimension(length=2, charge=1)
ENERGY = Dimension(energy=1)
FORCE = Dimension(length=-1, energy=1)
COULOMB_CONSTANT = Dimension(length=1, charge=-2, energy=1)

_UNIT_ATTRIBUTES = ("unit", "units", "dimensionality")
"""By these the arrays of Pint, Astropy, unyt, quantities and scipp are known."""
_BARE_TYPES = frozenset((float, int, bool, str, type(None), np.ndarray, np.float64, np.int64))


def plain(name: str, values: Any, dimension: Dimension | None = NUMBER) -> Any:
    """The values without units, in Å, e and kcal/mol. Lists are searched to any depth.

    Args:
        name: what errors call the values.
        values: a number, an array or nested lists.
        dimension: what the values must measure, or None if they may measure anything.
    """
    if type(values) in _BARE_TYPES:
        return values
    if hasattr(values, "value_in_unit"):
        return plain(name, _converted(name, values, dimension))
    if any(getattr(values, attribute, None) is not None for attribute in _UNIT_ATTRIBUTES):
        kind = f"{type(values).__module__.split('.')[0]}'s {type(values).__name__}"
        raise ValueError(f"{name} has units that ANKH cannot convert ({kind}): pass plain numbers in Å, e and kcal/mol")
    if isinstance(values, (list, tuple)) and not _BARE_TYPES.issuperset(map(type, values)):
        return [plain(name, value, dimension) for value in values]
    return values


def _converted(name: str, quantity: Any, dimension: Dimension | None) -> Any:
    """ParmEd has a copy of OpenMM's unit package, so the package is found from the quantity's own class."""
    owner = next(kind for kind in type(quantity).__mro__ if "value_in_unit" in vars(kind))
    package = sys.modules.get(owner.__module__.rpartition(".")[0])
    if package is None or not hasattr(package, "kilocalorie_per_mole"):
        raise ValueError(f"{name} has units that ANKH cannot convert: pass plain numbers in Å, e and kcal/mol")
    if dimension is None:
        powers = {base.name: int(power) for base, power in quantity.unit.iter_base_dimensions()}
        energy = powers.get("mass", 0)  # an energy is mass × length² / time²
        dimension = Dimension(powers.get("length", 0) - 2 * energy, powers.get("charge", 0), energy)
    unit = _unit(package, dimension)
    if not quantity.unit.is_compatible(unit):
        raise ValueError(f"the unit of {name} is {quantity.unit}, which cannot be converted to {unit}")
    return quantity.value_in_unit(unit)


@functools.lru_cache(maxsize=None)
def _unit(package: Any, dimension: Dimension) -> Any:
    unit = package.dimensionless
    for base, power in zip((package.angstrom, package.elementary_charge, package.kilocalorie_per_mole), dimension):
        unit = unit * base**power if power else unit
    return unit
