"""Solves laminar flow in a pipe that is turned against the grid, with boundary layers and without,
and holds the wall's shear stress against that of Hagen and Poiseuille."""
import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

import _foam
from _picture import cut_away, save, show

RADIUS, LENGTH, VISCOSITY = 0.5, 2.0, 0.1  # The mean speed is 1.
STRESS = 4 * VISCOSITY / RADIUS

tube = simple.Transform(Input=simple.Cylinder(Radius=RADIUS, Height=LENGTH, Resolution=360,
                                              Capping=0))
tube.Transform.Rotate = (25, 0, 40)
tube.UpdatePipeline()
axis = np.array(tube.Transform.GetClientSideObject().TransformVector(0, 1, 0))
ALONG = "vector(%.12g, %.12g, %.12g)" % tuple(axis)
PARABOLA = f"2 * (1 - magSqr(pos() ^ {ALONG}) / {RADIUS ** 2}) * {ALONG}"
FILES = {
    **_foam.laminar_flow(VISCOSITY, steps=150, force_on="tube", functions="""
        stress { type wallShearStress; libs (fieldFunctionObjects); writeControl writeTime; }"""),
    "0/U": f"""dimensions [0 1 -1 0 0 0 0]; internalField uniform (0 0 0);
        boundaryField {{ tube {{ type noSlip; }} outlet {{ type zeroGradient; }}
                         inlet {{ type exprFixedValue; value uniform (0 0 0);
                                  valueExpr "{PARABOLA}"; }} }}""",
    "0/p": """dimensions [0 2 -2 0 0 0 0]; internalField uniform 0;
        boundaryField { ".*" { type zeroGradient; }
                        outlet { type fixedValue; value uniform 0; } }""",
}


def errors_of_stress() -> tuple[float, float]:
    """The mean and the standard deviation by area, in the middle half of the pipe."""
    faces = simple.CellCenters(Input=simple.CellSize(Input=_foam.read_last("pipe", "patch/tube")))
    data = simple.servermanager.Fetch(faces)
    areas, stress = (vtk_to_numpy(data.GetPointData().GetArray(name))
                     for name in ("Area", "wallShearStress"))
    weights = areas * (abs(vtk_to_numpy(data.GetPoints().GetData()) @ axis) < LENGTH / 4)
    errors = np.linalg.norm(stress, axis=1) / STRESS - 1
    mean = np.average(errors, weights=weights)
    return float(mean), float(np.average((errors - mean) ** 2, weights=weights) ** 0.5)


mesh = simple.CutCellMesher(
    Input=[tube], NameLids=1, BaseCellSize=0.04, BoundaryLevel=0, PatchTypes=["*let", "patch"],
    PatchRenames=["material1", "tube", "lid1", "inlet", "lid2", "outlet"])
for mesh.Layers in 0, 4:
    _foam.write_case("pipe", mesh, FILES)
    _foam.run("pipe", "simpleFoam")
    bias, scatter = errors_of_stress()
    print(f"{mesh.Layers} layers, {mesh.GetDataInformation().GetNumberOfCells()} cells: the stress",
          f"is {100 * bias:+.2f} % off in the mean, and scatters by {100 * scatter:.2f} %.")
if abs(bias) > 0.01 or scatter > 0.03:
    raise RuntimeError("With layers, the stress is too far off.")

show(cut_away(mesh, (0, 0, 1)), "Layer")
save("pipe_flow.png")
