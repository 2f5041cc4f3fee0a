"""OpenFOAM's motorBike tutorial on Kerf's mesh: its solver at level 5, and at level 6 the wetted
area and a picture beside those of snappyHexMesh."""
import gzip
import pathlib
import re
import shutil
import sys
from typing import Any

from paraview import simple

from _mesher import bike_settings, packaged
from _snappy import foam

sys.path.append(str(pathlib.Path(__file__).resolve().parents[2] / "Examples"))
from _picture import save, show  # noqa: E402

BIKE = packaged("openfoam-examples", "geometry/motorBike.obj.gz")
TUTORIAL = pathlib.Path(packaged("openfoam-examples", "simpleFoam/motorBike/Allrun")).parent
ITERATIONS = 200
SIDES = {"xmin": "inlet", "xmax": "outlet", "zmin": "lowerWall", "zmax": "upperWall"}


def rewrite(path: pathlib.Path, *changes: tuple[str, str]) -> None:
    text = path.read_text()
    for pattern, replacement in changes:
        text = re.sub(pattern, replacement, text, flags=re.S)
    path.write_text(text)


def tutorial(name: str) -> pathlib.Path:
    case = pathlib.Path(name)
    shutil.rmtree(case, ignore_errors=True)
    shutil.copytree(TUTORIAL, case)
    for packed in case.glob("system/*.gz"):
        packed.with_suffix("").write_bytes(gzip.decompress(packed.read_bytes()))
        packed.unlink()
    rewrite(case / "system/controlDict", (r"functions\s*\{.*\}", ""),
            (r"endTime\s+500", f"endTime {ITERATIONS}"))
    return case


def mesh_with_kerf(level: int) -> pathlib.Path:
    case = tutorial(f"kerf{level}")
    mesh = simple.CutCellMesher(Input=[simple.SurfaceReader(FileName=BIKE)], **bike_settings(level))
    simple.SaveData(f"{case}/case.foam", mesh)
    simple.Delete(mesh)
    return case


def mesh_with_snappy(level: int) -> pathlib.Path:
    case = tutorial(f"snappy{level}")
    shutil.copy(BIKE, case / "constant/triSurface")
    rewrite(case / "system/snappyHexMeshDict", (r"addLayers\s+true", "addLayers false"),
            (r"level \(5 6\)", f"level ({level} {level})"), (r"1E15 4", "1E15 3"))
    for command in ["surfaceFeatureExtract"], ["blockMesh"], ["snappyHexMesh", "-overwrite"]:
        foam(case, *command)
    (case / "case.foam").touch()
    return case


def wall_of(case: pathlib.Path) -> tuple[Any, float]:
    reader = simple.OpenFOAMReader(FileName=f"{case}/case.foam", CellArrays=[])
    box = ("xm", "ym", "zm", "frontAndBack", *SIDES.values())
    reader.MeshRegions = [name for name in reader.MeshRegions.Available
                          if name.startswith("patch/") and not name[6:].startswith(box)]
    wall = simple.MergeBlocks(Input=reader)
    sums = simple.servermanager.Fetch(simple.IntegrateVariables(Input=simple.Triangulate(
        Input=simple.ExtractSurface(Input=wall))))
    return wall, float(sums.GetCellData().GetArray("Area").GetValue(0))


def solve(case: pathlib.Path) -> None:
    """The mesh is Kerf's own, but for the names and groups that the tutorial's fields expect."""
    rewrite(case / "constant/polyMesh/boundary",
            (r"type\s+wall;", "type wall; inGroups (motorBikeGroup);"),
            (r"(zmin\s*\{\s*type\s+)patch", r"\1wall"),
            (r"(ym..\s*\{\s*type\s+patch;)", r"\1 inGroups (frontAndBack);"), *SIDES.items())
    shutil.copytree(case / "0.orig", case / "0")
    # It starts from the uniform field: Debian's potentialFoam gives wild velocities on any mesh.
    log = foam(case, "simpleFoam")
    steps = log.split("\nTime = ")[1:]
    print(f"simpleFoam ran {len(steps)} iterations. The initial residuals at 2, 20 and the last:")
    for field in "Ux", "p", "k", "omega":
        pattern = rf"Solving for {field}, Initial residual = ([^,]+)"
        print(f"  {field:6}", *(f"{float(re.findall(pattern, steps[k])[0]):.1e}"
                                for k in (1, 19, -1)))


solve(mesh_with_kerf(5))
areas = []
for meshed in mesh_with_kerf(6), mesh_with_snappy(6):
    surface, area = wall_of(meshed)
    areas.append(area)
    show(surface, edges=False)
    save(f"{meshed}.png", eye=(-0.6, -1, 0.35), zoom=1.6)
print(f"Wetted area at level 6: {areas[0]:.3f}, and with snappyHexMesh {areas[1]:.3f},",
      f"{100 * (areas[0] / areas[1] - 1):+.1f} %.")
