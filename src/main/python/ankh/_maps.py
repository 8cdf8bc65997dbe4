"""The potential on a grid."""

from __future__ import annotations

from typing import Any

import jpype

from ._arrays import Floats, floats
from ._files import FileName, path
from ._jvm import calling


class PotentialMap:
    """values[i, j, k] is the potential at origin + (i, j, k) @ steps, in kcal/mol/e. Only rank 0 has values."""

    def __init__(self, java_map: Any) -> None:
        self._java = java_map
        values = floats(java_map.values())
        self.values: Floats = values.reshape(list(java_map.counts()) if values.size else (0, 0, 0))
        self.origin: Floats = floats(java_map.origin())
        self.steps: Floats = floats(java_map.steps(), 3)

    def write(self, file: FileName) -> None:
        """Writes the values as they are now: as a cube, or for a rectangular grid as OpenDX, by the extension."""
        with calling():
            if self.values.size:
                self._java.values()[:] = self.values.ravel()
            try:
                self._java.write(path(file))
            except jpype.JClass("java.io.IOException") as problem:
                raise OSError(f"cannot write {file}: {problem.getClass().getSimpleName()}") from None
