"""This module knows the operating system's file names, folders and command lines."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

WINDOWS = sys.platform == "win32"
MACOS = sys.platform == "darwin"


def library_file(name: str) -> str:
    """Return a shared library's file name. templates/native/loading.py.j2 has the same rule."""
    return f"lib{name}.dll" if WINDOWS else f"lib{name}.so"


def user_cache_directory() -> Path:
    """Return the folder in which this user's programs keep their caches."""
    for variable in ("XDG_CACHE_HOME", "LOCALAPPDATA") if WINDOWS else ("XDG_CACHE_HOME",):
        if os.path.isabs(named := os.environ.get(variable, "")):
            return Path(named)
    return Path.home() / ("Library/Caches" if MACOS else ".cache")


def split_command(text: str) -> list[str]:
    """Split the value of a variable such as CC into words. An open quote raises ValueError."""
    words = shlex.shlex(text, posix=True)
    words.whitespace_split, words.commenters = True, ""
    if WINDOWS:
        # Backslashes and apostrophes are ordinary parts of a path there.
        words.escape, words.quotes = "", '"'
    return list(words)


def shell_word(word: str) -> str | None:
    """Quote a word for the user's shell, or return None if that cannot be done.

    On Windows the shell may be cmd.exe or PowerShell. They share only the double quote, inside
    which each still gives a meaning to a few characters.
    """
    if not WINDOWS:
        return shlex.quote(word)
    if re.search(r'[$`"“”„]|%.*%|\\$', word):
        return None
    return word if re.fullmatch(r"[\w.:/\\-]+", word, re.ASCII) else f'"{word}"'


def find_program(name: str) -> str | None:
    """Return the absolute path of a program, or None if there is none.

    Unlike shutil.which, this never looks in the current folder for a bare name. That folder may
    hold files from anyone, such as the reads that are being decoded.
    """
    endings = [""]
    if WINDOWS:
        runnable = [".exe", ".com", ".bat", ".cmd"]
        endings = [""] if Path(name).suffix.lower() in runnable else runnable
    folders = [it.strip('"') if WINDOWS else it for it in os.get_exec_path()]
    folders = [it for it in folders if os.path.normpath(it) != os.curdir]
    for folder in [""] if os.path.dirname(name) else folders:
        for path in (os.path.join(folder, name + ending) for ending in endings):
            if os.path.isfile(path) and os.access(path, os.X_OK):
                return os.path.abspath(path)
    return None


def is_installer_stub(program: str) -> bool:
    """Tell whether this is one of the compilers of macOS that only offer to install Xcode."""
    selector = "/usr/bin/xcode-select"
    if not MACOS or os.path.dirname(program) != "/usr/bin" or not os.path.exists(selector):
        return False
    return subprocess.run([selector, "-p"], capture_output=True, check=False).returncode != 0
