"""The potential on a grid."""

from __future__ import annotations

from typing import Any

import jpype

from ._arrays import Floats, floats
from ._calls import calling
from ._sources import FileName, path


class PotentialMap:
    """The electrostatic potential on a grid, as `ForceFieldSolver.potential_map` gives it.

    Attributes:
        values: values[i, j, k] is the potential at origin + (i, j, k) @ steps, in kcal/mol/e. Under MPI only rank 0
            has values.
        origin: (3,) the position of the first point, in Å.
        steps: (3, 3) the grid's three step vectors in rows, in Å.
    """

    def __init__(self, java_map: Any) -> None:
        self._java = java_map
        values = floats(java_map.values())
        self.values: Floats = values.reshape(list(java_map.counts()) if values.size else (0, 0, 0))
        self.origin: Floats = floats(java_map.origin())
        self.steps: Floats = floats(java_map.steps(), 3)

    def write(self, file: FileName) -> None:
        """Writes the map, with any changes that were made to its values.

        Args:
            file: ends in .cube for a Gaussian cube, or in .dx for OpenDX, which needs a rectangular grid.

        Raises:
            OSError: if the file cannot be written.
        """
        with calling():
            if self.values.size:
                self._java.values()[:] = self.values.ravel()
            try:
                self._java.write(path(file))
            except jpype.JClass("java.io.IOException") as problem:
                raise OSError(f"cannot write {file}: {problem.getClass().getSimpleName()}") from None
