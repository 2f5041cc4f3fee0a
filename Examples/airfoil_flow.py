"""Solves laminar flow around the NACA 0012 at Re = 500 with simpleFoam, on an extruded C grid.
The boundary conditions go by the groups that Kerf writes."""
import pathlib
import re

from paraview import simple

import _foam

FILES = {
    **_foam.laminar_flow(viscosity=1 / 500, steps=200, force_on="airfoil"),
    "0/U": """dimensions [0 1 -1 0 0 0 0]; internalField uniform (1 0 0);
        boundaryField { airfoil { type noSlip; } outlet { type zeroGradient; }
                        farfield { type fixedValue; value uniform (1 0 0); }
                        frontAndBack { type empty; } }""",
    "0/p": """dimensions [0 2 -2 0 0 0 0]; internalField uniform 0;
        boundaryField { airfoil { type zeroGradient; } farfield { type zeroGradient; }
                        outlet { type fixedValue; value uniform 0; }
                        frontAndBack { type empty; } }""",
}

airfoil = simple.AirfoilReader(FileName=str(pathlib.Path(__file__).parent / "grids/naca0012.dat"))
domain = simple.AirfoilDomain(Input=airfoil, Topology="C", SurfaceCells=96, NormalCells=32,
                              FirstCellHeight=4e-3)
grid = simple.BlockGridGenerator(Input=domain, Sweep="Extrude", Depth=1)
_foam.write_case("wing", simple.OutputPort(grid, 1), FILES)
assert "Mesh OK" in _foam.run("wing", "checkMesh")
log = _foam.run("wing", "simpleFoam")

residual = float(re.findall(r"Solving for Ux, Initial residual = ([^,]+)", log)[-1])
drag, lift = (2 * float(force) for force in
              re.findall(r"Sum of forces\s+Total\s*: \((\S+) (\S+)", log)[-1])
print(f"Residual {residual:.0e}: drag coefficient {drag:.4f}, lift coefficient {lift:.0e}")
assert residual < 1e-5 and abs(lift) < 0.01 * drag  # The section is symmetric.
