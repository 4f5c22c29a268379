"""NAME.h, NAME.c and the test vectors of a fixed code."""

from lbcc.constraints.alphabet import BINARY
from lbcc.model.design import Design
from lbcc.model.fixed import FixedMachine
from lbcc.record.tables import Table, by_name
from lbcc.targets.c.fixed_vectors import answers, c_bytes, faults, noise_answer
from lbcc.targets.c.vectors import vector_json_and_header
from lbcc.targets.python.fixed import fixed_python_sources
from lbcc.targets.render import render
from lbcc.toolchain.loading import python_module


def fixed_c_sources(design: Design) -> dict[str, str]:
    alphabet = design.constraint.alphabet
    known = noise_answer(python_module(fixed_python_sources(design)))
    answer = Table("known_value", list(known.value)), Table("known_word", c_bytes(known.word))
    tables = design.machine.tables | by_name(*answer)
    view = {"alphabet": alphabet, "packed": alphabet == BINARY, "tables": tables}
    return {
        f"{design.name}.h": render("c/fixed/header.h.j2", design, **view),
        f"{design.name}.c": render("c/fixed/source.c.j2", design, **view),
    }


def fixed_vector_sources(design: Design) -> dict[str, str]:
    reference = python_module(fixed_python_sources(design))
    assert isinstance(design.machine, FixedMachine)
    good, bad = list(answers(design.machine, reference)), list(faults(reference))
    sections = {
        "words": [{**vars(answer), "value": answer.value.hex()} for answer in good],
        "faults": list(map(vars, bad)),
    }
    view = {"answers": good, "faults": bad, "Table": Table, "c_bytes": c_bytes}
    source = render("c/fixed/vectors.c.j2", design, **view)
    return {**vector_json_and_header(design, sections), f"{design.name}_vectors.c": source}
