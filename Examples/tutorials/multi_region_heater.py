"""The snappyMultiRegionHeater tutorial: five rooms that walls and the sides of the box enclose.
Debian's chtMultiRegionFoam fails on any mesh, so have another OpenFOAM first on PATH.
The arguments are the level at the walls and the number of steps."""
import pathlib

from paraview import simple

from _tutorial import argument, run, set_up, solve, surface, table

TUTORIAL = "heatTransfer/chtMultiRegionFoam/snappyMultiRegionHeater"
ROOMS = {"heater": (0.005, 0.005, 0.005), "rightSolid": (0.05, 0.005, 0.005),
         "leftSolid": (-0.05, 0.005, 0.005), "topAir": (-0.05, 0.015, 0.005),
         "bottomAir": (-0.05, -0.015, 0.005)}

mesh = simple.CutCellMesher(
    Input=[surface(f"{TUTORIAL}/constant/triSurface/geom.stl.gz")], SurfaceRole="Walls",
    Bounds=(-0.1, 0.1, -0.04, 0.04, -0.05, 0.05), BoundsAreWalls=1,
    KeepPoints=[x for point in ROOMS.values() for x in point], KeepPointNames=list(ROOMS),
    BaseCellSize=0.008, BoundaryLevel=argument(1, 1), ExtraLevels=0,
    PatchRenames=table({axis + end: end + axis.upper()
                        for axis in "xyz" for end in ("min", "max")}),
    PatchTypes=table({"m??Y": "wall", "m??Z": "wall"}))
case = set_up(TUTORIAL, mesh)

# From here on, the tutorial's own steps.
run(case, "splitMeshRegions", "-cellZones", "-overwrite")
for room in ROOMS:
    for field in ("nut", "alphat", "epsilon", "k", "U", "p_rgh") if "Air" not in room else ():
        pathlib.Path(case, "0", room, field).unlink(missing_ok=True)
    run(case, "changeDictionary", "-region", room)
solve(case, "chtMultiRegionFoam", "p_rgh", argument(2, 50))
