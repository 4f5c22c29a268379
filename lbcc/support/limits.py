"""These bound the constraints and codes that lbcc accepts; see docs/reference/limits.md."""

MAX_ELL = 10_000
MAX_SPAN = 10_000
MAX_RUN = 10_000
MAX_MOTIFS = 256
MAX_MOTIF_LENGTH = 64

MAX_WORD_LENGTH = 1_000
MAX_FRAME_BYTES = 1 << 20
MAX_PACKET_BYTES = 65_535
MAX_TABLE_BYTES = 256 << 20
MAX_SAVED_BYTES = 1 << 30
MAX_NAME_LENGTH = 64
MAX_THREADS = 256

# Limits that every edition shares
# --------------------------------
# These take part in choosing a code, so a change would alter what released flags build. No edition
# can set them, because saved codes or the graphs of all editions depend on them. The same holds for
# the defaults of the options, for each form's limits and formula for table bytes in lbcc/model/,
# for the size limits of single rules in lbcc/constraints/, and for MAX_KEYS in
# lbcc/record/keys.py. All else that decides is in lbcc/searches/editions.py.
MAX_BLOCK = 64
MAX_LOOKAHEAD = 8
MAX_PATH_HOME = 1_024
MAX_CODE_STATES = 300_000
MAX_GRAPH_STATES = 1_000_000

# The subset construction follows at most this many edges, which bounds its time and memory.
MAX_SUBSET_STEPS = 20_000_000

# A long window is explored one state at a time, so these keep a hopeless attempt short.
MAX_WINDOW_STATES = 400_000
MAX_WINDOW_HISTORY_BITS = 100_000_000
MAX_WINDOW_TABLE_ENTRIES = 4_000_000

# The power iteration gives a pair of bounds on a graph's growth after every few rounds. It stops
# when the two are within the tolerance, or at the last pair.
POWER_ROUNDS_PER_BOUND = 8
MAX_POWER_BOUNDS = 20_000
POWER_TOLERANCE = 1e-12
