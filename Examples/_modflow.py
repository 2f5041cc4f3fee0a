"""Sets up, runs and reads the steady MODFLOW 6 models of the examples."""
from typing import Any

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk

import _programs

FIXED_FILES = {
    "mfsim.nam": """BEGIN TIMING\n TDIS6 model.tdis\nEND TIMING
        BEGIN MODELS\n GWF6 model.nam model\nEND MODELS
        BEGIN EXCHANGES\nEND EXCHANGES
        BEGIN SOLUTIONGROUP 1\n IMS6 model.ims model\nEND SOLUTIONGROUP""",
    "model.tdis": "BEGIN DIMENSIONS\n NPER 1\nEND DIMENSIONS\n"
                  "BEGIN PERIODDATA\n 1 1 1\nEND PERIODDATA",
    "model.ims": """BEGIN NONLINEAR\n OUTER_DVCLOSE 1e-7\n OUTER_MAXIMUM 50\nEND NONLINEAR
        BEGIN LINEAR\n INNER_MAXIMUM 1000\n INNER_DVCLOSE 1e-9\n INNER_RCLOSE 1e-6
        LINEAR_ACCELERATION BICGSTAB\nEND LINEAR""",
    "model.ic": "BEGIN GRIDDATA\n STRT\n CONSTANT 0\nEND GRIDDATA",
    "model.oc": """BEGIN OPTIONS\n HEAD FILEOUT model.hds\n BUDGETCSV FILEOUT budget.csv
        END OPTIONS\nBEGIN PERIOD 1\n SAVE HEAD ALL\nEND PERIOD""",
}
HEAD_FILE_HEADER = 52  # Bytes.


class Model:
    """A confined aquifer on a mesh. `cells` and `faces` are the tables that Kerf writes."""

    def __init__(self, name: str, mesh: Any) -> None:
        _programs.require("mf6", "modflow6")
        self.mesh, self.folder = mesh, _programs.new_folder(name)
        simple.SaveData(str(self.folder / "model.disu"), mesh)
        self.cells, self.faces = self._table("model.cells.csv"), self._table("model.faces.csv")
        self.packages = [f"{kind.upper()}6 model.{kind}" for kind in ("disu", "npf", "ic", "oc")]
        self.conductivity = np.ones(len(self.cells))

    def _table(self, name: str) -> np.ndarray:
        return np.genfromtxt(self.folder / name, delimiter=",", names=True, dtype=None,
                             encoding="utf-8", deletechars="")

    def _add_list(self, kind: str, name: str, *columns: np.ndarray) -> None:
        rows = "\n".join(" ".join(map(str, row)) for row in zip(*columns))
        (self.folder / f"{name}.{kind}").write_text(
            f"BEGIN DIMENSIONS\n MAXBOUND {len(columns[0])}\nEND DIMENSIONS\n"
            f"BEGIN PERIOD 1\n{rows}\nEND PERIOD\n")
        self.packages.append(f"{kind.upper()}6 {name}.{kind} {name}")

    def hold_heads(self, name: str, faces: np.ndarray, heads: np.ndarray) -> None:
        """A general-head boundary with these conductances holds the head on the face itself."""
        conductances = self.conductivity[faces["node"] - 1] * faces["area"] / faces["distance"]
        self._add_list("ghb", name, faces["node"], heads, conductances)

    def pump(self, name: str, nodes: np.ndarray, rates: np.ndarray) -> None:
        self._add_list("wel", name, nodes, -rates)

    def solve(self, ghost_nodes: bool = True) -> np.ndarray:
        """Returns the budget, with columns such as `GHB(NAME)_IN`. Fails unless it converges."""
        values = "\n".join(map(str, self.conductivity))
        packages = self.packages + ["GNC6 model.gnc"] * ghost_nodes
        files = {**FIXED_FILES,
                 "model.nam": "BEGIN PACKAGES\n" + "\n".join(packages) + "\nEND PACKAGES",
                 "model.npf": f"BEGIN GRIDDATA\n ICELLTYPE\n CONSTANT 0\n K\n INTERNAL\n{values}\n"
                              "END GRIDDATA"}
        for name, text in files.items():
            (self.folder / name).write_text(text + "\n")
        _programs.run(self.folder, "mf6")
        return self._table("budget.csv")

    def heads(self) -> np.ndarray:
        return np.fromfile(self.folder / "model.hds", offset=HEAD_FILE_HEADER)

    def result(self) -> Any:
        """The mesh with the cell array `Head`."""
        grid = simple.servermanager.Fetch(self.mesh)
        array = numpy_to_vtk(self.heads()[np.argsort(self.cells["cell"])], deep=True)
        array.SetName("Head")
        grid.GetCellData().AddArray(array)
        source = simple.TrivialProducer()
        source.GetClientSideObject().SetOutput(grid)
        return source
