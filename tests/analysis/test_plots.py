import sys

import numpy as np
import pytest

from lbcc.analysis.plots import plot_search, plot_weights
from lbcc.errors import LbccError, UsageError
from lbcc.support.figures import require_plotting

POINTS = [("ranked", 9, 11, 900), ("ranked", 21, 25, 2_900), ("split", 5, 6, 24_000)]


@pytest.mark.parametrize(("kind", "magic"), [("png", b"PNG"), ("svg", b"xml"), ("PDF", b"PDF")])
def test_a_picture_is_the_same_each_time(tmp_path, monkeypatch, kind, magic):
    pictures = []
    for day in (1, 2):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", str(day * 86_400))
        plot_search(tmp_path / f"{day}.{kind}", "(6,1)", 0.840831, POINTS)
        pictures.append((tmp_path / f"{day}.{kind}").read_bytes())
    assert pictures[0] == pictures[1] and magic in pictures[0][:8]


def test_search_names_its_codes(tmp_path):
    plot_search(tmp_path / "codes.svg", "(6,1)", None, POINTS)
    text = (tmp_path / "codes.svg").read_text()
    assert "21/25" in text and "split" in text and "capacity" not in text


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("weights", "violation"), [([], None), ([3], None), ([2, 5, 3], 1)])
def test_weights_under_any_title(tmp_path, weights, violation):
    path, found = tmp_path / "weights.svg", np.array(weights)
    title = "数据 $\\nonsense$ \udcff.bin"
    plot_weights(path, title, np.arange(len(found)), found, found, (2, 4), "ones", violation)
    text = path.read_text(encoding="utf-8")
    assert "allowed: 2 to 4" in text
    assert ("first violation" in text) == ("outside" in text) == (violation is not None)


def test_what_would_fail_later_fails_first(tmp_path, monkeypatch):
    with pytest.raises(UsageError, match=r"\.png"):
        require_plotting(tmp_path / "rates.txt")
    with pytest.raises(FileNotFoundError):
        require_plotting(tmp_path / "missing" / "rates.png")
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(LbccError, match=r"lbcc\[plot\]"):
        require_plotting(tmp_path / "rates.png")
