"""ANKH computes the nonbonded energy and forces of a molecular system, for analysis or as part of a simulation.

Get a `ForceField` from `read`, from `frames` or from arrays, and evaluate it with a `ForceFieldSolver`. `Solver` sums
bare charges and multipoles, without bonds or polarization. `ankh.ase` has a calculator for ASE.

Units are kcal/mol, Å and e. An OpenMM Quantity is converted, and any other object that carries a unit is refused.
Results are plain NumPy arrays.

Bad input raises ValueError. A computation that fails, a closed solver and a missing Java raise RuntimeError. ANKH logs
under the name "ankh": the logger "ankh.plans" says, at the level INFO, why each plan was made.
"""

import importlib
from types import ModuleType

from ._files import System, frames, read
from ._force_field import ForceField, LocalFrame
from ._force_field_solver import ForceFieldSolver
from ._maps import PotentialMap
from ._results import ForceFieldResult, Result
from ._site_solver import Solver

__all__ = [
    "ForceField",
    "ForceFieldResult",
    "ForceFieldSolver",
    "LocalFrame",
    "PotentialMap",
    "Result",
    "Solver",
    "System",
    "frames",
    "read",
]


def __getattr__(name: str) -> ModuleType:
    """Imports the adapters at their first use, because each needs a package that ANKH does not."""
    if name in ("ase", "openmm"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
