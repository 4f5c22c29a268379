from lbcc.design import Design


def fixed_python_sources(design: Design) -> dict[str, str]:
    raise NotImplementedError


def fixed_c_sources(design: Design) -> dict[str, str]:
    raise NotImplementedError


def fixed_host_sources(design: Design) -> dict[str, str]:
    raise NotImplementedError


def fixed_vector_sources(design: Design) -> dict[str, str]:
    raise NotImplementedError
