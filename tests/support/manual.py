"""Follows a page of the manual as its reader would, in the working folder."""

import re
import shutil
import subprocess
from pathlib import Path

from support.runs import CHECKOUT

STUDY = CHECKOUT / "docs" / "study.md"
RECOVERY = CHECKOUT / "docs" / "recovery.md"
FENCE = re.compile(r'^```(\w+)(?: title="([^"]+)")?\n(.*?)^```', re.M | re.S)


def blocks(page):
    """Each block's language, the file that it is to be saved as, and its text."""
    return FENCE.findall(page.read_text())


def save(title, text):
    Path(title).parent.mkdir(parents=True, exist_ok=True)
    Path(title).write_text(text)


def shell(commands):
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", commands], capture_output=True, text=True
    )
    assert done.returncode == 0, commands + done.stdout + done.stderr
    return done.stdout


def assert_printed(shown, printed):
    lines = [line.split() for line in printed.splitlines()]
    assert [line for line in shown.splitlines() if line.split() not in lines] == [], printed


def study_steps(data, page=STUDY):
    """Do a worked study, and yield each command or shown output with what was last printed."""
    printed = ""
    for language, title, text in blocks(page):
        if title:
            save(title, text)
            continue
        if language == "console":
            _copy_in_place_of_download(text, data)
        elif language == "sh":
            printed = shell(text)
        yield language, text, printed


def _copy_in_place_of_download(command, data):
    _prompt, _wget, _option, folder, address = command.split()
    Path(folder).mkdir()
    for name in shell(f"echo {address.rpartition('/')[2]}").split():
        shutil.copy(data / folder / name, folder)
