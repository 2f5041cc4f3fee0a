"""OpenFOAM's motorBike tutorial, run to its end on Kerf's mesh with three layers and on
snappyHexMesh's own: the two drag coefficients. It takes about half an hour."""
import pathlib
import re
import shutil
import statistics
import sys
from concurrent.futures import ThreadPoolExecutor

from paraview import simple

from _mesher import bike_settings, packaged, surface
from _snappy import bike_case, foam, run_case, verdict_on

sys.path.append(str(pathlib.Path(__file__).resolve().parents[2] / "Examples/tutorials"))
from _tutorial import rewrite, table  # noqa: E402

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
    run_case(case, 1)
    shutil.rmtree(case / "0", ignore_errors=True)


def drag_of(case: pathlib.Path) -> float:
    shutil.copytree(case / "0.orig", case / "0")
    error = re.findall(r"velocity error = (\S+)", foam(case, "potentialFoam", "-writephi"))[0]
    if float(error) > 0.01:
        raise RuntimeError("This potentialFoam gives wrong velocities, as Debian's does on "
                           "both meshes. Put that of conda-forge's openfoam on PATH.")
    rewrite(f"{case}/system/controlDict", {r"\Z": 'functions { #include "forceCoeffs" }\n'})
    log = foam(case, "simpleFoam")
    drags = [float(value) for value in re.findall(r"\sCd\s*[:=]\s*(\S+)", log)][-AVERAGED:]
    print(f"{case}: drag coefficient {statistics.mean(drags):.4f}, with a standard deviation of",
          f"{statistics.stdev(drags):.4f}", flush=True)
    return statistics.mean(drags)


own, peer = bike_case("kerf", {}), bike_case("snappy", {})
mesh_with_kerf(own)
with ThreadPoolExecutor() as pool:
    own_drag = pool.submit(drag_of, own)
    mesh_with_snappy(peer)
    ratio = 1 / drag_of(peer) * own_drag.result()
print(f"Kerf's is {100 * (ratio - 1):+.1f} % from snappyHexMesh's.")
