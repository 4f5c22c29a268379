"""`lbcc bench` measures a code's speed."""

import argparse
from dataclasses import asdict

import lbcc
from lbcc.cli.terminal import print_json, print_table, printable, progress_line


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="IN", help="the data (default: random bytes)")
    parser.add_argument("--code", required=True, metavar="NAME.json", help="a saved code")
    parser.add_argument("--size", metavar="N", help="the bytes to time (default 32M, or all of IN)")
    parser.add_argument("--threads", type=int, metavar="N", help="also time N threads")
    parser.add_argument("--rounds", type=int, metavar="N", help="take the best of N (default 9)")
    parser.add_argument(
        "--all",
        action="store_true",
        help="also time constant and periodic data, a 64-byte message and the Python module",
    )


def run(arguments: argparse.Namespace) -> int:
    from lbcc.bench.report import bench

    given = {key: getattr(arguments, key) for key in ("size", "threads", "rounds")}
    keywords = {key: value for key, value in given.items() if value is not None}
    code = lbcc.load(arguments.code)
    with progress_line() as show:
        report = bench(code, arguments.file, everything=arguments.all, progress=show, **keywords)
    if arguments.json:
        print_json(asdict(report))
        return 0
    print(f"{report.name}, {report.kernel} kernel; MB/s of data, and the ratio to 8b/10b")
    rows = [("coder", "input", "bytes", "encode", "ratio", "decode", "ratio")]
    for speed in report.speeds:
        encoding = _figures(speed.encode_mb_s, speed.encode_ratio)
        decoding = _figures(speed.decode_mb_s, speed.decode_ratio)
        rows.append((speed.coder, printable(speed.input), f"{speed.bytes:,}", *encoding, *decoding))
    print_table(rows)
    if latency := report.latency:
        times = f"{latency.encode_us:.2f} us to encode and {latency.decode_us:.2f} us to decode"
        print(f"A message of {latency.bytes} bytes takes {times}.")
    return 0


def _figures(rate: float, ratio: float | None) -> tuple[str, str]:
    return f"{rate:,.{0 if rate >= 20 else 2}f}", "" if ratio is None else f"{ratio:.3f}"
