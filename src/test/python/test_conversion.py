"""The manual's scripts that convert Amber's, GROMACS's and CHARMM's topologies, against sander's energy."""

import gzip
import json
import re
import sys
from pathlib import Path

import pytest
from tools import INSTALLED, ROOT, need, run

need("python3-simtk")
INPUTS = ROOT / "src/test/inputs/conversion"
SCRIPTS = re.findall(r"```python\n(.*?)```", (ROOT / "docs/reference/input.md").read_text(), re.DOTALL)


@pytest.mark.parametrize("topology, coordinates", [("prmtop", "rst7"), ("top", "fine.gro"), ("psf", "rst7")])
def test_a_converted_topology_has_sanders_energy(topology, coordinates):
    for packed in INPUTS.glob("*.gz"):
        Path(packed.stem).write_bytes(gzip.decompress(packed.read_bytes()))
    (script,) = (script for script in SCRIPTS if f'"peptide.{topology}"' in script)
    run(sys.executable, "-c", script)
    options = ["--coordinates", f"peptide.{coordinates}", "--json", "--tolerance", "1e-7"]
    result = json.loads(run(INSTALLED / "venv/bin/ankh", "energy", "system.xml", *options).stdout)
    # A .gro file gives the box to 1e-4 Å, and sander prints four decimals.
    assert result["energy"]["total"] == pytest.approx(float((INPUTS / "sander.expected").read_text()), abs=2e-3)
