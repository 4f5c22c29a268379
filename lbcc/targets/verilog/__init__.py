"""The Verilog target: NAME.v, with its testbench, its proof and its FuseSoC core."""
