"""The costs on Cortex-M0 that docs/reference/messages.md publishes."""

import pytest
from support import ROOT
from targets.c.rigs import CORTEX_M0
from tools import footprint


@pytest.mark.exhaustive
def test_the_targets_on_cortex_m0_are_met_as_published(tmp_path):
    costs = {label: footprint.measure(it, tmp_path) for label, it in footprint.PUBLISHED.items()}
    baseline = footprint.measure_8b10b(tmp_path)
    default, _, split, block = costs.values()
    assert default.encoding <= 160 and default.decoding <= 200
    assert split.encoding <= 70 and split.decoding <= 120
    assert block.encoding <= 2 * baseline[0] and block.decoding <= 2 * baseline[1]
    assert default.flash <= 6 * 1024 and split.encoder_flash <= 12 * 1024
    for cost in (default, split, block):
        assert max(cost.encoder_state, cost.decoder_state) <= 64 and cost.stack <= 256
    # The exact figures belong to one compiler.
    page = (ROOT / "docs/reference/messages.md").read_text()
    if f"arm-none-eabi-gcc {CORTEX_M0.gcc('-dumpversion').rpartition('.')[0]} " in page:
        assert footprint.table(costs, baseline) in page
