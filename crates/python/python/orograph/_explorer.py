"""Starts the desktop explorer, which is a program of its own."""

import os
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Callable

from orograph._errors import ExplorerError

# A program that cannot open a window has said so by then.
_START_SECONDS = 2.0


def explore(make_project: Callable[[], bytes], wait: bool) -> None:
    name = os.environ.get("OROGRAPH") or "orograph"
    program = shutil.which(name)
    if program is None:
        raise ExplorerError(
            f"the desktop explorer `{name}` was not found\n"
            "install it, and put it on the PATH or its path into the environment variable OROGRAPH"
        )
    # Files without a name last as long as the explorer has them open, even if Python ends first.
    with tempfile.TemporaryFile() as project, tempfile.TemporaryFile() as log:
        project.write(make_project())
        project.seek(0)
        # In a session of its own, the window outlives a notebook's interrupt and restart.
        process = subprocess.Popen(
            [program, "-"], stdin=project, stdout=log, stderr=log, start_new_session=not wait
        )
        try:
            status = process.wait(None if wait else _START_SECONDS)
        except subprocess.TimeoutExpired:
            threading.Thread(target=process.wait, daemon=True).start()
            return
        if status != 0:
            log.seek(0)
            said = log.read().decode(errors="replace").strip()
            raise ExplorerError(f"the explorer stopped with status {status}\n{said}")
