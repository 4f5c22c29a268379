"""Small codes that between them take every branch of the arithmetic templates."""

from support import built

SAMPLES = {
    "plain": {"ell": 20, "delta": 1},
    "long_lag": {"ell": 100, "delta": 2, "checksum": True},
    "lag_of_a_batch": {"ell": 38, "delta": 1, "max_table_bytes": "4K"},
    "lag_past_a_batch": {"ell": 37, "weight": "17:20", "wire": "lsb"},
    "shortest_lag": {"ell": 2, "delta": 1},
    "runs": {"ell": 50, "delta": 3, "max_run": 4, "max_table_bytes": "16K"},
    "even_span": {"ell": 24, "delta": 1, "rds": 4, "max_run": 3},
    "lopsided": {"ell": 60, "weight": "18:22"},
}


def sample(name, frame_bytes=101):
    options = {"scheme": "arithmetic", "max_table_bytes": "3K", "frame_bytes": frame_bytes}
    return built(**options | SAMPLES[name], name="line")
