"""Check that a pinned request guards every field of every edition.

A request *guards* a field if its name or fingerprint changes when that field is nudged. Numbers are
nudged up and down: by a small step or, where no request notices that, by a factor of two. All the
entries of a tuple are nudged together. `guards.json` names a request for each nudge.

    python tests/tools/pin_thresholds.py            # run each guard, and list them
    python tests/tools/pin_thresholds.py --search   # first look for missing guards (minutes)

The command fails on a nudge that has no guard, unless `UNGUARDED` gives the reason.
"""

import argparse
import json
import sys
from dataclasses import fields, is_dataclass, replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path

from lbcc.building import parse_request
from lbcc.errors import LbccError
from lbcc.searches.editions import EDITIONS
from lbcc.searches.request import find_code

GUARDS = Path(__file__).with_name("guards.json")
GOLDEN = Path(__file__).parents[1] / "golden"

# Edition 1 has no further graphs, small encoders, links, arithmetic codes or mixtures.
UNUSED = {1: ("ladders.", "small_encoders.", "links.", "arithmetic.", "mixtures.")}

# An entry names a field, and may put an edition before it or a direction after it.
UNGUARDED = {
    "it matters only with flags or further graphs that edition 1 lacks": [
        "1 stops_only_at_full_capacity",
        "1 ignores_redundant_rules",
        "1 graphs.rll_run_per_d",
        "1 graphs.restart_homes",
        "1 graphs.restart_period",
        "1 graphs.restart_states",
        "1 words.band_margin",
    ],
    "it decides only what `search` lists": ["has_block_codes"],
    "a wider sum has a stand-in, so it is narrowed again": ["2 graphs.widest_paper_sum up"],
    "the bound from the block length is the same for any share near 1": [
        "ladders.share_of_given_rate"
    ],
    "a larger value overflows 64 bits": [
        "small_encoders.labelled_states up",
        "small_encoders.price_bits up",
    ],
    "a request that reaches it needs a huge graph or huge tables": [
        "1 rates.weight_rounds",
        "rates.highest_ceiling",
        "small_encoders.fallback_contexts up",
        "small_encoders.most_groups up",
        "small_encoders.most_comparisons",
    ],
    "it has a wide margin, which no request is known to use up": [
        "small_encoders.most_tries",
        "small_encoders.most_rounds",
        "small_encoders.price_bits down",
        "links.words_per_length",
        "links.uart_extra_bits up",
        "arithmetic.telling_preview",
        "arithmetic.gain_over_trial",
        "arithmetic.learning.edge_range",
    ],
    "it admits more candidates, but no request is known in which one of those wins": [
        "links.acceptable up",
        "links.roomy_share down",
        "2 words.stand_in_states",
        "1 words.stand_in_states up",
    ],
}


class Request:
    def __init__(self, entry, folder):
        keywords = dict(entry["keywords"])
        self.label = " ".join(f"{key}={value}" for key, value in keywords.items())
        if "graph" in keywords:
            keywords["graph"] = folder / "graphs" / keywords["graph"]
        self.constraint, self.options = parse_request(keywords)
        self.pinned = entry.get("refused") or (entry.get("name"), entry.get("fingerprint"))
        self.quick = entry.get("quick", False)

    def outcome(self, edition):
        try:
            design = find_code(self.constraint, self.options, edition)
        except LbccError as error:
            return type(error).__name__
        return design.name, design.fingerprint

    def notices(self, changes):
        """Tell whether the code changes when these fields get these values."""
        edition = EDITIONS[self.options.edition]
        for path, value in changes.items():
            edition = changed(edition, path, value)
        return self.outcome(edition) != self.pinned

    @cached_property
    def passes(self):
        return not self.notices({})

    def fields_read(self):
        read = set()
        outcome = self.outcome(watched(EDITIONS[self.options.edition], read))
        assert outcome == self.pinned, self.label
        return read


def pinned_requests():
    paths = sorted(GOLDEN.rglob("requests.json"))
    return [Request(it, path.parent) for path in paths for it in json.loads(path.read_text())]


def leaves(record, prefix=""):
    for field in fields(record):
        value = getattr(record, field.name)
        if is_dataclass(value):
            yield from leaves(value, f"{prefix}{field.name}.")
        else:
            yield prefix + field.name, value


def changed(record, path, value):
    name, _, rest = path.partition(".")
    return replace(record, **{name: changed(getattr(record, name), rest, value) if rest else value})


def watched(record, read, prefix=""):
    """Return a proxy that adds each field that is read to `read`. It equals no cached record."""

    class Watched:
        def __getattr__(self, name):
            value = getattr(record, name)
            if is_dataclass(value):
                value = watched(value, read, f"{prefix}{name}.")
            else:
                read.add(prefix + name)
            setattr(self, name, value)
            return value

    return Watched()


def nudged(value, direction, step):
    if direction == "other":
        return value[::-1] if isinstance(value, tuple) else not value
    sign = 1 if direction == "up" else -1
    if isinstance(value, tuple):
        return tuple(nudged(it, direction, step) for it in value)
    if isinstance(value, int):
        if step == "small":
            return value + sign * (1 if value <= 256 else value // 8)
        return value * 2 if sign > 0 else value // 2
    if abs(value - 1) < 0.3:
        # For a share or a factor near 1, it is the distance from 1 that counts.
        sign, origin = (sign if value > 1 else -sign), 1
    else:
        origin = 0
    return origin + (value - origin) * (Fraction(9, 8) if step == "small" else Fraction(2)) ** sign


def nudges():
    """Return the edition, field, direction and value of each nudge, by its name."""
    found = {}
    for number, edition in EDITIONS.items():
        for path, value in leaves(edition):
            switch = isinstance(value[0] if isinstance(value, tuple) else value, bool | str)
            if not path.startswith(UNUSED.get(number, ())):
                for direction in ["other"] if switch else ["down", "up"]:
                    found[f"{number} {path} {direction}"] = number, path, direction, value
    return found


def noticed(request, changes):
    """Return the changes that the request notices alone. It mostly notices none, in one build."""
    if not changes or not request.notices(changes):
        return []
    items = list(changes.items())
    if len(items) == 1:
        return list(changes)
    halves = items[: len(items) // 2], items[len(items) // 2 :]
    return [path for half in halves for path in noticed(request, dict(half))]


def search(request, wanted, guards):
    """Add this request to `guards` for each wanted nudge that it notices."""
    number = request.options.edition
    read = request.fields_read()
    for direction in ("down", "up", "other"):
        for step in ("small", "double"):
            changes = {
                path: nudged(value, direction, step)
                for name, (edition, path, way, value) in wanted.items()
                if (edition, way) == (number, direction) and path in read
                if name not in guards
            }
            for path in noticed(request, changes):
                guards[f"{number} {path} {direction}"] = [step, request.label]


def save(guards):
    rows = (f"  {json.dumps(it)}: {json.dumps(guards[it])}" for it in nudges() if it in guards)
    GUARDS.write_text("{\n" + ",\n".join(rows) + "\n}\n")


def excuse(name):
    number, path, direction = name.split()
    keys = name, f"{path} {direction}", f"{number} {path}", path
    return next((why for why, listed in UNGUARDED.items() if set(keys) & set(listed)), None)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--search", action="store_true", help="look for missing guards first")
    searching = parser.parse_args().search
    requests = {request.label: request for request in pinned_requests()}
    guards, failures = json.loads(GUARDS.read_text()), 0
    for request in sorted(requests.values(), key=lambda it: not it.quick) if searching else ():
        if wanted := {k: it for k, it in nudges().items() if k not in guards and not excuse(k)}:
            search(request, wanted, guards)
            save(guards)
    for name, (_, path, direction, value) in nudges().items():
        if name in guards:
            step, label = guards[name]
            other, request = nudged(value, direction, step), requests[label]
            # A request that fails as it is would seem to notice anything.
            holds = request.passes and request.notices({path: other})
            verdict = f"to {other}: {label}" if holds else f"FAILS: {label} does not guard it"
        else:
            holds = excuse(name)
            verdict = f"is not guarded: {holds}" if holds else "FAILS: it has no guard"
        print(name, verdict, flush=True)
        failures += not holds
    print(f"{failures} of {len(nudges())} nudges fail")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
