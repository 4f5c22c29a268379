"""`lbcc graph` exports a graph, and `lbcc show` prints a small encoder's table."""

import argparse
import json
from dataclasses import asdict
from pathlib import Path

import lbcc
from lbcc.cli import flags
from lbcc.cli.datafiles import refuse_overwriting_code_or_graph
from lbcc.support.files import replacing

_EXTENSIONS = {"": "dot", ".dot": "dot", ".gv": "dot", ".graphml": "graphml"}


def add_graph_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_constraint_flags(parser)
    export = parser.add_argument_group("the export")
    export.add_argument("--code", metavar="NAME.json", help="export a saved code's encoder")
    export.add_argument(
        "--whole", action="store_true", help="every state, not only the part that codes use"
    )
    export.add_argument(
        "--format", choices=("dot", "graphml"), help="(default: by OUT's extension, or dot)"
    )
    export.add_argument("-o", "--output", metavar="OUT", help="(default: standard output)")


def run_graph(arguments: argparse.Namespace) -> int:
    from lbcc.analysis.diagrams import graph
    from lbcc.analysis.export import as_document, as_dot, as_graphml

    output = None if arguments.output == "-" else arguments.output
    kind = _format(arguments, output)
    code = None if arguments.code is None else lbcc.load(arguments.code)
    if output:
        refuse_overwriting_code_or_graph(Path(output), arguments)
    diagram = graph(code, whole=arguments.whole, **flags.constraint_keywords(arguments))
    if kind == "json":
        text = json.dumps(as_document(diagram), indent=2) + "\n"
    else:
        text = as_dot(diagram) if kind == "dot" else as_graphml(diagram)
    if output is None:
        print(text, end="")
    else:
        with replacing(output) as file:
            file.write(text.encode())
    return 0


def _format(arguments: argparse.Namespace, output: str | None) -> str:
    if arguments.json and arguments.format:
        raise lbcc.UsageError("--json conflicts with --format")
    if arguments.json or arguments.format or output is None:
        return "json" if arguments.json else str(arguments.format or "dot")
    if kind := _EXTENSIONS.get(Path(output).suffix.lower()):
        return kind
    raise lbcc.UsageError(
        f"{output!r} does not end in .dot, .gv or .graphml; "
        "add --format, or draw a .dot file with Graphviz"
    )


def add_show_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("code", metavar="NAME.json", help="a saved code")
    parser.add_argument("--format", choices=("text", "csv", "latex"), help="(default: text)")


def run_show(arguments: argparse.Namespace) -> int:
    from lbcc.analysis.encoder_table import encoder_table, show

    if arguments.json and arguments.format:
        raise lbcc.UsageError("--json conflicts with --format")
    code = lbcc.load(arguments.code)
    if arguments.json:
        print(json.dumps(asdict(encoder_table(code)), indent=2))
    else:
        print(show(code, arguments.format or "text"), end="")
    return 0
