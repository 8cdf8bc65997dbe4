"""Opens input files, and keeps a copy of them from which a pickled force field can be read again."""

from __future__ import annotations

import bz2
import contextlib
import dataclasses
import gzip
import os
import re
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Union

import jpype

from ._calls import java

FileName = Union[str, "os.PathLike[str]"]

_MOST_BYTES = 64 << 20
_MOST_TRAJECTORY_BYTES = 1 << 20
_TINKER_KEY = re.compile(r"(?i)\.(key|properties)(\.gz|\.bz2)?(_\d+)?$")


def path(name: FileName | None) -> Any:
    """Java's Path, made absolute, because Java resolves a relative path against the directory in which it started."""
    return None if name is None else jpype.JClass("java.io.File")(os.path.join(os.getcwd(), name)).toPath()


def term_names(terms: str | Iterable[str]) -> tuple[str, ...]:
    """The argument terms, which may be a single name."""
    return (terms,) if isinstance(terms, str) else tuple(map(str, terms))


@dataclasses.dataclass(frozen=True)
class Input:
    """The arguments of ankh.read."""

    file: FileName
    key: FileName | None
    coordinates: FileName | None
    multipoles: FileName | None
    slab: bool
    replicate: tuple[int, ...]
    terms: tuple[str, ...]

    def open(self) -> Any:
        """Java's SystemFile, at its first frame."""
        reader = java("solver.SystemFile").reader(path(self.file)).key(path(self.key))
        reader.multipoles(path(self.multipoles)).coordinates(path(self.coordinates))
        for term in self.terms:
            reader.term(term)
        return reader.slab(bool(self.slab)).replicate(*self.replicate).open()


@dataclasses.dataclass(frozen=True)
class _SavedFile:
    """One input file: its bytes, or if it is large, the size and time by which a later change shows."""

    path: Path
    contents: bytes | None
    stamp: tuple[int, int] | None

    @staticmethod
    def of(file: Path, most_bytes: int) -> _SavedFile:
        stamp = _stamp(file)
        return _SavedFile(file, file.read_bytes() if stamp and stamp[0] <= most_bytes else None, stamp)

    def restore(self, folder: Path) -> Path:
        folder.mkdir()
        copy = folder / self.path.name
        if self.contents is not None:
            copy.write_bytes(self.contents)
        elif self.stamp is not None and self.stamp == _stamp(self.path):
            copy.symlink_to(self.path)
        else:
            raise ValueError(f"a pickled force field needs {self.path}, which has changed or is gone since it was read")
        return copy


def _stamp(file: Path) -> tuple[int, int] | None:
    """None for a pipe, which cannot be read twice."""
    return (file.stat().st_size, file.stat().st_mtime_ns) if file.is_file() else None


@dataclasses.dataclass(frozen=True)
class SavedInput:
    """What a force field from files pickles as: the files as they were read, and the frame that it belongs to."""

    arguments: Input
    named: tuple[tuple[str, _SavedFile], ...]
    """The files for the arguments file, key, coordinates and multipoles."""
    parameter_files: tuple[_SavedFile, ...]
    """Those of a Tinker key, in the order in which they apply."""
    frame: int = 0

    @staticmethod
    def of(arguments: Input, opened: Any) -> SavedInput:
        """Copies the files of a SystemFile that is at its first frame."""
        given = {role: getattr(arguments, role) for role in ("file", "coordinates", "multipoles")}
        named = {role: Path(name).absolute() for role, name in given.items() if name is not None}
        others = [file for file in dict.fromkeys(Path(str(f)) for f in opened.files()) if file not in named.values()]
        if others:
            chosen = None if arguments.key is None else Path(arguments.key).absolute()
            named["key"] = next((f for f in others if f == chosen or _TINKER_KEY.search(f.name)), others[0])
            others.remove(named["key"])
        trajectory = ("coordinates" if "coordinates" in named else "file") if opened.hasNext() else None
        limits = {trajectory: _MOST_TRAJECTORY_BYTES}
        return SavedInput(
            dataclasses.replace(arguments, file="", key=None, coordinates=None, multipoles=None),
            tuple((role, _SavedFile.of(file, limits.get(role, _MOST_BYTES))) for role, file in named.items()),
            tuple(_SavedFile.of(file, _MOST_BYTES) for file in others),
        )

    def build(self) -> Any:
        """Reads Java's ForceField from the copies."""
        with tempfile.TemporaryDirectory(prefix="ankh-") as name:
            files: dict[str, Any] = {role: saved.restore(Path(name, role)) for role, saved in self.named}
            if "key" in files:
                copies = [saved.restore(Path(name, str(n))) for n, saved in enumerate(self.parameter_files)]
                files["key"] = _key_for_copies(files["key"], copies, Path(name, "copy.key"))
            with contextlib.closing(dataclasses.replace(self.arguments, **files).open()) as opened:
                for _ in range(self.frame):
                    opened.next()
                return opened.forceField()


def _key_for_copies(key: Path, parameter_files: list[Path], new_key: Path) -> Path:
    """Writes a Tinker key that names the copies of its parameter files instead of the originals."""
    text = key.read_bytes()
    text = gzip.decompress(text) if text[:2] == b"\x1f\x8b" else bz2.decompress(text) if text[:3] == b"BZh" else text
    lines = [b'parameters "%s"' % bytes(file) for file in parameter_files]
    lines += [line for line in text.removeprefix(b"\xef\xbb\xbf").splitlines() if not _names_parameters(line)]
    new_key.write_bytes(b"\n".join(lines) + b"\n")
    return new_key


def _names_parameters(line: bytes) -> bool:
    return line.lower().split()[:1] in ([b"parameters"], [b"parameter"])
