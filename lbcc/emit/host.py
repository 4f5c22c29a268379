from lbcc.design import Design


def host_sources(design: Design) -> dict[str, str]:
    raise NotImplementedError
