"""ANKH: electrostatics for molecular dynamics, in kcal/mol, Å and e.

Bad input is a ValueError. A computation that fails, a closed solver and a missing JVM are a RuntimeError.
"""

from ._files import System, frames, read
from ._force_field import ForceField, LocalFrame
from ._maps import PotentialMap
from ._solvers import ForceFieldResult, ForceFieldSolver, Result, Solver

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
