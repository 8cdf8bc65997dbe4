"""What the wheel, the archive and the installed C library hold."""

import base64
import csv
import hashlib
import json
import re
import zipfile

import pytest
from tools import C, EXAMPLES, INSTALLED, PREFIX, ROOT, WATER, need, run

WHEEL = next((ROOT / "target").glob("ankh-*.whl"))
MPJ_PARTS = (
    "mpj mpi mpiExp mpjbuf mpjdev xdev smpdev niodev mxdev hybdev nativedev starter daemon daemonmanager "
    "runtimecommon loader1 loader2".split()
)


def test_record_lists_every_file_of_the_wheel():
    with zipfile.ZipFile(WHEEL) as wheel:
        record = next(name for name in wheel.namelist() if name.endswith(".dist-info/RECORD"))
        listed = {name: (digest, size) for name, digest, size in csv.reader(wheel.read(record).decode().splitlines())}
        assert sorted(listed) == sorted(wheel.namelist()) and "ankh/py.typed" in listed
        for name in set(listed) - {record}:
            digits = base64.urlsafe_b64encode(hashlib.sha256(wheel.read(name)).digest()).decode().rstrip("=")
            assert listed[name] == ("sha256=" + digits, str(len(wheel.read(name))))


@pytest.mark.parametrize("package", ["wheel", "archive", "libankh"])
def test_every_bundled_jar_has_its_licence(package):
    if package == "libankh":
        need(*C)
    site = next(INSTALLED.glob("venv/lib/python*/site-packages"))
    top = {"wheel": site, "archive": EXAMPLES.parent, "libankh": PREFIX}[package]
    index = next(top.rglob("THIRD-PARTY.txt"))
    rows = [re.split(r"\s{2,}", line) for line in index.read_text().splitlines()]
    rows = [row for row in rows if len(row) == 3]
    jars = {re.sub(r"-[\d.]+$", "", jar.stem) for jar in top.rglob("*.jar")} - {"ankh"}
    assert len(jars) > 10
    for jar in jars:
        name = "MPJ Express" if jar in MPJ_PARTS else re.sub(r"(?<=^commons-numbers).*", "", jar)
        texts = [index.parent / text for library, _, text in rows if name in library]
        assert texts, f"{jar} is not in {index}"
        files = list(texts[0].iterdir()) if texts[0].is_dir() else texts[:1]
        assert any(re.search("(?i)redistribution|permission is hereby", file.read_text()) for file in files), jar


def test_command_runs_on_two_ranks_and_keeps_its_exit_status(water_result):
    command = INSTALLED / "venv/bin/ankh"
    result = json.loads(run(command, "energy", WATER, "--json", "--ranks", 2).stdout)
    assert result["energy"]["total"] == pytest.approx(water_result["energy"]["total"], rel=2e-5)
    assert "absent.xyz" in run(command, "energy", "absent.xyz", status=2).stderr
