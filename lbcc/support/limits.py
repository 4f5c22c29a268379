"""The largest constraints and codes that lbcc accepts; see docs/reference/limits.md."""

MAX_ELL = 10_000
MAX_SPAN = 10_000
MAX_RUN = 10_000
MAX_MOTIFS = 256
MAX_MOTIF_LENGTH = 64

MAX_BLOCK = 64
MAX_WORD_LENGTH = 1_000
MAX_FRAME_BYTES = 1 << 20
MAX_PACKET_BYTES = 65_535
MAX_TABLE_BYTES = 256 << 20
MAX_SAVED_BYTES = 1 << 30
MAX_NAME_LENGTH = 64
MAX_THREADS = 256

# The limits below take part in choosing a code, so changing one changes what old flags build.
MAX_EXACT_ELL = 256
MAX_CODED_RUN = 64
MAX_GRAPH_STATES = 1_000_000
MAX_CODE_STATES = 300_000
MAX_PATH_HOME = 1_024
MAX_LOOKAHEAD = 8
MAX_WEIGHT_ROUNDS = 1_000
