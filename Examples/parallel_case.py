"""Laminar flow around a sphere on three ranks, none of which ever holds the whole mesh.
Run with pvpython, it starts itself under pvbatch to write the case, and then solves that."""
import pathlib
import re
import shutil
import sys
from typing import Any

from paraview import simple

import _foam

RANKS = 3
MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-np", str(RANKS)]
SEAMS = '"procBoundary.*" { type processor; }'
FILES = {
    **_foam.laminar_flow(viscosity=0.05, steps=80, force_on="ball"),
    "0/U": f"""dimensions [0 1 -1 0 0 0 0]; internalField uniform (1 0 0);
        boundaryField {{ ".*" {{ type slip; }} ball {{ type noSlip; }} xmax {{ type zeroGradient; }}
                         xmin {{ type fixedValue; value uniform (1 0 0); }} {SEAMS} }}""",
    "0/p": f"""dimensions [0 2 -2 0 0 0 0]; internalField uniform 0;
        boundaryField {{ ".*" {{ type zeroGradient; }}
                         xmax {{ type fixedValue; value uniform 0; }} {SEAMS} }}""",
}


def mesh() -> Any:
    return simple.CutCellMesher(
        Input=[simple.FunctionalScene(Text="material ball = sphere(0,0,0, 0.5)")], Region="Outside",
        Bounds=(-4, 8, -4, 4, -4, 4), BaseCellSize=1, BoundaryLevel=4, Layers=2)


def figures(case: str, start: list[str], option: list[str]) -> tuple[int, float]:
    """Checks and solves a case, and returns its cells and its drag."""
    log = _foam.run(case, *start, "checkMesh", *option)
    if "Mesh OK" not in log:
        raise RuntimeError(log)
    return (int(re.findall(r"\n +cells: +(\d+)", log)[0]),
            _foam.last_force(_foam.run(case, *start, "simpleFoam", *option)))


if sys.argv[1:]:
    simple.SaveData(sys.argv[1], mesh(), CaseType="Decomposed")
else:
    _foam.write_case("whole", mesh(), FILES)
    shutil.rmtree("parts", ignore_errors=True)
    shutil.copytree("whole", "parts", ignore=shutil.ignore_patterns("polyMesh"))
    _foam.run("parts", *MPIRUN, "pvbatch", str(pathlib.Path(__file__).resolve()), "case.foam")
    for rank in range(RANKS):
        shutil.copytree("parts/0", f"parts/processor{rank}/0")
    whole, parts = figures("whole", [], []), figures("parts", MPIRUN, ["-parallel"])
    print("Whole: {} cells, drag {:.5f}. In parts: {} cells, drag {:.5f}.".format(*whole, *parts))
    if whole[0] != parts[0] or abs(parts[1] / whole[1] - 1) > 1e-3:
        raise RuntimeError("The two cases differ.")
