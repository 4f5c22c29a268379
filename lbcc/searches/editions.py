"""The editions: every constant and switch that decides which code a request gets.

A released edition never changes, because the same flags must give the same bits for ever. To choose
differently, add an edition. docs/internals/rules.md explains the rules that use these numbers, and
tests/tools/pin_thresholds.py checks that a pinned request guards each of them.

The limits that all editions share are under their own heading in lbcc/support/limits.py. Any other
constant in the searches only saves time, absorbs rounding or shapes a message.
"""

from dataclasses import dataclass, replace
from fractions import Fraction


@dataclass(frozen=True)
class Graphs:
    """These choose a constraint's graph, and the stand-ins for rules whose graphs are too large."""

    longest_exact_window: int = 256
    """A longer window is always replaced by a stand-in."""
    longest_run: int = 64
    """A higher limit on runs is lowered to this, since 64-bit blocks would gain nothing from it."""
    rll_run_per_d: int = 3
    """The k of a (d, k) rule may exceed `longest_run` by this multiple of d."""
    coarse_denominator: int = 12
    """A window's stand-ins are the running sums of every density a/b with b up to this."""
    finest_denominator: int = 64
    """If none of those fits the band, the least b up to this that fits is taken."""
    sum_span_in_periods: int = 32
    """The span of a running sum of density a/b stays below this multiple of b."""
    widest_paper_sum: int = 63
    """The `dyck` and `backward` schemes keep their running sum within this span."""
    restart_homes: int = 16
    """For a graph with a start, this many states are tried as the place where messages restart."""
    restart_period: int = 16
    """Restarts are tried at every symbol, and then only at multiples of this many symbols."""
    restart_states: int = 5_000
    """The graph that allows those restarts may have this many states."""


@dataclass(frozen=True)
class Rates:
    """These choose the rate on a graph, and bound the search for an approximate eigenvector."""

    auto_schemes: tuple[str, ...] = ("ranked", "split")
    """`auto` tries these in order; tables come second, since they win only with short blocks."""
    good_enough: Fraction = Fraction(999, 1000)
    """From this share of the capacity up, smaller tables count for more than a higher rate."""
    subgraph_max_m: int = 15
    """This is the default --max-m of `subgraph`."""
    split_max_m: int = 12
    """This is the default --max-m of `split`."""
    weight_rounds: int = 1_000
    """State weights that still fall after this many rounds of Franaszek's iteration are void."""
    ceiling_stride: int = 64
    """`split` tries every ceiling on the state weights up to this one, and then skips some."""
    ceilings_skipped: int = 8
    """After a ceiling X, it skips this many for each whole `ceiling_stride` in X."""
    highest_ceiling: int = 4_096
    """`split` tries no higher ceiling."""


@dataclass(frozen=True)
class Ladders:
    """These give the further graphs, in which a rule is tightened only as far as size demands."""

    sum_spans: tuple[int, ...] = (63, 44, 35, 29, 25, 22, 20, 18)
    """A running sum is tightened to these spans first."""
    every_span_from: int = 16
    """It is then tightened to every span from this one down."""
    every_run_from: int = 10
    """A limit on runs is tightened to every length from this one down."""
    rll_run_factor: int = 5
    """The k of a (d, k) rule is tightened from this multiple of d + 2 down."""
    rll_step_divisor: int = 4
    """That k falls in steps of 1 + d div this."""
    bytes_per_state: int = 32
    """A further graph may have one state for every so many bytes of the table budget."""
    states_at_any_budget: int = 4_096
    """It may have this many states however small the budget is."""
    least_gain: float = 1.002
    """Its capacity must exceed the best rate so far by this factor."""
    share_of_given_rate: float = 0.99
    """With --rate, this share of that rate stands for the best rate so far."""


@dataclass(frozen=True)
class SmallEncoders:
    """These bound state splitting with merging, and the search for block codes."""

    auto_merged_states: int = 32
    """`auto` merges only on graphs of up to this many states, since each rate takes a second."""
    most_state_words: int = 1 << 21
    """Merging is tried for up to this many pairs of a graph state and an m-bit word."""
    most_edges: int = 1 << 19
    """It is tried for up to this many edges, each counted by the weight of its target."""
    higher_ceilings: int = 1
    """It starts from the least ceiling on the state weights, and from this many higher ones."""
    most_tries: int = 96
    """It tries this many orders of splitting at most."""
    most_work: int = 1 << 15
    """It stops trying once its work passes this, where an edge counts 1."""
    work_per_state: int = 32
    """A state that must be split off counts this much work."""
    most_rounds: int = 24
    """A try is given up after this many rounds of splitting."""
    order_noise: float = 0.5
    """A seeded try scales its sort keys by random factors from 1 to 1 plus this."""
    waiting_chance: float = 0.5
    """In a seeded try, a state puts off its split for a round with this probability."""
    finalists: int = 4
    """No further try is made into an encoder once there are this many to compare."""
    fallback_contexts: int = 32
    """After damage, a decoder looks for an unknown word in this many similar contexts."""
    labelled_states: int = 64
    """Edges get the same data in every state only in encoders up to this size, 64 at most."""
    first_choices: int = 8
    """The greedy search for that labelling starts each cover of the states in this many ways."""
    price_bits: int = 40
    """It prices the states in fixed point, with this many binary places."""
    block_max_m: int = 12
    """This is the default --max-m of `block`."""
    principal_sets: int = 12
    """`block` tries this many sets of principal states at most."""
    most_groups: int = 256
    """It skips a set that starts with more groups of states than this."""
    most_comparisons: int = 1 << 23
    """It does not unite groups if that would take more comparisons than this."""


@dataclass(frozen=True)
class Links:
    """These choose a link's marker and its data code."""

    eigenvector_rounds: int = 256
    """The odds of words are estimated from this many rounds of power iteration."""
    eigenvector_bits: int = 21
    """Its integers have this many bits, so that a sum of their products fits 63 bits."""
    beam_width: int = 48
    """This many of the rarest words of each length are extended to the next length."""
    rarest_odds: float = 2**-12
    """Markers grow no longer once their odds are down to this share of the capacity."""
    commonest_odds: float = 2**-4
    """A marker with higher odds than this share is tried only if there is no other."""
    words_per_length: int = 12
    """This many of the rarest words of each length are examined."""
    markers_per_length: int = 3
    """This many of them are tried as markers."""
    good_enough: Fraction = Fraction(995, 1000)
    """From this share of the capacity up, smaller tables count for more than a higher rate."""
    first_word_bits: int = 32
    """Arithmetic of this width is tried first, since links run on small processors."""
    acceptable: Fraction = Fraction(99, 100)
    """Once a link has this share of the capacity, no further scheme or graph is tried."""
    roomy_share: Fraction = Fraction(1, 4)
    """No graph of less capacity is tried if the links take at most this share of the budget."""
    small_graph_states: int = 512
    """On a larger graph, only one marker of each length is kept."""
    most_misses: int = 4
    """On a small graph, a slow scheme that was asked for stops after this many failed markers."""
    uart_extra_bits: int = 32
    """Idle may grow by this many bits if a UART can then synchronise on it."""
    typical_packet: int = 256
    """Links are compared on packets of up to this many bytes."""
    similar_speed: Fraction = Fraction(995, 1000)
    """A link stays in the comparison if it sends that packet at this share of the best speed."""
    similar_tables: Fraction = Fraction(5, 4)
    """It then stays if its tables are within this factor of the smallest."""


@dataclass(frozen=True)
class Schedule:
    """A schedule says how long the game for the odds is played, and against which opponent."""

    sharpness: int
    """The opponent starts with this preference for the old bit that is worse for the encoder."""
    doublings: int
    """The sharpness doubles this many times."""
    rounds_per_doubling: int
    """Each doubling is spread over this many rounds."""
    warm_up_rounds: int
    """This many rounds come first, in which the edge weights do not change."""


@dataclass(frozen=True)
class Learning:
    """These steer the game that finds the odds of an arithmetic code."""

    head_rounds: int = 64
    """The first context weights come from span²/period plus this many rounds without a window."""
    shortest_preview: int = 4
    """The game is first played with a preview that is cut down to about this many bits."""
    first_game: Schedule = Schedule(4, 8, 30, 10)
    """That first game follows this schedule."""
    later_games: Schedule = Schedule(32, 5, 15, 20)
    """Each game with a longer preview follows this one."""
    damping: float = 0.25
    """Each round keeps this share of the last, so that periodic heights do not oscillate."""
    visit_bits: int = 40
    """The visits to the contexts are whole numbers that add up to about 2 to this power."""
    step: float = 0.5
    """The learning rate of the edge weights is this, divided by the sharpness."""
    rare_share: float = 0.02
    """An edge that is taken with a lower probability than this learns more slowly."""
    edge_range: int = 16
    """An edge weight stays within this factor of 1."""
    settling_rounds: int = 30
    """This many rounds of value iteration against the worst old bits end the search."""


@dataclass(frozen=True)
class Arithmetic:
    """These choose the corridor and the contexts of an arithmetic code."""

    long_window: int = 16
    """For a longer window, `auto` finds the arithmetic code first, as the rate to beat."""
    wall_cost: Fraction = Fraction(712, 100)
    """A corridor costs about this, π²/(2 ln 2), times a step's variance over its width squared."""
    tried_densities: int = 3
    """This many of the most promising densities get a trial code."""
    trial_contexts: int = 20_000
    """A trial code has this many contexts at most."""
    most_contexts: int = 240_000
    """The final code has this many contexts at most."""
    telling_preview: int = 7
    """A balanced trial code with this preview shows nearly what the final code can reach."""
    gain_over_trial: Fraction = Fraction(1, 100)
    """The final code is then taken to gain less than this in rate."""
    span_in_periods: int = 32
    """The span of a corridor of density a/b stays below this multiple of b."""
    widest_span: int = 255
    """No corridor has a wider span."""
    run_in_home_runs: int = 8
    """A binding --max-run is lowered to this multiple of the longest run in the home row."""
    longest_preview: int = 11
    """The tail automaton remembers this many bits at most."""
    preview_times_delta: int = 48
    """It remembers at most 1 + this/δ bits, since a wide band gains little from a preview."""
    second_widening: int = 5
    """From this preview on, the corridor may grow by a second period past the safe span."""
    third_widening: int = 9
    """If the preview may reach this, the corridor may finally grow by a third."""
    frame_line_bytes: int = 64
    """The default frame is one byte more than an odd number of cache lines of this size."""
    frame_lines_per_ell: int = 5
    """It has this many lines for each bit of the window, so the path home costs about 0.06%."""
    learning: Learning = Learning()
    """These find the odds."""


_CORRIDOR_WIDTHS = (2, 3, 4, 5, 6, 8, 10, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256)


@dataclass(frozen=True)
class Words:
    """These give the sets of words that a code of fixed length may rank."""

    corridor_widths: tuple[int, ...] = _CORRIDOR_WIDTHS
    """Corridors of these widths are tried, and then the widest."""
    band_margin: Fraction = Fraction(1, 4)
    """The density that the words aim for keeps this share of a band away from its ends."""
    stand_in_states: int = 4_000
    """The graph of the stand-ins may be this large, since it gains only a bit or two."""
    loss_divisor: int = 7_000
    """Rounding loses under n/this of the words of n symbols, which bounds the bits to try."""


@dataclass(frozen=True)
class Mixtures:
    """These give the sets of words in which only some rules about weight keep their graphs."""

    most_states: int = 100_000
    """A mixture's graph may have this many states, not counting its corridor."""
    short_run: int = 12
    """A higher limit on runs is also tried as this."""
    bucket_windows: int = 3
    """Up to this many windows are replaced by leaky buckets."""
    bucket_denominator: int = 20
    """A bucket leaks a fraction with a denominator up to this."""
    bucket_states: int = 1_500
    """The buckets of one window may have this many states."""
    bucket_shrinkage: int = 2
    """The buckets that are tried next must have fewer states by this factor."""
    scored_length: int = 256
    """Buckets are ranked by the number of words of this length that they allow."""


@dataclass(frozen=True)
class Edition:
    """An edition is one frozen way of choosing codes. The defaults are those of edition 1."""

    further_graphs: bool = False
    """The graphs of the `ladders` are tried after the exact graph and that of the stand-ins."""
    stops_only_at_full_capacity: bool = False
    """A code that is good enough for its graph ends the search only if the graph loses no rate."""
    ignores_redundant_rules: bool = False
    """A graph counts as the constraint's own even if it leaves out rules that the others imply."""
    narrows_paper_sum: bool = False
    """`dyck` and `backward` narrow their running sum until it ensures every rule."""
    merges_states: bool = False
    """`split` merges the states of its encoder."""
    has_block_codes: bool = False
    """The scheme `block` exists."""
    auto_tries_arithmetic: bool = False
    """`auto` takes an arithmetic code if its net rate is higher."""
    compares_all_word_sets: bool = False
    """A fixed code takes the best set of words, `mixtures` included, not the first exact one."""

    graphs: Graphs = Graphs()
    rates: Rates = Rates()
    ladders: Ladders = Ladders()
    small_encoders: SmallEncoders = SmallEncoders()
    links: Links = Links()
    arithmetic: Arithmetic = Arithmetic()
    words: Words = Words()
    mixtures: Mixtures = Mixtures()


_FIRST = Edition()
EDITIONS = {
    1: _FIRST,
    2: replace(
        _FIRST,
        further_graphs=True,
        stops_only_at_full_capacity=True,
        ignores_redundant_rules=True,
        narrows_paper_sum=True,
        merges_states=True,
        has_block_codes=True,
        auto_tries_arithmetic=True,
        compares_all_word_sets=True,
    ),
}
