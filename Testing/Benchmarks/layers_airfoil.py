"""The NACA 0012 at Re = 6 million and 10 degrees, on a plane mesh with a resolved wall: lift and
drag by simpleFoam with Spalart and Allmaras's model, beside those of NASA's Turbulence Modeling
Resource. The arguments are the level at the wall and the number of steps."""
import pathlib
import re
import sys

import numpy as np
from paraview import simple

sys.path.append(str(pathlib.Path(__file__).resolve().parents[2] / "Examples"))
import _foam  # noqa: E402
from _picture import save, show  # noqa: E402

VISCOSITY, ANGLE, THICKNESS, LIFT, DRAG = 1 / 6e6, np.radians(10), 0.1, 1.09, 0.0123
STREAM = np.array([np.cos(ANGLE), np.sin(ANGLE)])
LEVEL, STEPS = map(int, sys.argv[1:]) if sys.argv[1:] else (12, 3000)


def field(dimensions: str, value: str, far: str, wall: str) -> str:
    return f"""dimensions [{dimensions} 0 0 0 0]; internalField uniform {value};
        boundaryField {{ ".*" {{ type {far}; freestreamValue $internalField;
                                 value $internalField; }}
                         wall {{ type {wall}; }} empty {{ type empty; }} }}"""


def outline() -> list[float]:
    """With the sharp trailing edge of the reference."""
    turn = np.linspace(0, 2 * np.pi, 2000, endpoint=False)
    x = (1 + np.cos(turn)) / 2
    y = 0.594689181 * (0.298222773 * x**0.5 - 0.127125232 * x - 0.357907906 * x**2
                       + 0.291984971 * x**3 - 0.105174606 * x**4)
    return list(np.column_stack([x, np.sign(np.sin(turn)) * y, 0 * x]).ravel())


FILES = {
    **_foam.laminar_flow(VISCOSITY, STEPS, force_on="wall", functions="""
        yPlus { type yPlus; libs (fieldFunctionObjects); writeControl writeTime; }"""),
    "constant/turbulenceProperties":
        "simulationType RAS; RAS { turbulence on; RASModel SpalartAllmaras; }",
    "system/fvSchemes": """ddtSchemes { default steadyState; } wallDist { method meshWave; }
        gradSchemes { default Gauss linear; }
        divSchemes { default Gauss linear; div(phi,U) bounded Gauss linearUpwind grad(U);
                     div(phi,nuTilda) bounded Gauss limitedLinear 1; }
        laplacianSchemes { default Gauss linear corrected; } snGradSchemes { default corrected; }
        interpolationSchemes { default linear; }""",
    "system/fvSolution": """
        solvers { p { solver GAMG; smoother DICGaussSeidel; tolerance 1e-9; relTol 0.1; }
                  "U|nuTilda" { solver PBiCGStab; preconditioner DILU; tolerance 1e-12;
                                relTol 0.1; } }
        SIMPLE { consistent yes; } relaxationFactors { equations { ".*" 0.9; } }""",
    "0/U": field("0 1 -1", f"({STREAM[0]} {STREAM[1]} 0)", "freestreamVelocity", "noSlip"),
    "0/p": field("0 2 -2", "0", "freestreamPressure", "zeroGradient"),
    "0/nut": field("0 2 -1", f"{0.21 * VISCOSITY}", "calculated", "fixedValue; value uniform 0"),
    "0/nuTilda": field("0 2 -1", f"{3 * VISCOSITY}", "freestream", "fixedValue; value uniform 0"),
}

mesh = simple.CutCellMesher(
    Input=[simple.PolyLineSource(Points=outline(), Closed=1)], Region="Outside", EmptyAxis="Z",
    Bounds=(-100, 100, -100, 100, 0, THICKNESS), BaseCellSize=5, BoundaryLevel=LEVEL,
    ExtraLevels=0, CellsBetweenLevels=10, Layers=22, YPlus=1, FlowSpeed=1, FlowLength=1,
    Viscosity=VISCOSITY)
_foam.write_case("naca", mesh, FILES)
assert "Mesh OK" in _foam.run("naca", "checkMesh")
log = _foam.run("naca", "simpleFoam")

forces = np.array(re.findall(r"Sum of forces\s+Total\s*: \((\S+) (\S+)", log), float)
lift, drag = (forces @ way / (THICKNESS / 2) for way in ((-STREAM[1], STREAM[0]), STREAM))
print(f"{mesh.GetDataInformation().GetNumberOfCells()} cells;", re.findall(r"y\+ : .*", log)[-1])
for name, values, published in ("Lift", lift, LIFT), ("Drag", drag, DRAG):
    print(f"{name} {values[-1]:.5f}, {100 * (values[-1] / published - 1):+.1f} % from {published}.",
          f"It moved by {np.ptp(values[-STEPS // 10:]):.0e} in the last tenth of the steps.")

near = simple.Clip(Input=_foam.read_last("naca"), ClipType="Box", Crinkleclip=1)
near.ClipType.Position, near.ClipType.Length = (-0.1, -0.2, -1), (1.3, 0.45, 2)
simple.ColorBy(show(near), ("CELLS", "U", "Magnitude"))
save("naca.png", zoom=1.7)
