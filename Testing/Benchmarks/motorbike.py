"""OpenFOAM's motorBike tutorial at level 6: the wetted area of Kerf's mesh, and a picture of it,
beside those of snappyHexMesh."""
import pathlib
import sys
from typing import Any

from paraview import simple

from _mesher import bike_settings, packaged
from _snappy import bike_case, run_case

sys.path.append(str(pathlib.Path(__file__).resolve().parents[2] / "Examples"))
from _picture import save, show  # noqa: E402

BIKE = packaged("openfoam-examples", "geometry/motorBike.obj.gz")
LEVEL = 6


def mesh_with_kerf(case: str) -> None:
    mesh = simple.CutCellMesher(Input=[simple.SurfaceReader(FileName=BIKE)],
                                KeepPoints=(3.0001, 3.0001, 0.43), **bike_settings(LEVEL))
    simple.SaveData(f"{case}/case.foam", mesh)
    simple.Delete(mesh)


def mesh_with_snappy(case: str) -> None:
    run_case(bike_case(case, {r"addLayers\s+true": "addLayers false", r"1E15 4": "1E15 3",
                              r"level \(5 6\)": f"level ({LEVEL} {LEVEL})"}), 1)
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
