"""OpenFOAM's motorBike tutorial, run to its end on Kerf's mesh with three layers and on
snappyHexMesh's own: the two drag coefficients. It takes about half an hour."""
import pathlib
import re
import shutil
import statistics
import sys

from paraview import simple

from _mesher import bike_settings, packaged, surface
from _snappy import foam, verdict_on

sys.path.append(str(pathlib.Path(__file__).resolve().parents[2] / "Examples/tutorials"))
from _tutorial import copy_case, rewrite, table  # noqa: E402

BIKE = packaged("openfoam-examples", "geometry/motorBike.obj.gz")
AVERAGED = 100  # Of the 500 steps, as the wake does not settle.


def mesh_with_kerf(case: pathlib.Path) -> None:
    mesh = simple.CutCellMesher(
        Input=[surface(BIKE)], KeepPoints=(3.0001, 3.0001, 0.43), Layers=3, CellsBetweenLevels=3,
        PatchRenames=table({"xmin": "inlet", "xmax": "outlet", "ym??": "frontAndBack",
                            "zmin": "lowerWall", "zmax": "upperWall"}),
        PatchTypes=table({"lowerWall": "wall"}), PatchGroups=table({"motorBike": "motorBikeGroup"}),
        **bike_settings(6) | {"RefinementLevel": 4})
    simple.SaveData(f"{case}/case.foam", mesh)
    simple.Delete(mesh)
    passes = verdict_on(case)[0]
    print("checkMesh", "passes" if passes else "FAILS", "Kerf's mesh.", flush=True)


def mesh_with_snappy(case: pathlib.Path) -> None:
    shutil.copy(BIKE, case / "constant/triSurface")
    for command in ["surfaceFeatureExtract"], ["blockMesh"], ["snappyHexMesh", "-overwrite"]:
        foam(case, *command)
    shutil.rmtree(case / "0", ignore_errors=True)


drags = []
for mesh_with in mesh_with_kerf, mesh_with_snappy:
    folder = pathlib.Path(mesh_with.__name__)
    copy_case("incompressible/simpleFoam/motorBike", str(folder))
    mesh_with(folder)
    shutil.copytree(folder / "0.orig", folder / "0")
    foam(folder, "potentialFoam", "-writephi")
    rewrite(f"{folder}/system/controlDict", {r"\Z": 'functions { #include "forceCoeffs" }\n'})
    steps = [float(value) for value in re.findall(r"\sCd\s*[:=]\s*(\S+)", foam(folder, "simpleFoam"))]
    drags.append(statistics.mean(steps[-AVERAGED:]))
    print(f"{folder}: drag coefficient {drags[-1]:.4f} in the last {AVERAGED} of {len(steps)} steps,",
          f"with a standard deviation of {statistics.stdev(steps[-AVERAGED:]):.4f}", flush=True)
print(f"Kerf's is {100 * (drags[0] / drags[1] - 1):+.1f} % from snappyHexMesh's.")
