"""Checks the caller's arrays and copies them to Java, and copies results back."""

from __future__ import annotations

import ctypes
import functools
from typing import Any

import jpype
import jpype.nio
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._calls import java
from ._units import LENGTH, NUMBER, Dimension, plain

Floats = NDArray[np.float64]

ANY = -1
"""In a shape: any number of rows."""

_PIECE = 1 << 27
"""The most values that are copied at once, because a Java buffer holds less than 2 GB."""


@functools.lru_cache(maxsize=16)
def _view(address: int, count: int) -> Any:
    """A Java buffer over a NumPy array's memory. Copying through it is much faster than JPype's conversion."""
    memory = (ctypes.c_char * (8 * count)).from_address(address)
    order = jpype.JClass("java.nio.ByteOrder").nativeOrder()
    return jpype.nio.convertToDirectBuffer(memory).order(order).asDoubleBuffer()


def _copy(method: str, array: Floats, other: Any) -> None:
    """Copies a contiguous NumPy array to ("get") or from ("put") a Java array of the same length."""
    address = array.ctypes.data if array.size else 0
    for start in range(0, array.size, _PIECE):
        count = min(_PIECE, array.size - start)
        getattr(_view(address + 8 * start, count), method)(0, other, start, count)


def _checked(name: str, values: ArrayLike, shape: tuple[int, ...], kinds: str, unit: Dimension) -> NDArray[Any]:
    array = np.asarray(plain(name, values, unit))
    if array.shape == (0,) and shape[0] in (0, ANY):
        return array.reshape(0, *shape[1:])
    if array.dtype.kind not in kinds:
        raise ValueError(f"{name} must be {'real numbers' if 'f' in kinds else 'integers'}, not {array.dtype}")
    if array.ndim != len(shape) or any(wanted not in (ANY, found) for wanted, found in zip(shape, array.shape)):
        wanted = str(shape).replace(str(ANY), "n")
        raise ValueError(f"the shape of {name} is {array.shape}, not {wanted}")
    return array


def doubles(
    name: str, values: ArrayLike, *shape: int, unit: Dimension = NUMBER, kept: dict[str, Any] | None = None
) -> Any:
    """A flat Java copy of an array that must have this shape.

    kept holds the Java arrays of earlier calls by name, to be overwritten instead of allocated again.
    """
    array = np.ascontiguousarray(_checked(name, values, shape, "fiu", unit), np.float64)
    kept = {} if kept is None else kept
    if name not in kept or len(kept[name]) != array.size:
        kept[name] = jpype.JDouble[array.size]
    _copy("get", array, kept[name])
    return kept[name]


def longs(name: str, values: ArrayLike, *shape: int) -> Any:
    """A flat Java copy of an array of integers that must have this shape."""
    array = np.ascontiguousarray(_checked(name, values, shape, "iu", NUMBER), np.int64).ravel()
    return jpype.JArray.of(array, jpype.JLong) if array.size else jpype.JLong[0]


def floats(values: Any, *row: int) -> Floats:
    """A NumPy copy of a Java array, in rows of this shape."""
    array = np.empty(len(values))
    _copy("put", array, values)
    return array.reshape(-1, *row)


def box(vectors: ArrayLike | None) -> Any:
    """Java's Box for three vectors in rows, three lengths, two vectors for a slab, or None for open space."""
    if vectors is None:
        return java("solver.Box").open()
    array = np.asarray(plain("box", vectors, LENGTH))
    if array.shape == (2, 3):
        return java("solver.Box").slab(doubles("box", array, 2, 3))
    return java("solver.Box").of(doubles("box", np.diag(array) if array.shape == (3,) else array, 3, 3))
