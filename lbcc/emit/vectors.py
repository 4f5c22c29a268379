from lbcc.design import Design


def vector_sources(design: Design) -> dict[str, str]:
    raise NotImplementedError
