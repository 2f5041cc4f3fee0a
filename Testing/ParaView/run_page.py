"""Runs the Python blocks of a Markdown page in order, in an empty folder that holds Examples/."""
import os
import pathlib
import re
import shutil
import sys
import tempfile

page = pathlib.Path(sys.argv[1])
text = page.read_text(encoding="utf-8")
blocks = list(re.finditer(r"^```python\n(.*?)^```$", text, re.DOTALL | re.MULTILINE))
assert len(blocks) == text.count("```python"), "A block is indented or not closed."

with tempfile.TemporaryDirectory() as folder:
    shutil.copytree(pathlib.Path(__file__).parents[2] / "Examples", f"{folder}/Examples")
    os.chdir(folder)
    names = {"__name__": "__main__"}
    for block in blocks:
        lines_above = "\n" * text.count("\n", 0, block.start(1))  # Tracebacks cite the page's line.
        exec(compile(lines_above + block[1], page, "exec"), names)
print(f"Ran {len(blocks)} blocks of {page.name}.")
