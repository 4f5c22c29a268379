"""Lets a Windows program under wine use the MinGW cross-compiler of the Linux around it.

Wine can start a Linux program, but cannot wait for it. So its outcome comes back in files.
"""

import contextlib
import os
import subprocess
import sys
import time
from pathlib import Path

SCRIPT = """
PATH=/usr/bin:/bin TMPDIR=/tmp x86_64-w64-mingw32-gcc "$@" >mingw.log 2>&1
echo $? >mingw.part && mv mingw.part mingw.status
"""

Path("mingw.sh").write_bytes(SCRIPT.encode())
with contextlib.suppress(OSError):  # the shell starts, but Python gets no handle for it
    subprocess.Popen([r"Z:\bin\sh", "mingw.sh", *sys.argv[1:]])
deadline = time.monotonic() + 300
while not os.path.exists("mingw.status"):
    if time.monotonic() > deadline:
        sys.exit("error: the cross-compiler did not finish")
    time.sleep(0.05)
sys.stderr.write(Path("mingw.log").read_text())
sys.exit(int(Path("mingw.status").read_text()))
