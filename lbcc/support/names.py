"""This module checks a code's name, which names its files, its module and its C prefix."""

import keyword
import re
import sys

from lbcc.errors import UsageError
from lbcc.support.arguments import shown
from lbcc.support.files import windows_device_in
from lbcc.support.limits import MAX_NAME_LENGTH

_C_AND_CPP_KEYWORDS = """
alignas alignof asm auto bool case catch char const constexpr default delete do double enum
explicit export extern false float friend goto inline int long mutable namespace new noexcept
nullptr operator private protected public register restrict short signed sizeof static struct
switch template this throw true typedef typeid typename typeof union unsigned using virtual void
volatile
"""
# NAME.h would hide these from any build that puts the output directory on its include path.
_C_HEADERS = """
assert complex cpuid ctype endian errno features fenv float immintrin inttypes limits locale malloc
math pthread setjmp signal stdalign stdarg stdatomic stdbool stddef stdint stdio stdlib string
strings tgmath threads time uchar unistd wchar wctype
"""
# These modules are standard in some Python that generated code runs on, if not in this one.
_OTHER_PYTHONS = """
aifc annotationlib asynchat asyncore audioop binhex cgi cgitb chunk compression crypt distutils
formatter imghdr imp lib2to3 mailcap msilib nis nntplib ossaudiodev parser pipes smtpd sndhdr spwd
sunau symbol telnetlib test tomllib uu xdrlib
"""
# The generated C defines NAME_OK, NAME_BUSY, NAME_PACKET and more, which can clash with these.
_C_CONSTANTS = {
    "unistd.h": "F_OK R_OK W_OK X_OK",
    "sysexits.h": "EX_OK",
    "sys/timex.h": "TIME_OK",
    "sys/socket.h": "AF_PACKET PF_PACKET SOCK_PACKET SOL_PACKET",
    "fmtmsg.h": "MM_OK",
    "windows.h": "MB_OK S_OK",
    "curses and AUTOSAR": "E_OK",
    "zlib": "Z_OK",
    "bzip2": "BZ_OK",
    "liblzma": "LZMA_OK",
    "SQLite": "SQLITE_OK",
    "Lua": "LUA_OK",
    "Tcl": "TCL_OK",
    "the STM32 libraries": "HAL_OK USBD_OK USBH_OK",
    "ESP-IDF": "ESP_OK",
    "the Pico SDK": "PICO_OK",
    "lwIP": "ERR_OK",
    "FatFs": "FR_OK RES_OK",
}


def checked_name(name: object) -> str:
    """Return the name if a new code may have it, or raise UsageError."""
    if clash := name_clash(text := identifier(name)):
        raise UsageError(f"{clash}; choose another")
    return text


def identifier(name: object) -> str:
    """Check only the spelling. A saved name must load even if a later Python has such a module."""
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
        raise UsageError(
            f"the name {shown(name)} is not an identifier: "
            "use ASCII letters, digits and _, and begin with a letter"
        )
    if len(name) > MAX_NAME_LENGTH:
        raise UsageError(f"a name has at most {MAX_NAME_LENGTH} characters, not {len(name):,}")
    return name


def name_clash(name: str) -> str | None:
    # Some file systems ignore case.
    folded = name.lower()
    modules = {module.lower() for module in sys.stdlib_module_names} | {*_OTHER_PYTHONS.split()}
    clashes = {
        "is a keyword": keyword.iskeyword(name) or name in _C_AND_CPP_KEYWORDS.split(),
        "is that of a standard module": folded in modules,
        "is that of a standard C header": folded in _C_HEADERS.split(),
        "is that of a module the code needs": folded in ("cffi", "lbcc", "pycparser"),
        "is that of a device on Windows": sys.platform == "win32" and windows_device_in(name),
        "ends like the files of another code": folded.endswith(("_fast", "_host", "_vectors")),
    }
    return next((f"the name {name!r} {why}" for why, clash in clashes.items() if clash), None)


def name_warning(name: str) -> str | None:
    """Warn of a name that works here, but not on Windows or beside a common C header."""
    if windows_device_in(name):
        return (
            f"the name {name!r} is that of a device on Windows, where no file can have it; "
            "choose another --name if these files may go there"
        )
    for owner, constants in _C_CONSTANTS.items():
        for constant in constants.split():
            if constant.rpartition("_")[0] == name.upper():
                return (
                    f"the name {name!r} gives C constants such as {constant}, which is also a name "
                    f"in {owner}; choose another --name if one file is to include both"
                )
    return None
