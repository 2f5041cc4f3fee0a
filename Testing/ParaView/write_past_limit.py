"""Run by test_solver_files.py: each writer meets a limit on the size of files, as on a full disk.
It has a process of its own, so that a crash at exit shows."""
import pathlib
import resource
import signal
import sys

from paraview import simple

from foam_tools import named_block, source_of
from support import messages
from test_solver_files import EXTENSIONS, airfoil_grid

folder = pathlib.Path(sys.argv[1])
unlimited = resource.getrlimit(resource.RLIMIT_FSIZE)
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)


def contents():
    return {path.name: path.read_bytes() for path in folder.iterdir()}


small, large = source_of(named_block(1)), source_of(named_block(8))
cases = [(f"mesh.{extension}", small, large) for extension in EXTENSIONS]
for name, old, new in cases + [("blocks.cgns", airfoil_grid(), airfoil_grid(Sweep="Extrude"))]:
    simple.SaveData(str(folder / name), old)
    before = contents()
    resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, unlimited[1]))
    with messages() as text:
        simple.SaveData(str(folder / name), new)
    resource.setrlimit(resource.RLIMIT_FSIZE, unlimited)
    assert f" {folder / name}: cannot write the file: File too large" in text(), text()
    assert contents() == before
    with messages() as text:
        simple.SaveData(str(folder / name), new)
    assert not text() and len(contents()[name]) > len(before[name])
    print(f"{name} stayed as it was.")
