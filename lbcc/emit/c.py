from lbcc.design import Design


def c_sources(design: Design) -> dict[str, str]:
    raise NotImplementedError
