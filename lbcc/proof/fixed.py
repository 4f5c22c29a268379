from lbcc.constraints.constraint import Constraint
from lbcc.machines.fixed import FixedMachine
from lbcc.options import BuildOptions


def prove_fixed(machine: FixedMachine, constraint: Constraint, options: BuildOptions) -> None:
    raise NotImplementedError
