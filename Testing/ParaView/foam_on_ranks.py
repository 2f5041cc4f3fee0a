"""Run by test_foam_writer.py in pvbatch: each rank makes its share of a block."""
import pathlib

from paraview import servermanager, simple

from foam_tools import report_rows

SCRIPT = """
import sys
sys.path.append({folder!r})
import numpy as np
import foam_tools
from vtkmodules.vtkParallelCore import vtkMultiProcessController
ranks = vtkMultiProcessController.GetGlobalController()
first_ghost, first, last = [(0, 0, 20), (0, 0, 0), (15, 20, 64)][ranks.GetLocalProcessId()]
part = np.arange(first_ghost, last)
grid = foam_tools.named_block(4, 0.2, part, as_polyhedra=True)
foam_tools.add_array(grid.GetCellData(), "vtkGhostType", (part < first).astype(np.uint8))
self.GetOutput().ShallowCopy(grid)
"""

pieces = simple.ProgrammableSource(
    OutputDataSetType="vtkUnstructuredGrid",
    Script=SCRIPT.format(folder=str(pathlib.Path(__file__).parent)),
    ScriptRequestInformation="self.GetOutputInformation(0).Set(self.CAN_HANDLE_PIECE_REQUEST(), 1)")
simple.SaveData("ranks/case.foam", pieces)
simple.SaveData("ranks/case.foam/below a file/case.foam", pieces)
rows = report_rows(servermanager.Fetch(simple.MeshReport(Input=pieces), idx=1))
print("report:", rows["Mesh", "cells"], round(rows["Mesh", "boundary area"], 9))

pathlib.Path("one.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
pathlib.Path("one.nrrd").write_text(
    "NRRD0004\ntype: uchar\nencoding: raw\ndimension: 3\nsizes: 2 2 2\n\n12345678")
for reader in (simple.SurfaceReader(FileName="one.obj"), simple.HorizonReader(FileName="one.obj"),
               simple.LabelImageReader(FileName="one.nrrd")):
    reader.UpdatePipeline()
    print("cells read:", reader.GetDataInformation().GetNumberOfCells())
