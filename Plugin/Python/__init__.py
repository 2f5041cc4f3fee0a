"""Kerf's VTK classes, for pipelines that do without ParaView's proxies."""
from .vtkKerf import *  # noqa: F401, F403
