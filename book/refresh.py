"""Run the notebooks and store their outputs, with nothing that changes from run to run.

With no arguments it runs them all, and redraws the README's figure.
"""

import os
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from twodcc import paper, plots

ROOT = Path(__file__).parents[1]
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def refresh(path):
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(notebook, kernel_name="python3", record_timing=False, timeout=300)
    client.coalesce_streams = True
    client.execute(cwd=path.parent)
    notebook.metadata = nbformat.from_dict(METADATA)
    nbformat.write(notebook, path)


if __name__ == "__main__":
    os.environ["TQDM_DISABLE"] = "1"
    for path in map(Path, sys.argv[1:]) if sys.argv[1:] else sorted(ROOT.glob("chapters/*.ipynb")):
        print(path.name, flush=True)
        refresh(path)
    if not sys.argv[1:]:
        plots.staircases(paper.code(3)).savefig(ROOT / "docs" / "staircases.png")
