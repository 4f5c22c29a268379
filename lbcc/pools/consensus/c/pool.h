/* lbcc/pools/consensus/native.py calls these functions. Every array belongs to the caller, and no
 * call keeps state.
 *
 * A call that takes `first` and `last` works on those items alone, so that threads can share the
 * arrays. One that returns an int returns 0, or -1 if it ran out of memory.
 */

/* A symbol is a letter's index in its low two bits, under a Phred quality. Quality 0 marks an
 * unknown letter. */
typedef struct {
    uint8_t *symbols;
    int64_t *starts;
    int32_t *lengths;
} Sequences;

/* The model holds what is known of every strand before any is read. */
typedef struct {
    int32_t body;    /* the length between the primers */
    int32_t longest; /* of a trimmed read or a consensus */
    int32_t letters; /* 2, or 4 for DNA, which is also read backward */
    float nats;      /* the information in one symbol */
    int32_t start;   /* the constraint's automaton, in which state 0 is dead */
    int32_t *next;
    int32_t flank_count;
    Sequences flanks; /* primers and adapters, each turned so that the body follows it */
} Model;

/* A part of a read holds one molecule, or several between which no flank was found. */
typedef struct {
    int64_t read;
    int64_t start;
    int64_t length;
    int64_t head, foot; /* the lengths of the flanks at its ends, or 0 */
} Part;

/* This describes a typical read. */
typedef struct {
    uint8_t flanked[2]; /* whether they have a flank at their start, and at their end */
    float length;       /* the median length after trimming */
    float spread;       /* the median deviation from that */
} Typical;

/* The channel gives the chance of each error at one symbol. */
typedef struct {
    float deletion;
    float insertion;
    float substitution[64]; /* by quality */
} Channel;

/* The next Channel is estimated from these expected numbers of events. */
typedef struct {
    double positions;
    double deletions;
    double insertions;
    double aligned[64];
    double substituted[64];
    double changes[4];         /* by the XOR of the true letter and the one that was read */
    double end_deletions[2][16]; /* by the distance from a read's start, and from its end */
} Events;

/* Repair prefers the errors that the reads of solved strands have. These are log-odds, in nats. */
typedef struct {
    float changes[4];
    float end_deletions[2][16];
    uint8_t ways; /* bit 0 is set if reads may run along their strands, and bit 1 if against */
} Habits;

/* A sequence's two ends lie here on a consensus. If head > foot, it is read backward. */
typedef struct {
    float head;
    float foot;
} Placement;

/* Seeds are the substrings by which sequences that may be related are found. */
typedef struct {
    int32_t length;
    int32_t sampling;    /* one seed in this power of two is used */
    int32_t bucket_bits;
    int32_t bins;        /* of the seed's position; with 1, a seed matches anywhere */
    int32_t reach;       /* the bins on either side that also match */
    int32_t most_hits;   /* the most hits that one seed may give */
    int32_t compared;    /* so many sequences, those with the most hits, are aligned */
    uint32_t *offsets;   /* into `entries`, for each bucket and bin, and two more */
    uint32_t *entries;
} Index;

/* Sequences that overlap in n symbols are related if their edit distance is below both
 * n * unrelated - margin and n * noise. */
typedef struct {
    float unrelated;
    float margin;
    float noise;
} Threshold;

/* Cluster c has the reads from firsts[c] up to firsts[c + 1]. */
typedef struct {
    Sequences consensus;
    Sequences reads;
    int64_t *firsts;
    Placement *placements;
} Clusters;

EXPORT void pool_copy(const Sequences *from, const Sequences *to, int64_t count);

EXPORT int64_t pool_split(const Model *model, const Sequences *reads, int32_t shortest,
                          Part *parts, int64_t first, int64_t last);
EXPORT void pool_trim(const Model *model, const Sequences *reads, const Typical *typical,
                      uint8_t *found, int64_t first, int64_t last);
EXPORT void pool_join(const Model *model, const Sequences *reads, const Sequences *mates,
                      const Sequences *joined, float *scores, int64_t first, int64_t last);

EXPORT int32_t pool_distance(const Sequences *sequences, int64_t one, int64_t other);
EXPORT int64_t pool_count_seeds(const Model *model, const Sequences *sequences, int64_t count,
                                const Index *index);
EXPORT void pool_fill_index(const Model *model, const Sequences *sequences, int64_t count,
                            const Index *index);
EXPORT int pool_match(const Model *model, const Sequences *sequences, int64_t indexed,
                      const Index *index, const Threshold *threshold, int32_t *parents,
                      Placement *placements, int64_t first, int64_t last);

EXPORT int pool_polish(const Model *model, const Channel *channel, const Clusters *clusters,
                       const Sequences *polished, float *fits, Events *events, int64_t first,
                       int64_t last);
EXPORT int pool_count_errors(const Model *model, const Channel *channel, const Clusters *clusters,
                             int32_t whole, Events *events, int64_t count);
EXPORT int pool_guess(const Model *model, const Channel *channel, const Habits *habits,
                      const Clusters *clusters, const int32_t *made, int32_t total, uint8_t *guesses, int32_t *counts,
                      int64_t first, int64_t last);
