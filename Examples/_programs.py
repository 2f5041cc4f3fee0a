"""Runs the solvers that Debian does not have."""
import os
import pathlib
import shutil
import subprocess
import sys
from typing import NoReturn

SKIPPED = 77  # CTest shows an example that ends with this status as skipped.


def skip(reason: str) -> NoReturn:
    print(f"Skipped: {reason}")
    sys.exit(SKIPPED)


def require(program: str, package: str) -> None:
    if not shutil.which(program):
        skip(f"{program} is not on PATH. It is in conda-forge's package {package}.")


def new_folder(name: str) -> pathlib.Path:
    shutil.rmtree(name, ignore_errors=True)
    os.mkdir(name)
    return pathlib.Path(name)


def run(folder: pathlib.Path, *command: str) -> str:
    """Returns what the program printed, which is also kept in the folder's file `log`."""
    # With ParaView's MPI settings, a child would take itself for one of its ranks.
    environment = {name: value for name, value in os.environ.items()
                   if not name.startswith(("OMPI_", "PMIX_"))}
    with open(folder / "log", "w") as log:
        status = subprocess.call(command, cwd=folder, env=environment, stdout=log, stderr=log)
    printed = (folder / "log").read_text(errors="replace")
    if status:
        raise RuntimeError(f"{command[0]} failed:\n{printed[-3000:]}")
    return printed
