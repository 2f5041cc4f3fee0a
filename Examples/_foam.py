"""Sets up, runs and reads the OpenFOAM cases of the examples."""
import os
import pathlib
import re
import shutil
import subprocess
from typing import Any, Mapping

from paraview import simple

SCHEMES = """
ddtSchemes { default steadyState; }
gradSchemes { default leastSquares; }
divSchemes { default Gauss linear; div(phi,U) bounded Gauss linearUpwind grad(U); }
laplacianSchemes { default Gauss linear corrected; }
snGradSchemes { default corrected; }
interpolationSchemes { default linear; }
"""


def control(steps: int, more: str = "") -> str:
    return (f"startFrom startTime; startTime 0; stopAt endTime; endTime {steps}; deltaT 1;\n"
            f"writeControl timeStep; writeInterval {steps}; writeFormat binary;\n{more}")


def laminar_flow(viscosity: float, steps: int, force_on: str,
                 functions: str = "") -> dict[str, str]:
    """The dictionaries of a steady laminar case that logs the force on a patch."""
    forces = f"""drag {{ type forces; libs (forces); patches ({force_on}); log on;
                         rho rhoInf; rhoInf 1; CofR (0 0 0); }}"""
    return {
        "system/controlDict": control(steps, f"functions {{ {forces} {functions} }}"),
        "system/fvSolution": """
            solvers { p { solver GAMG; smoother GaussSeidel; tolerance 1e-8; relTol 0.1; }
                      U { solver smoothSolver; smoother symGaussSeidel; tolerance 1e-8;
                          relTol 0.1; } }
            SIMPLE { consistent yes; pRefCell 0; pRefValue 0; }
            relaxationFactors { equations { U 0.9; } }""",
        "constant/transportProperties": f"transportModel Newtonian; nu {viscosity};",
        "constant/turbulenceProperties": "simulationType laminar;",
    }


def last_force(log: str) -> float:
    """Along x."""
    return float(re.findall(r"Sum of forces\s+Total\s*: \((\S+)", log)[-1])


def write_case(case: str, mesh: Any, files: Mapping[str, str]) -> None:
    """Saves the mesh in a new case, with these dictionaries and fields."""
    shutil.rmtree(case, ignore_errors=True)
    simple.SaveData(f"{case}/case.foam", mesh)
    for name, text in {"system/fvSchemes": SCHEMES, **files}.items():
        path = pathlib.Path(case, name)
        kind = ("dictionary" if path.parent.name != "0" else
                "volVectorField" if path.name == "U" else "volScalarField")
        path.parent.mkdir(exist_ok=True)
        path.write_text(
            f"FoamFile {{ version 2.0; format ascii; class {kind}; object {path.name}; }}\n{text}\n"
        )


def run(case: str, *command: str) -> str:
    # With MPI's variables, the program would take itself for one of ParaView's ranks.
    environment = {name: value for name, value in os.environ.items()
                   if not name.startswith(("OMPI_", "PMIX_"))} | {"PWD": os.path.abspath(case)}
    environment.setdefault("WM_PROJECT_DIR", "/usr/share/openfoam")
    done = subprocess.run(command, cwd=case, env=environment, check=False, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode != 0:
        raise RuntimeError(f"{command[0]} failed:\n{done.stdout[-3000:]}")
    return done.stdout


def read_last(case: str, region: str = "internalMesh") -> Any:
    """The case's last fields, as a source of one grid."""
    reader = simple.OpenFOAMReader(FileName=f"{case}/case.foam", MeshRegions=[region],
                                   Decomposepolyhedra=0)
    merged = simple.MergeBlocks(Input=reader)
    merged.UpdatePipeline(max(reader.GetProperty("TimestepValues")))
    return merged
