"""snappyHexMesh as a peer: castellate and snap, with the cell sizes that Kerf is given."""
import math
import os
import pathlib
import re
import shutil
import subprocess
import sys
import time
from typing import Mapping, NamedTuple, Sequence

from _mesher import packaged

sys.path.append(str(pathlib.Path(__file__).resolve().parents[2] / "Examples/tutorials"))
from _tutorial import copy_case, rewrite  # noqa: E402

HEADER = "FoamFile { version 2.0; format ascii; class dictionary; object %s; }\n"

# Settings beyond the sizes are the usual ones of OpenFOAM's tutorials, except that one cell lies
# between levels, as in Kerf.
SNAPPY = """
castellatedMesh true; snap true; addLayers false; mergeTolerance 1e-6;
geometry { part.stl { type triSurfaceMesh; name part; } }
castellatedMeshControls {
  maxLocalCells 50000000; maxGlobalCells 50000000; minRefinementCells 0; maxLoadUnbalance 0.1;
  nCellsBetweenLevels 1; features (); refinementRegions {} resolveFeatureAngle 30;
  refinementSurfaces { part { level (%(level)d %(level)d); } }
  locationInMesh (%(inside)s); allowFreeStandingZoneFaces true;
}
snapControls { nSmoothPatch 3; tolerance 2.0; nSolveIter 30; nRelaxIter 5; }
addLayersControls {}
meshQualityControls {
  #includeEtc "caseDicts/meshQualityDict"
  nSmoothScale 4; errorReduction 0.75;
}
"""


class Run(NamedTuple):
    cells: int
    meshing: float  # The seconds of snappyHexMesh alone.
    whole: float  # With the tools that prepare for it. The parts are not joined afterwards.


def without_mpi() -> dict[str, str]:
    """The environment, but for what would make a child take itself for one of our ranks."""
    return {name: value for name, value in os.environ.items()
            if not name.startswith(("OMPI_", "PMIX_"))}


def foam(case: pathlib.Path, *command: str) -> str:
    environment = {"WM_PROJECT_DIR": "/usr/share/openfoam", **without_mpi()}
    return subprocess.run(command, cwd=case, env=environment, check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def verdict_on(case: pathlib.Path) -> tuple[bool, float, float]:
    """Whether checkMesh passes a mesh and its face tetrahedra; the worst angle and skewness."""
    log = foam(case, "checkMesh")
    passes = "Mesh OK" in log and "Face tets OK" in foam(case, "checkMesh", "-allGeometry",
                                                         "-noTopology")
    angle, skewness = (float(re.findall(label + r" ([\d.e-]*\d)", log)[0])
                       for label in ("non-orthogonality Max:", "Max skewness ="))
    return passes, angle, skewness


def background(bounds: Sequence[float], size: float) -> str:
    """A blockMeshDict of cubes around `bounds`, with a cell to spare on each side."""
    counts = [math.ceil((bounds[2 * k + 1] - bounds[2 * k]) / size - 1e-9) + 2 for k in range(3)]
    ends = [[(bounds[2 * k] + bounds[2 * k + 1] + side * counts[k] * size) / 2 for side in (-1, 1)]
            for k in range(3)]
    corners = " ".join(f"({ends[0][i]} {ends[1][j]} {ends[2][k]})"
                       for k in (0, 1) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1)))
    return (f"vertices ({corners});\nblocks (hex (0 1 2 3 4 5 6 7) "
            f"({counts[0]} {counts[1]} {counts[2]}) simpleGrading (1 1 1));\nboundary ();\n")


def run_snappy(stl: pathlib.Path, bounds: Sequence[float], inside: Sequence[float], level: int,
               ranks: int = 1) -> Run:
    """Meshes the inside of a part."""
    case = pathlib.Path(f"snappy-{level}-{ranks}")
    shutil.rmtree(case, ignore_errors=True)
    (case / "system").mkdir(parents=True)
    (case / "constant/triSurface").mkdir(parents=True)
    shutil.copy(stl, case / "constant/triSurface/part.stl")
    longest = max(bounds[2 * k + 1] - bounds[2 * k] for k in range(3))
    files = {
        "controlDict": "deltaT 1; writeInterval 1; writeFormat binary;",
        "fvSchemes": "gradSchemes {} divSchemes {} laplacianSchemes {}",
        "fvSolution": "",
        "blockMeshDict": background(bounds, longest / 16),
        "snappyHexMeshDict": SNAPPY % {"level": level, "inside": " ".join(map(str, inside))},
    }
    for name, text in files.items():
        (case / "system" / name).write_text(HEADER % name + text + "\n")
    return run_case(case, ranks, ["blockMesh"])


def bike_case(name: str, changes: Mapping[str, str]) -> pathlib.Path:
    """A copy of the motorBike tutorial, with changes to its snappyHexMeshDict."""
    copy_case("incompressible/simpleFoam/motorBike", name)
    shutil.copy(packaged("openfoam-examples", "geometry/motorBike.obj.gz"),
                f"{name}/constant/triSurface")
    rewrite(f"{name}/system/snappyHexMeshDict", changes)
    return pathlib.Path(name)


def run_case(case: pathlib.Path, ranks: int,
             tools: Sequence[str] = ("surfaceFeatureExtract", "blockMesh")) -> Run:
    """Runs the tools, and then snappyHexMesh."""
    (case / "system/decomposeParDict").write_text(
        HEADER % "decomposeParDict" +
        f"numberOfSubdomains {ranks}; method simple; coeffs {{ n ({ranks} 1 1); }}\n")
    rewrite(f"{case}/system/controlDict", {r"writeFormat\s+ascii": "writeFormat binary"})
    command = ["snappyHexMesh", "-overwrite"]
    if ranks > 1:
        tools = [*tools, "decomposePar"]
        command = ["mpirun", "--allow-run-as-root", "-np", str(ranks), *command, "-parallel"]
    start = time.perf_counter()
    for tool in tools:
        foam(case, tool)
    middle = time.perf_counter()
    log = foam(case, *command)
    end = time.perf_counter()
    return Run(int(re.findall(r"mesh : cells:(\d+)", log)[-1]), end - middle, end - start)
