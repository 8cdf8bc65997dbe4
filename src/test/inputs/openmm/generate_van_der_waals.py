"""Has OpenMM compute the van der Waals term of the Systems that generate.py wrote, and of variants of them.

Run it in this folder, with OpenMM 8. Each line of van-der-waals.expected has a System, the edits of its text as OLD>NEW,
the energy, and the forces on the first four atoms, in kcal/mol and Angstrom. AmoebaVdwLambda is 0.6.
"""

import gzip
import re
from pathlib import Path

import openmm as mm
from openmm import unit

SWITCH = 'useSwitchingFunction="0">useSwitchingFunction="1";switchingDistance="-1">switchingDistance=".6"'
WINDOW = 'isAlchemical="0" ivIndex="0">isAlchemical="1" ivIndex="0";alchemicalMethod="0">alchemicalMethod='
CASES = [
    ("amber", ""),
    ("amber", 'dispersionCorrection="1">dispersionCorrection="0"'),
    ("amber", SWITCH),
    ("window", ""),
    ("window", 'eps="0" parameter="coupling">eps=".2" parameter="coupling";q=".1" sig="0">q=".1" sig=".02"'),
    ("window", 'q=".02" sig="0">q=".02" sig="-.05"'),
    ("charmm", ""),
    ("charmm", f'useLongRangeCorrection="0">useLongRangeCorrection="1";{SWITCH}'),
    ("amoeba", ""),
    ("amoeba", f'{WINDOW}"1"'),
    ("amoeba-open", ""),
    ("amoeba-open", f'{WINDOW}"2"'),
    ("amoeba-open", 'CUBIC-MEAN>GEOMETRIC;"HHG">"W-H"'),
    ("amoeba-open", 'CUBIC-MEAN>ARITHMETIC;"HHG">"HARMONIC";potentialFunction="0">potentialFunction="1"'),
]


def text(name):
    return gzip.decompress(Path(f"{name}.xml.gz").read_bytes()).decode()


def evaluate(name, edits):
    xml = text(name)
    for old, new in (edit.split(">") for edit in edits.split(";") if edit):
        assert old in xml, old
        xml = xml.replace(old, new)
    system = mm.XmlSerializer.deserialize(re.sub(r' q="[^"]*"', ' q="0"', xml))
    for force in system.getForces():
        named = force.getName() in ("NonbondedForce", "AmoebaVdwForce", "LennardJones", "LennardJones14")
        force.setForceGroup(int(named))
    context = mm.Context(system, mm.VerletIntegrator(0.001), mm.Platform.getPlatformByName("Reference"))
    context.setPositions(mm.XmlSerializer.deserialize(text("state")).getPositions())
    for parameter, value in ("coupling", 0.25), ("AmoebaVdwLambda", 0.6):
        if parameter in context.getParameters():
            context.setParameter(parameter, value)
    state = context.getState(getEnergy=True, getForces=True, groups={1})
    forces = state.getForces(asNumpy=True).value_in_unit(unit.kilocalorie_per_mole / unit.angstrom)[:4].ravel()
    energy = state.getPotentialEnergy().value_in_unit(unit.kilocalorie_per_mole)
    return f"{name} | {edits} | {energy:.8f} | {' '.join(f'{value:.8f}' for value in forces)}"


if __name__ == "__main__":
    Path("van-der-waals.expected").write_text("".join(evaluate(*case) + "\n" for case in CASES))
