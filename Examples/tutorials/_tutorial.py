"""Runs one of OpenFOAM's tutorials, as Debian's openfoam-examples has them, on a mesh by Kerf."""
import gzip
import pathlib
import re
import shutil
import sys
from typing import Any, Mapping

from paraview import simple

sys.path.append(str(pathlib.Path(__file__).resolve().parents[1]))
from _foam import run  # noqa: E402

TUTORIALS = pathlib.Path("/usr/share/doc/openfoam-examples/examples")


def argument(place: int, otherwise: int) -> int:
    return int(sys.argv[place]) if len(sys.argv) > place else otherwise


def table(rows: Mapping[str, Any]) -> list[str]:
    """The flat list of pairs that a table property takes."""
    return [str(item) for row in rows.items() for item in row]


def surface(path: str) -> Any:
    return simple.SurfaceReader(FileName=str(TUTORIALS / path))


def box(*bounds: float) -> Any:
    """From its least and greatest x, y and z."""
    low, high = bounds[::2], bounds[1::2]
    return simple.Box(XLength=high[0] - low[0], YLength=high[1] - low[1], ZLength=high[2] - low[2],
                      Center=[(a + b) / 2 for a, b in zip(low, high)])


def rewrite(path: str, changes: Mapping[str, str]) -> None:
    text = pathlib.Path(path).read_text()
    for pattern, replacement in changes.items():
        text = re.sub(pattern, replacement, text, flags=re.S)
    pathlib.Path(path).write_text(text)


def copy_case(tutorial: str, case: str) -> None:
    """Copies a tutorial, with its first fields and without its function objects."""
    shutil.rmtree(case, ignore_errors=True)
    shutil.copytree(TUTORIALS / tutorial, case)
    for packed in pathlib.Path(case).glob("system/**/*.gz"):
        packed.with_suffix("").write_bytes(gzip.decompress(packed.read_bytes()))
        packed.unlink()
    rewrite(f"{case}/system/controlDict", {r"functions\s*\{.*\}": ""})


def set_up(tutorial: str, mesh: Any) -> str:
    """Puts the mesh into a copy of a tutorial, checks it, and returns the name of the case."""
    case = pathlib.Path(tutorial).name
    copy_case(tutorial, case)
    simple.SaveData(f"{case}/case.foam", mesh)
    log = run(case, "checkMesh")
    if "Mesh OK" not in log:
        raise RuntimeError(log)
    print(f"{case}: {mesh.GetDataInformation().GetNumberOfCells()} cells, Mesh OK")
    shutil.copytree(f"{case}/0.orig", f"{case}/0")
    return case


def solve(case: str, solver: str, field: str, steps: int) -> str:
    """Runs a solver for so many steps of the tutorial's first length, and returns its log."""
    control = f"{case}/system/controlDict"
    text = pathlib.Path(control).read_text()
    step = float(re.findall(r"\ndeltaT\s+([^;]+);", text)[0])
    rewrite(control, {r"\nendTime[^;]+": f"\nendTime {steps * step:g}",
                      r"\nwriteInterval[^;]+": f"\nwriteInterval {steps}",
                      r"\nwriteControl[^;]+": "\nwriteControl timeStep",
                      r"\nadjustTimeStep[^;]+": "\nadjustTimeStep no"})
    log = run(case, solver)
    done = log.split("\nTime = ")[1:]
    first, last = (re.findall(rf"Solving for {field}, Initial residual = ([^,]+)", done[k])[0]
                   for k in (1, -1))
    print(f"{solver} ran {len(done)} steps. The residual of {field} went from {float(first):.1e}",
          f"to {float(last):.1e}.")
    return log
