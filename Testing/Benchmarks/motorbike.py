"""OpenFOAM's motorBike tutorial at level 6: the wetted area of Kerf's mesh, and a picture of it,
beside those of snappyHexMesh."""
import pathlib
import shutil
import sys
from typing import Any

from paraview import simple

from _mesher import bike_settings, packaged
from _snappy import foam

sys.path.append(str(pathlib.Path(__file__).resolve().parents[2] / "Examples/tutorials"))
from _tutorial import copy_case, rewrite  # noqa: E402
from _picture import save, show  # noqa: E402

BIKE = packaged("openfoam-examples", "geometry/motorBike.obj.gz")
TUTORIAL = "incompressible/simpleFoam/motorBike"
LEVEL = 6


def mesh_with_kerf(case: str) -> None:
    mesh = simple.CutCellMesher(Input=[simple.SurfaceReader(FileName=BIKE)],
                                KeepPoints=(3.0001, 3.0001, 0.43), **bike_settings(LEVEL))
    simple.SaveData(f"{case}/case.foam", mesh)
    simple.Delete(mesh)


def mesh_with_snappy(case: str) -> None:
    copy_case(TUTORIAL, case)
    shutil.copy(BIKE, f"{case}/constant/triSurface")
    rewrite(f"{case}/system/snappyHexMeshDict",
            {r"addLayers\s+true": "addLayers false", r"level \(5 6\)": f"level ({LEVEL} {LEVEL})",
             r"1E15 4": "1E15 3"})
    for command in ["surfaceFeatureExtract"], ["blockMesh"], ["snappyHexMesh", "-overwrite"]:
        foam(pathlib.Path(case), *command)
    pathlib.Path(case, "case.foam").touch()


def wall_of(case: str) -> tuple[Any, float]:
    reader = simple.OpenFOAMReader(FileName=f"{case}/case.foam", CellArrays=[])
    box = ("xm", "ym", "zm", "frontAndBack", "inlet", "outlet", "lowerWall", "upperWall")
    reader.MeshRegions = [name for name in reader.MeshRegions.Available
                          if name.startswith("patch/") and not name[6:].startswith(box)]
    wall = simple.MergeBlocks(Input=reader, MergePoints=0)
    sums = simple.servermanager.Fetch(simple.IntegrateVariables(Input=simple.Triangulate(
        Input=simple.ExtractSurface(Input=wall))))
    return wall, float(sums.GetCellData().GetArray("Area").GetValue(0))


mesh_with_kerf("kerf")
mesh_with_snappy("snappy")
areas = []
for meshed in "kerf", "snappy":
    surface, area = wall_of(meshed)
    areas.append(area)
    show(surface, edges=False)
    save(f"{meshed}.png", eye=(-0.6, -1, 0.35), zoom=1.6)
print(f"Wetted area: {areas[0]:.3f}, and with snappyHexMesh {areas[1]:.3f},",
      f"{100 * (areas[0] / areas[1] - 1):+.1f} %.")
