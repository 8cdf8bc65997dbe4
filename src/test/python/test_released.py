"""The released names, signatures and binary layouts of C, Fortran and Python. Nothing here is ever taken out.

test_c.py also runs a program that was compiled against the frozen copy of ankh.h.
"""

import dataclasses
import importlib
import inspect
import re
from pathlib import Path

from tools import C, MPI, PREFIX, PYTHON, RELEASED, compiled, need, run

HEADER = re.sub(r"(?s)/\*.*?\*/", "", (RELEASED / "ankh.h").read_text())
PROTOTYPES = re.findall(r"(?m)^(?:int |const char \*)ankh_\w+\(.*\);", HEADER)


def test_c_structs_constants_and_prototypes_are_those_of_the_released_header():
    need(*C, *MPI)
    values = re.findall(r"\bANKH_(?!H\b)\w+", HEADER) + ["sizeof(ankh_plan)"]
    for body, struct in re.findall(r"(?s)typedef struct \{(.*?)\} (\w+);", HEADER):
        values.append(f"sizeof({struct})")
        for member in re.findall(r"(\w+)(?:\[\d+\])?[,;]", body):
            values += [f"offsetof({struct}, {member})", f"sizeof((({struct} *)0)->{member})"]
    assert len(values) > 140 and len(PROTOTYPES) == 11
    lines = ["#include <mpi.h>", "#include <stddef.h>", "#include <stdio.h>", "#include <ankh.h>", *PROTOTYPES]
    lines += ["int main(void) {", *(f'printf("{value} %d\\n", (int){value});' for value in values), "}\n"]
    source = Path("layout.c").resolve()
    source.write_text("\n".join(lines))
    assert run(compiled("mpicc", source)).stdout == run(compiled("mpicc", source, released=True)).stdout


def test_library_exports_what_released_c_and_fortran_programs_link_to():
    need(*C, *MPI)
    exported = run("nm", "--dynamic", "--defined-only", next(PREFIX.glob("lib*/libankh.so.1"))).stdout.split()
    functions = {re.findall(r"ankh_\w+", prototype)[0] for prototype in PROTOTYPES}
    assert functions | {"ankh_fortran_make_plan", "ankh_fortran_refuse"} <= set(exported)


def test_fortran_names_and_the_order_of_arguments_remain():
    need(*C, "gfortran")
    assert run(compiled("gfortran", RELEASED / "names.f90")).stdout.split() == list("01234501234123012345")


def test_python_names_and_signatures_remain():
    need(*PYTHON, "python3-ase")
    lines = [line for line in (RELEASED / "python.txt").read_text().splitlines() if not line.startswith("#")]
    assert len(lines) > 30
    for line in lines:
        name, bracket, parameters = line.partition("(")
        module, *path = name.split(":")[0], *name.split(":")[1].split(".")
        found = importlib.import_module(module)
        for part in path:
            found = getattr(found, part)
        if bracket:
            expect_compatible(name, eval(f"lambda {parameters[:-1]}: 0"), found)


def expect_compatible(name, released, present):
    """Every call that the released signature took binds its arguments as before."""
    old, new = (inspect.signature(function).parameters for function in (released, present))
    for place, parameter in enumerate(old.values()):
        assert new[parameter.name].kind == parameter.kind, (name, parameter)
        if parameter.kind == parameter.POSITIONAL_OR_KEYWORD:
            assert list(new)[place] == parameter.name, (name, parameter)
        if parameter.default is not parameter.empty:
            default = new[parameter.name].default
            assert default == parameter.default or dataclasses.is_dataclass(present), (name, parameter)
    assert all(new[added].default is not new[added].empty for added in set(new) - set(old)), name
