from lbcc.constraints.constraint import Constraint
from lbcc.design import Design
from lbcc.options import BuildOptions


def find_fixed_code(constraint: Constraint, options: BuildOptions) -> Design:
    raise NotImplementedError
