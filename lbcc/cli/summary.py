"""How a code is shown, as text and as JSON."""

from dataclasses import asdict

from lbcc.design import Design


def document_of(code: Design) -> dict[str, object]:
    return {
        "name": code.name,
        "constraint": code.constraint.keywords(),
        "scheme": code.scheme,
        "s": code.s,
        "m": code.m,
        "rate": code.rate,
        "capacity": code.capacity,
        "stricter": code.stricter and asdict(code.stricter),
        "table_bytes": code.table_bytes,
        "lookahead": code.lookahead,
        "fingerprint": code.fingerprint,
    }


def _rate(code: Design) -> str:
    rate = f"{code.s}/{code.m} = {code.rate:.4f}"
    # Primers carry nothing under any code, so the share is of what lies between them.
    body = code.m - len(code.options.prefix + code.options.suffix)
    if body < code.m:
        rate += f"; between the primers {code.s / body:.4f}"
    if code.capacity is None:
        return rate + "; the capacity of this constraint was not computed"
    share = code.s / body / code.capacity
    rate += f", {share:.2%} of the capacity, {code.capacity:.6f}"
    return rate + " (short words can pass that long-run limit)" * (share > 1)


def lines_of(code: Design) -> list[tuple[str, str]]:
    primers = [("prefix", code.options.prefix), ("suffix", code.options.suffix)]
    lines = [("constraint", code.constraint.describe()), *(it for it in primers if it[1])]
    lines.append(("rate", _rate(code)))
    if stricter := code.stricter:
        note = f"built for a stricter constraint: {stricter.description}"
        if stricter.capacity is not None:
            note += f" (its own capacity is {stricter.capacity:.6f})"
        lines.append(("note", note))
        if stricter.exact_table_bytes:
            lines.append(("", f"--max-table-bytes {stricter.exact_table_bytes} would avoid that"))
    scheme = code.scheme
    if (lookahead := code.lookahead) is not None:
        scheme += f", with a look-ahead of {lookahead} block{'s' * (lookahead != 1)}"
    return [
        *lines,
        ("scheme", scheme),
        ("tables", f"at most {code.table_bytes:,} bytes"),
        ("fingerprint", code.fingerprint),
    ]
