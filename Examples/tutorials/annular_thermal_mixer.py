"""The annularThermalMixer tutorial: nine files that close only together, blades without thickness,
and a rotor that slides. The arguments are the level at the blades and the number of steps."""
from paraview import simple

from _tutorial import argument, set_up, solve, surface, table

TUTORIAL = "compressible/rhoPimpleFoam/RAS/annularThermalMixer"
FILES = ("AMI", "innerInlet", "outerInlet", "innerOutlet", "outerOutlet", "rotorBlades", "shaft",
         "statorBlades", "wall")

level = argument(1, 2)
mesh = simple.CutCellMesher(
    Input=[surface(f"{TUTORIAL}/constant/triSurface/{name}.obj.gz") for name in FILES],
    SurfaceRole="Walls", KeepPoints=(-0.03, 0.007, 0.1), KeepPointNames=["rotatingZone"],
    BaseCellSize=0.0105, BoundaryLevel=level - 1, ExtraLevels=0, CellsBetweenLevels=2,
    PatchRenames=table({name: name for name in FILES} | {"wall": "walls"}),
    PatchLevels=table({"AMI": level, "*Blades": level}),
    PatchTypes=table({"*let": "patch", "AMI": "cyclicAMI"}),
    PatchGroups=table({"*Inlet": "inlet", "*Outlet": "outlet",
                       "rotorBlades": "movingWalls", "shaft": "movingWalls",
                       "statorBlades": "staticWalls", "walls": "staticWalls"}))
solve(set_up(TUTORIAL, mesh), "rhoPimpleFoam", "p", argument(2, 50))
