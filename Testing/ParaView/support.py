"""What the tests in this folder share."""
import contextlib
import importlib.util
import pathlib
import sys
import unittest

from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkStringOutputWindow

ROOT = pathlib.Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"

needs_shared = unittest.skipUnless(SHARED.is_dir(), "the public data in ../shared is absent")


def load_judge():
    """The outside judge, for tests marked `needs_shared`."""
    spec = importlib.util.spec_from_file_location("judge", SHARED / "judge.py")
    judge = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(judge)
    return judge


def output_of(source, port=0):
    """The data object that a proxy produces, not copied."""
    source.UpdatePipeline()
    return source.GetClientSideObject().GetOutputDataObject(port)


def cell_array(data, name):
    return vtk_to_numpy(data.GetCellData().GetArray(name))


def field_strings(data, name):
    array = data.GetFieldData().GetAbstractArray(name)
    return [array.GetValue(k) for k in range(array.GetNumberOfValues())]


@contextlib.contextmanager
def messages():
    """Collects VTK's errors and warnings: `with messages() as text: ...`, and then `text()`."""
    before, window = vtkOutputWindow.GetInstance(), vtkStringOutputWindow()
    vtkOutputWindow.SetInstance(window)
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    try:
        yield window.GetOutput
    finally:
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_INFO)
        vtkOutputWindow.SetInstance(before)


def main():
    result = unittest.main(argv=sys.argv, exit=False, verbosity=2).result
    sys.exit(not (result.wasSuccessful() and result.testsRun))
