"""`lbcc build` finds a code and writes its files."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

import lbcc
from lbcc.cli import flags
from lbcc.cli.terminal import print_json, print_table, printable, progress_line, say
from lbcc.support.arguments import as_flags
from lbcc.support.progress import Progress, reporting_to

if TYPE_CHECKING:
    from lbcc.targets.output_dir import WrittenFiles

_FIRST_CALLS = {
    "messages": 'encode(b"data")',
    "packets": 'Transmitter().send(b"data")',
    "words": "encode_word(0)",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_constraint_flags(parser)
    flags.add_search_flags(parser)
    files = parser.add_argument_group("the files")
    files.add_argument("--code", metavar="NAME.json", help="emit a saved code, without a search")
    files.add_argument("--name", help="the name of the files, the module and the C prefix")
    files.add_argument("--out", default="generated", metavar="DIR", help="(default: generated)")
    files.add_argument("--vectors", action="store_true", help="also write test vectors")
    files.add_argument(
        "--verilog", action="store_true", help="also write Verilog, with a testbench and a proof"
    )
    files.add_argument("--no-native", action="store_true", help="leave out the fast module")
    files.add_argument(
        "--check", action="store_true", help="write nothing; fail if DIR's files are not current"
    )


def run(arguments: argparse.Namespace) -> int:
    from lbcc.cli.advice import cautions_about
    from lbcc.cli.summary import capacity_bounds, document_of, lines_of, verilog_summary
    from lbcc.searches.advice import advice_on

    with progress_line() as progress, reporting_to(progress):
        code = _code(arguments, progress)
        progress(f"{'checking' if arguments.check else 'writing'} {code.name}")
        files = code.write(
            arguments.out,
            native=not arguments.no_native,
            vectors=arguments.vectors,
            verilog=arguments.verilog,
            check=arguments.check,
        )
        if not arguments.check:
            advice = None if arguments.code else advice_on(code.constraint, code.options, code)
            progress("finding the code's share of the capacity")
            capacity_bounds(code)
            verilog_keys, verilog_lines = verilog_summary(code) if arguments.verilog else ({}, [])
    if arguments.check:
        return _report_check(code, files, arguments.json)
    if files.skipped:
        say(f"skipped the shared library that {code.name}_fast.py needs: {files.skipped}")
    if files.replaced:
        say(
            f"replaced another code named {code.name}; to decode what that one encoded, "
            "you need its flags or its saved code"
        )
    if files.removed:
        say(f"removed that code's other files: {' '.join(file.name for file in files.removed)}")
    if files.unloadable:
        say(f"{code.name}_fast.py will not work here: {files.unloadable}")
    for caution in filter(None, [*cautions_about(code), advice]):
        say(caution)
    if arguments.json:
        print_json({**document_of(code), **verilog_keys, "files": list(map(str, files))})
        return 0
    directory = printable(str(files[0].parent))
    directory = "this directory" if directory == "." else directory
    slow = arguments.no_native or files.skipped or files.unloadable
    module, call = code.name if slow else f"{code.name}_fast", _FIRST_CALLS[code.carries]
    print(f"Built and proved {code.name}.")
    print_table(
        [
            *lines_of(code),
            *verilog_lines,
            ("files", f"in {directory}: {' '.join(file.name for file in files)}"),
            ("use it", _encode_command(files[0])),
            ("", f"or from Python, in {directory}: import {module}; {module}.{call}"),
        ]
    )
    return 0


def _report_check(code: "lbcc.Code", files: "WrittenFiles", as_json: bool) -> int:
    for file in files.stale:
        fault = "differs from what this build would write" if file.exists() else "is missing"
        say(f"{printable(str(file))} {fault}")
    if files.stale:
        say("to write the files again, run this command without --check")
    if files.unchecked:
        names = " ".join(file.name for file in files.unchecked)
        say(f"did not check {names}; give the flags that wrote them, such as --verilog")
    if as_json:
        groups = {"files": files, "stale": files.stale, "unchecked": files.unchecked}
        lists = {key: [*map(str, group)] for key, group in groups.items()}
        print_json({"name": code.name, "fingerprint": code.fingerprint, **lists})
    elif not files.stale:
        print(f"The {len(files)} files of {code.name} are current.")
    return int(bool(files.stale))


def _encode_command(saved: Path) -> str:
    from lbcc.toolchain.system import shell_word

    if word := shell_word(printable(str(saved))):
        return f"lbcc encode --code {word} IN -o OUT"
    return f"in that directory: lbcc encode --code {saved.name} IN -o OUT"


def _code(arguments: argparse.Namespace, progress: Progress) -> "lbcc.Code":
    from lbcc.cli.advice import advising

    keywords = flags.constraint_keywords(arguments) | flags.search_keywords(arguments)
    if arguments.code is None:
        with advising(keywords):
            return lbcc.build(name=arguments.name, progress=progress, **keywords)
    if keywords:
        flag = as_flags(keywords)[0]
        raise lbcc.UsageError(f"{flag} conflicts with --code, which emits a saved code as it is")
    return lbcc.load(arguments.code, name=arguments.name)
