"""Solves steady conduction in a spherical shell with laplacianFoam, and compares it with the exact
T = 1 / r - 1. Arguments are the base cell sizes to try; from two on, it prints the order."""
import sys

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

import _foam
from _picture import save, show

# The shell is the space that two materials leave, so each of its walls is a patch.
SCENE = """
bounds -1.25 -1.25 -1.25  1.25 1.25 1.25
material hot = sphere(0,0,0, 0.5)
material cold = -sphere(0,0,0, 1)
"""
FILES = {
    "system/controlDict": _foam.control(3),
    "system/fvSolution": """
        solvers { T { solver PCG; preconditioner DIC; tolerance 1e-10; relTol 0.01; } }
        SIMPLE { nNonOrthogonalCorrectors 4; }""",
    "constant/transportProperties": "DT 1;",
    "0/T": """dimensions [0 0 0 1 0 0 0]; internalField uniform 0;
        boundaryField { hot { type fixedValue; value uniform 1; }
                        cold { type fixedValue; value uniform 0; } }""",
}


def solve(size: float) -> float:
    """Returns the error in the L2 norm."""
    mesh = simple.CutCellMesher(Input=[simple.FunctionalScene(Text=SCENE)], Region="Outside",
                                BaseCellSize=size, BoundaryLevel=1, ExtraLevels=0)
    _foam.write_case("shell", mesh, FILES)
    _foam.run("shell", "laplacianFoam")
    _foam.run("shell", "postProcess", "-func", "writeCellCentres", "-latestTime")
    report = simple.MeshReport(Input=_foam.read_last("shell"))
    report.UpdatePipeline(3)
    cells = report.GetClientSideObject().GetOutputDataObject(0).GetCellData()
    temperature, volume, centre = (vtk_to_numpy(cells.GetArray(name))
                                   for name in ("T", "Volume", "C"))
    error = temperature - (1 / np.linalg.norm(centre, axis=1) - 1)
    norm = float(np.sqrt(np.average(error ** 2, weights=volume)))
    print(f"base cell {size}: {len(volume)} cells, L2 error {norm:.3e}")
    return norm


sizes = [float(word) for word in sys.argv[1:]] or [0.125]
errors = [solve(size) for size in sizes]
if len(sizes) > 1:
    print(f"order {np.polyfit(np.log(sizes), np.log(errors), 1)[0]:.2f}")

half = simple.Clip(Input=_foam.read_last("shell"), Crinkleclip=1, Invert=0)
half.ClipType.Origin, half.ClipType.Normal = (0, 0.01, 0), (0, 1, 0)
simple.ColorBy(show(half), ("CELLS", "T"))
save("shell_conduction.png", eye=(0.4, -1, 0.3), zoom=1.35)
