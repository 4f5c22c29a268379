"""lbcc is a compiler for constrained codes. docs/reference/library.md describes these names."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lbcc.analysis.capacities import Capacity as Capacity, capacity as capacity
    from lbcc.analysis.counting import count as count
    from lbcc.analysis.diagrams import graph as graph
    from lbcc.analysis.encoder_table import (
        EncoderTable as EncoderTable,
        encoder_table as encoder_table,
        show as show,
    )
    from lbcc.analysis.paper_tables import tables as tables
    from lbcc.analysis.recurrences import Recurrence as Recurrence, recurrence as recurrence
    from lbcc.analysis.spectra import Spectrum as Spectrum, spectrum as spectrum
    from lbcc.building import build as build, search as search
    from lbcc.checking.check import Verdict as Verdict, check as check
    from lbcc.checking.scan import Violation as Violation
    from lbcc.code import Code as Code, load as load
    from lbcc.errors import (
        CompilerError as CompilerError,
        LbccError as LbccError,
        NoCodeError as NoCodeError,
        ProofError as ProofError,
        SavedCodeError as SavedCodeError,
        UsageError as UsageError,
    )
    from lbcc.formats.names import FormatError as FormatError
    from lbcc.model.design import Stricter as Stricter
    from lbcc.pools.decoding import decode_pool as decode_pool
    from lbcc.pools.encoding import (
        PoolSummary as PoolSummary,
        encode_pool as encode_pool,
        write_pool as write_pool,
    )
    from lbcc.pools.identify import PoolError as PoolError
    from lbcc.pools.restoring import Recovery as Recovery
    from lbcc.pools.simulation import Simulation as Simulation, simulate as simulate
    from lbcc.searches.choices import Choice as Choice
    from lbcc.transfer.links import (
        Arrival as Arrival,
        NoMarkerError as NoMarkerError,
        Reception as Reception,
        Transmission as Transmission,
        decode_packets as decode_packets,
        encode_packets as encode_packets,
    )
    from lbcc.transfer.streams import (
        StreamError as StreamError,
        Transfer as Transfer,
        decode_file as decode_file,
        encode_file as encode_file,
    )

__version__ = "1.2.0"

# Each name is imported on first use, so that `lbcc --help` need not wait for numpy.
_EXPORTS = {
    "analysis.capacities": "Capacity capacity",
    "analysis.counting": "count",
    "analysis.diagrams": "graph",
    "analysis.encoder_table": "EncoderTable encoder_table show",
    "analysis.paper_tables": "tables",
    "analysis.recurrences": "Recurrence recurrence",
    "analysis.spectra": "Spectrum spectrum",
    "building": "build search",
    "checking.check": "Verdict check",
    "checking.scan": "Violation",
    "code": "Code load",
    "model.design": "Stricter",
    "errors": "CompilerError LbccError NoCodeError ProofError SavedCodeError UsageError",
    "transfer.links": "Arrival NoMarkerError Reception Transmission decode_packets encode_packets",
    "formats.names": "FormatError",
    "transfer.streams": "StreamError Transfer decode_file encode_file",
    "pools.identify": "PoolError",
    "pools.decoding": "decode_pool",
    "pools.restoring": "Recovery",
    "pools.encoding": "PoolSummary encode_pool write_pool",
    "pools.simulation": "Simulation simulate",
    "searches.choices": "Choice",
}
_HOMES = {name: module for module, names in _EXPORTS.items() for name in names.split()}


def __getattr__(name: str) -> object:
    if name == "__all__":
        return __dir__()
    if name not in _HOMES:
        raise AttributeError(f"module 'lbcc' has no attribute {name!r}")
    return getattr(import_module(f"lbcc.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(_HOMES)
