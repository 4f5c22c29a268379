"""This module chooses a C compiler and runs it to make a shared library."""

import importlib.util
import logging
import os
import subprocess
import threading
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from lbcc.errors import CompilerError
from lbcc.toolchain import system

INSTALL_ADVICE = (
    "install GCC or Clang, or the compiler of the extra lbcc[cc] with: pip install ziglang"
)

_USUAL_NAMES = ("cc", "gcc", "clang")
_MICROSOFT_NAMES = ("cl", "clang-cl")
# Zig would otherwise compile for this very processor, and spend most of its time on debug data.
_ZIG_FLAGS = ("-mcpu=baseline", "-g0")
_ZIG_NOTICE_SECONDS = 10
_ZIG_NOTICE = (
    "Zig is compiling; on its first use it also builds its own libraries, which can take minutes"
)


@dataclass(frozen=True)
class Compiler:
    """This holds a compiler's command and the user's flags. The compiler may not be installed."""

    words: tuple[str, ...]
    user_flags: tuple[str, ...] = ()

    @property
    def is_zig(self) -> bool:
        """This holds for `zig cc`, for `python -m ziglang cc`, and for a wrapper named so."""
        names = {"zig", "ziglang", "python-zig", "zigcc", "zig-cc"}
        return any(_program_name(word) in names for word in self.words)

    @property
    def command(self) -> list[str]:
        """Return the command that makes a shared library, without its file names."""
        # Python would not find MinGW's own DLLs, and Clang for MSVC refuses -fPIC.
        flags = ["-O2", "-static-libgcc" if system.WINDOWS else "-fPIC", "-shared"]
        return [*self.words, *flags, *_ZIG_FLAGS * self.is_zig, *self.user_flags]

    def compile(self, directory: Path, source: str, library: str, cache: Path) -> None:
        """Compile `source` to `library`, or raise CompilerError. Zig keeps its work in `cache`.

        File names are relative to `directory`, so that no path enters the library.
        """
        arguments = [self._program(), *self.command[1:], source, "-o", library]
        environment = dict(os.environ)
        notice = threading.Timer(
            _ZIG_NOTICE_SECONDS, logging.getLogger("lbcc").warning, [_ZIG_NOTICE]
        )
        if self.is_zig:
            for variable in ("ZIG_GLOBAL_CACHE_DIR", "ZIG_LOCAL_CACHE_DIR"):
                environment.setdefault(variable, str(cache / "zig"))
            notice.start()
        try:
            result = subprocess.run(
                arguments,
                cwd=directory,
                env=environment,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                check=False,
            )
        except OSError as error:
            raise self._failure(f"cannot be run: {error.strerror}") from None
        finally:
            notice.cancel()
        if result.returncode or not (directory / library).is_file():
            lines = result.stderr.decode(errors="replace").splitlines() or ["it gave no reason"]
            cause = next((line for line in lines if "error" in line), lines[-1])
            raise self._failure(f"failed: {cause.strip()}")

    def _program(self) -> str:
        name = self.words[0]
        if _program_name(name) in _MICROSOFT_NAMES:
            raise self._failure("is MSVC or takes its flags, and lbcc cannot use it")
        if program := _installed(name):
            return program
        if os.environ.get("CC", "").strip():
            raise CompilerError(
                f"no C compiler was found under the name {name!r}, which CC gives; "
                f"correct CC, or unset it and {INSTALL_ADVICE}"
            )
        but = " but MSVC, which lbcc cannot use" if system.WINDOWS and _installed("cl") else ""
        raise CompilerError(f"no C compiler was found{but}; {INSTALL_ADVICE}")

    def _failure(self, what: str) -> CompilerError:
        unset = "unset CC and " if os.environ.get("CC", "").strip() else ""
        advice = f"; to use another, {unset}{INSTALL_ADVICE}"
        # A user who already has the extra needs no advice to install it.
        needless = self.is_zig and _packaged_zig()
        return CompilerError(f"the C compiler {self.words[0]!r} {what}{'' if needless else advice}")


def compilers() -> list[Compiler]:
    """Return the compilers to try in turn, of which there is at least one.

    CC is obeyed if it is set. Otherwise Zig stands in where the system's compiler is missing or
    of no use, as one without headers or a 32-bit MinGW is.
    """
    named, flags = _words_of("CC"), _words_of("CFLAGS")
    # Windows users seldom quote a path such as C:\Program Files\LLVM\bin\clang.exe.
    if len(named) > 1 and system.find_program(whole := os.environ["CC"].strip()):
        named = (whole,)
    if named:
        return [Compiler(named, flags)]
    commands: list[tuple[str, ...]] = []
    if usual := next(filter(_installed, _USUAL_NAMES), None):
        commands.append((usual,))
    if zig := _packaged_zig() or _installed("zig"):
        commands.append((zig, "cc"))
    # Without any compiler, the cache may still hold what `cc` once made.
    return [Compiler(words, flags) for words in commands or [("cc",)]]


def _words_of(variable: str) -> tuple[str, ...]:
    try:
        return tuple(system.split_command(os.environ.get(variable, "")))
    except ValueError as error:
        raise CompilerError(f"{variable} cannot be read: {str(error).lower()}") from None


def _program_name(word: str) -> str:
    return PureWindowsPath(word).stem.lower()  # This accepts either kind of slash.


def _installed(name: str) -> str | None:
    program = system.find_program(name)
    return None if program is None or system.is_installer_stub(program) else program


def _packaged_zig() -> str | None:
    """Return the path of the program in the package ziglang, if that is installed."""
    package = importlib.util.find_spec("ziglang")
    if package is None or package.origin is None:
        return None
    return system.find_program(str(Path(package.origin).with_name("zig")))
