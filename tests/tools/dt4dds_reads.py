"""Sequences pools on dt4dds, for benchmark.py, which runs this with a Python that has dt4dds 1.1.0.

dt4dds is under the GPL, so it lives in an environment of its own. Each line of the input is a job
in JSON. The settings are those of the benchmark of Gimpel et al., at 30 pairs of reads a strand.
"""

import json
import sys
from pathlib import Path

import dt4dds
from dt4dds.processes import PCR, ArraySynthesis, SBSSequencing
from dt4dds.settings import defaults

PRIMERS = ["ACACGACGCTCTTCCGATCT", "AGACGTGTGCTCTTCCGATCT"]
OVERHANGS = [
    "AATGATACGGCGACCACCGAGATCTACACTCTTTCCCT",
    "CAAGCAGAAGACGGCATACGAGATCGTGATGTGACTGGAGTTC",
]
EVEN_DELETIONS = {"deletion_length_bias": None, "deletion_read_bias": None}
UNEVEN_COPIES = {"oligo_distribution_params": {"mean": 0, "sigma": 0.94}}
SCENARIOS = {
    "best": (defaults.ArraySynthesis_Twist, {}, defaults.PCR_Q5),
    "worst": (defaults.ArraySynthesis_CustomArray, UNEVEN_COPIES, defaults.PCR_Taq),
}


def sequence(bodies, scenario, copies, directory, seed):
    dt4dds.config.set_random_seed(seed)
    synthesiser, bias, polymerase = SCENARIOS[scenario]

    def amplify(pool, primers, microlitres, cycles):
        pool.volume = microlitres
        reaction = {"template_volume": microlitres, "volume": 20, "efficiency_mean": 0.95}
        return PCR(polymerase()(primers=primers, n_cycles=cycles, **reaction)).process(pool)

    array = ArraySynthesis(synthesiser(**bias, **EVEN_DELETIONS))
    array.process(bodies)
    pool = array.sample_by_counts(1_000 * len(bodies))
    pool = amplify(dt4dds.generators.attach_primers_to_pool(pool, *PRIMERS), PRIMERS, 1, 15)
    pool = pool.sample_by_counts(copies * len(bodies))
    pool = amplify(pool, list(map(str.__add__, OVERHANGS, PRIMERS)), 5, 25)
    run = {"n_reads": 30 * len(bodies), "read_length": 150, "read_mode": "paired-end"}
    SBSSequencing(defaults.iSeq100(output_directory=Path(directory), **run)).process(pool)


if __name__ == "__main__":
    dt4dds.config.show_progressbars = dt4dds.config.enable_multiprocessing = False
    efficiency = {"efficiency_params": {"loc": 1.0, "scale": 0.0051}}
    properties = defaults.SequenceProperties(efficiency_distribution="normal", **efficiency)
    dt4dds.properties.set_property_settings(properties)
    for line in sys.stdin:
        sequence(**json.loads(line))
        print("done", flush=True)
