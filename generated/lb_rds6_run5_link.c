/*
 * lb_rds6_run5_link: packets on a constrained line. lb_rds6_run5_link.h describes its use.
 *
 * Constraint:  the running sum spans at most 6; no run is longer than 5
 * Rate:        22/25 = 0.8800, scheme ranked
 * Fingerprint: 88da4f40d42805e3
 * Version:     lbcc 1.2.0
 * Made by:     lbcc build --rds 6 --max-run 5 --link
 *
 * This file is generated: run that command again rather than edit it.
 *
 * The line is a sequence of link spans. A link span is a body and an ending. The body encodes a
 * packet, its CRC and then fill bits, and stops once a receiver can decode all of the CRC. The
 * ending is a path to a state where the marker is allowed, and then the marker. Idle has no body.
 * Neither the marker, 011111011, nor its complement occurs anywhere else.
 *
 * Each block of S data bits becomes a word of M bits, which is a path through the constraint's
 * graph. Both directions start with state = HOME and offset = 0.
 *
 * To encode a block, in queue_word():
 *     rank = offset * RADIX + BIAS + block
 *     for k = 0 to M - 1:
 *         bit = (rank >= zero_counts[k][state]);  send bit
 *         rank -= bit * zero_counts[k][state];  state = next[bit][state]
 *     offset = rank
 *
 * To decode a word, in read_word():
 *     rank = 0
 *     for k = 0 to M - 1:
 *         receive bit
 *         rank += bit * zero_counts[k][state];  state = next[bit][state]
 *     offset = rank / RADIX
 *     the block of the previous word = (the rank of that word + offset) % RADIX - BIAS
 *
 * The names above have the prefix lb_rds6_run5_link_ or LB_RDS6_RUN5_LINK_ in the code. Its sections are:
 *
 *     Portability                where tables and functions are placed, and how tables are read
 *     Tables                     the constraint's graph, and what else both directions read
 *     Link spans                 the size of an ending, and the CRC of a packet
 *     Taking blocks to send      the packet, its CRC and the fill, cut into blocks
 *     Encoding blocks            the encoder's step
 *     The transmitter            bodies and endings, and the public functions
 *     Storing received blocks    blocks joined into the bytes of a packet
 *     Decoding blocks            the decoder's step
 *     The receiver               the search for markers, and the public functions
 *     The self-test              the CRC-32 of each table, and a known answer
 */
#include "lb_rds6_run5_link.h"

/* ---- Portability ---- */

/* Define this as an attribute for every function, for example one that places it in RAM. */
#if !defined(LB_RDS6_RUN5_LINK_RAMFUNC)
#define LB_RDS6_RUN5_LINK_RAMFUNC
#endif

/* This marks the few functions whose body costs less than a call. */
#if !defined(LB_RDS6_RUN5_LINK_INLINE)
#if defined(__GNUC__)
#define LB_RDS6_RUN5_LINK_INLINE __inline__ __attribute__((always_inline))
#else
#define LB_RDS6_RUN5_LINK_INLINE
#endif
#endif

/* These place the tables and read them. To override them, define FLASH and the READ macros. */
#if defined(LB_RDS6_RUN5_LINK_FLASH)
/* The build has defined its own macros. */
#elif defined(__AVR_HAVE_ELPM__)
/* The linker may put a table past the 64 KiB that a pointer reaches. */
#include <avr/pgmspace.h>
#define LB_RDS6_RUN5_LINK_FLASH PROGMEM
typedef uint32_t lb_rds6_run5_link_address;
#define LB_RDS6_RUN5_LINK_ADDRESS(table) (__extension__ pgm_get_far_address(table))
#define LB_RDS6_RUN5_LINK_BYTE(address, index) pgm_read_byte_far((address) + (size_t)(index))
#define LB_RDS6_RUN5_LINK_ENTRY8(table, index) LB_RDS6_RUN5_LINK_BYTE(LB_RDS6_RUN5_LINK_ADDRESS(table), index)
#define LB_RDS6_RUN5_LINK_ENTRY16(table, index) pgm_read_word_far(LB_RDS6_RUN5_LINK_ADDRESS(table) + (2u * (size_t)(index)))
#define LB_RDS6_RUN5_LINK_ENTRY32(table, index) pgm_read_dword_far(LB_RDS6_RUN5_LINK_ADDRESS(table) + (4u * (size_t)(index)))
#elif defined(__AVR__)
#include <avr/pgmspace.h>
#define LB_RDS6_RUN5_LINK_FLASH PROGMEM
#define LB_RDS6_RUN5_LINK_READ8(address) pgm_read_byte(address)
#define LB_RDS6_RUN5_LINK_READ16(address) pgm_read_word(address)
#define LB_RDS6_RUN5_LINK_READ32(address) pgm_read_dword(address)
#elif defined(ESP8266) || (defined(__XTENSA__) && defined(__XTENSA_CALL0_ABI__))
/* The ESP8266 keeps plain constants in RAM, and reads its flash only in aligned 32-bit words. */
#define LB_RDS6_RUN5_LINK_FLASH __attribute__((section(".irom.text"), aligned(4)))
#define LB_RDS6_RUN5_LINK_READ32(address) \
    (*(const volatile lb_rds6_run5_link_aligned *)((uintptr_t)(address) & ~(uintptr_t)3u))
#define LB_RDS6_RUN5_LINK_READ8(address) \
    ((uint8_t)(LB_RDS6_RUN5_LINK_READ32(address) >> (((uintptr_t)(address) & 3u) * 8u)))
#define LB_RDS6_RUN5_LINK_READ16(address) \
    ((uint16_t)(LB_RDS6_RUN5_LINK_READ32(address) >> (((uintptr_t)(address) & 2u) * 8u)))
typedef uint32_t __attribute__((may_alias)) lb_rds6_run5_link_aligned;
#else
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#define LB_RDS6_RUN5_LINK_FLASH __attribute__((aligned(8))) /* avoids padding each table to 32 bytes */
#else
#define LB_RDS6_RUN5_LINK_FLASH
#endif
#define LB_RDS6_RUN5_LINK_READ8(address) (*(address))
#define LB_RDS6_RUN5_LINK_READ16(address) (*(address))
#define LB_RDS6_RUN5_LINK_READ32(address) (*(address))
#endif

#if !defined(LB_RDS6_RUN5_LINK_ADDRESS)
typedef const uint8_t *lb_rds6_run5_link_address;
#define LB_RDS6_RUN5_LINK_ADDRESS(table) ((lb_rds6_run5_link_address)(table))
#define LB_RDS6_RUN5_LINK_BYTE(address, index) LB_RDS6_RUN5_LINK_READ8(&(address)[(index)])
#define LB_RDS6_RUN5_LINK_ENTRY8(table, index) LB_RDS6_RUN5_LINK_READ8(&(table)[(index)])
#define LB_RDS6_RUN5_LINK_ENTRY16(table, index) LB_RDS6_RUN5_LINK_READ16(&(table)[(index)])
#define LB_RDS6_RUN5_LINK_ENTRY32(table, index) LB_RDS6_RUN5_LINK_READ32(&(table)[(index)])
#endif

/* ---- Tables ---- */

#define LB_RDS6_RUN5_LINK_STATES 21u /* also the number of the dead state, where a forbidden bit leads */
#define LB_RDS6_RUN5_LINK_HOME 0u
#define LB_RDS6_RUN5_LINK_BY_ONE 22u
#define LB_RDS6_RUN5_LINK_BLOCK_MASK ((lb_rds6_run5_link_word)0x3FFFFFu)
#define LB_RDS6_RUN5_LINK_WORD_MASK ((lb_rds6_run5_link_word)0x1FFFFFFu)

/* This is each state's successor after a 0 and then, from entry BY_ONE on, after a 1. */
static const uint8_t lb_rds6_run5_link_next[44] LB_RDS6_RUN5_LINK_FLASH = {
     1,  2,  3,  5,  6,  7,  8, 21, 10, 11, 12, 21, 13, 21, 13, 12,
    10,  8, 19,  8,  6, 21, 21,  0,  4,  6,  0,  8,  4,  9,  6,  8,
     8, 10, 10, 14, 15, 16, 17, 18, 21, 20, 21, 21
};

/*
 * The encoder is in a state of the graph, with an offset below that state's weight. List the
 * M-bit paths from a state in order, each once for every offset of the state that it ends in.
 * A place in that list is a rank.
 */

/* An offset and a block choose a rank. The bias lets a word show the offset before it. */
#define LB_RDS6_RUN5_LINK_RADIX ((lb_rds6_run5_link_word)4194311u)
#define LB_RDS6_RUN5_LINK_BIAS ((lb_rds6_run5_link_word)7u)

/* For each state, row k counts the ranks whose word goes on from there with a 0 as bit k. */
static const uint32_t lb_rds6_run5_link_zero_counts[526] LB_RDS6_RUN5_LINK_FLASH = {
    13402182, 17781869, 18298861, 15789064, 18612770,  8739930, 19800844,        0,
    18612770,  9900422, 13844163,        0,  7414233,        0,  7414233, 13844163,
    18612770, 19800844, 16431054, 19800844, 18612770,  7414233,  9458441, 10123135,
     8398439,  9900422,  4835028, 10954036,        0,  9900422,  5477018,  7658734,
           0,  3943741,        0,  3943741,  7658734,  9900422, 10954036,  8739930,
    10954036,  9900422,  3943741,  5232517,  5384639,  4646117,  5477018,  2571819,
     5826620,        0,  5477018,  2913310,  4073802,        0,  2181716,        0,
     2181716,  4073802,  5477018,  5826620,  4835028,  5826620,  5477018,  2181716,
     2783249,  2978851,  2471329,  2913310,  1422765,  3223352,        0,  2913310,
     1611676,  2253666,        0,  1160492,        0,  1160492,  2253666,  2913310,
     3223352,  2571819,  3223352,  2913310,  1160492,  1539726,  1584485,  1367175,
     1611676,   756783,  1714546,        0,  1611676,   857273,  1198764,        0,
      641990,        0,   641990,  1198764,  1611676,  1714546,  1422765,  1714546,
     1611676,   641990,   819001,   876560,   727212,   857273,   418665,   948510,
           0,   857273,   474255,   663166,        0,   341491,        0,   341491,
      663166,   857273,   948510,   756783,   948510,   857273,   341491,   453079,
      466250,   402305,   474255,   222690,   504522,        0,   474255,   252261,
      352751,        0,   188911,        0,   188911,   352751,   474255,   504522,
      418665,   504522,   474255,   188911,   241001,   257934,   213989,   252261,
      123195,   279110,        0,   252261,   139555,   195145,        0,   100490,
           0,   100490,   195145,   252261,   279110,   222690,   279110,   252261,
      100490,   133321,   137200,   118379,   139555,    65529,   148460,        0,
      139555,    74230,   103801,        0,    55590,        0,    55590,   103801,
      139555,   148460,   123195,   148460,   139555,    55590,    70919,    75896,
       62970,    74230,    36249,    82130,        0,    74230,    41065,    57425,
           0,    29571,        0,    29571,    57425,    74230,    82130,    65529,
       82130,    74230,    29571,    39230,    40375,    34831,    41065,    19284,
       43686,        0,    41065,    21843,    30544,        0,    16360,        0,
       16360,    30544,    41065,    43686,    36249,    43686,    41065,    16360,
       20870,    22331,    18532,    21843,    10665,    24166,        0,    21843,
       12083,    16899,        0,     8701,        0,     8701,    16899,    21843,
       24166,    19284,    24166,    21843,     8701,    11544,    11883,    10248,
       12083,     5676,    12856,        0,    12083,     6428,     8987,        0,
        4816,        0,     4816,     8987,    12083,    12856,    10665,    12856,
       12083,     4816,     6142,     6571,     5455,     6428,     3138,     7110,
           0,     6428,     3555,     4973,        0,     2559,        0,     2559,
        4973,     6428,     7110,     5676,     7110,     6428,     2559,     3398,
        3498,     3016,     3555,     1671,     3784,        0,     3555,     1892,
        2644,        0,     1418,        0,     1418,     2644,     3555,     3784,
        3138,     3784,     3555,     1418,     1807,     1935,     1606,     1892,
         924,     2092,        0,     1892,     1046,     1463,        0,      752,
           0,      752,     1463,     1892,     2092,     1671,     2092,     1892,
         752,     1001,     1029,      889,     1046,      492,     1114,        0,
        1046,      557,      778,        0,      417,        0,      417,      778,
        1046,     1114,      924,     1114,     1046,      417,      531,      571,
         472,      557,      273,      616,        0,      557,      308,      430,
           0,      221,        0,      221,      430,      557,      616,      492,
         616,      557,      221,      295,      302,      263,      308,      144,
         328,        0,      308,      164,      229,        0,      122,        0,
         122,      229,      308,      328,      273,      328,      308,      122,
         156,      169,      138,      164,       81,      182,        0,      164,
          91,      126,        0,       65,        0,       65,      126,      164,
         182,      144,      182,      164,       65,       87,       88,       78,
          91,       42,       96,        0,       91,       48,       68,        0,
          35,        0,       35,       68,       91,       96,       81,       96,
          91,       35,       45,       50,       40,       48,       24,       54,
           0,       48,       27,       37,        0,       20,        0,       20,
          37,       48,       54,       42,       54,       48,       20,       25,
          25,       23,       27,       12,       28,        0,       27,       14,
          20,        0,       10,        0,       10,       20,       27,       28,
          24,       28,       27,       10,       14,       14,       11,       14,
           7,       16,        0,       14,        8,       11,        0,        6,
           0,        6,       11,       14,       16,       12,       16,       14,
           6,        7,        8,        6,        8,        3,        8,        0,
           8,        4,        6,        0,        3,        0,        3,        6,
           8,        8,        7,        8,        8,        0
};

/* A row is a pointer wherever a pointer can reach the table, since that is faster than an index. */
#if defined(LB_RDS6_RUN5_LINK_READ8)
typedef const uint32_t *lb_rds6_run5_link_row;
#define LB_RDS6_RUN5_LINK_FIRST_ROW lb_rds6_run5_link_zero_counts
#define LB_RDS6_RUN5_LINK_ROWS_ON(row, count) (&(row)[(count) * LB_RDS6_RUN5_LINK_STATES])
#define LB_RDS6_RUN5_LINK_ZEROS(row, state) LB_RDS6_RUN5_LINK_READ32(&(row)[(state)])
#else
typedef size_t lb_rds6_run5_link_row;
#define LB_RDS6_RUN5_LINK_FIRST_ROW 0u
#define LB_RDS6_RUN5_LINK_ROWS_ON(row, count) ((row) + ((count) * LB_RDS6_RUN5_LINK_STATES))
#define LB_RDS6_RUN5_LINK_ZEROS(row, state) LB_RDS6_RUN5_LINK_ENTRY32(lb_rds6_run5_link_zero_counts, (row) + (state))
#endif

LB_RDS6_RUN5_LINK_RAMFUNC
static LB_RDS6_RUN5_LINK_INLINE lb_rds6_run5_link_row lb_rds6_run5_link_first_row(void)
{
    lb_rds6_run5_link_row row = LB_RDS6_RUN5_LINK_FIRST_ROW;

#if defined(__GNUC__) && defined(__thumb__)
    __asm__("" : "+r"(row)); /* stops the compiler from turning it into an index */
#endif
    return row;
}

/* ---- Link spans ---- */

#define LB_RDS6_RUN5_LINK_ENDING_BITS 16u

/* Entry k counts the last data bits that are still undetermined after k + 1 bits of a word. */
static const uint8_t lb_rds6_run5_link_unsure[25] LB_RDS6_RUN5_LINK_FLASH = {
    25, 24, 23, 22, 21, 20, 19, 19, 18, 17, 16, 15, 14, 13, 12, 12,
    11, 10,  9,  8,  7,  6,  5,  4,  3
};

/* This keeps a function apart from its caller, whose usual path then needs fewer registers. */
#if defined(__GNUC__)
#define LB_RDS6_RUN5_LINK_OUT_OF_LINE __attribute__((noinline))
#else
#define LB_RDS6_RUN5_LINK_OUT_OF_LINE
#endif

/* An AVR reaches the fields of a structure fastest through register Y, which GCC seldom chooses. */
#if defined(__GNUC__) && defined(__AVR__)
#define LB_RDS6_RUN5_LINK_BASE_REGISTER(pointer) __asm__("" : "+y"(pointer))
#else
#define LB_RDS6_RUN5_LINK_BASE_REGISTER(pointer)
#endif

/* Without `volatile`, compilers call memset(), which may be far larger than this. */
LB_RDS6_RUN5_LINK_RAMFUNC
static void lb_rds6_run5_link_clear(volatile uint8_t *first, uint_fast8_t size)
{
    volatile uint8_t *byte = first;

    for (uint_fast8_t left = size; left != 0u; left--) {
        *byte = 0u;
        byte++;
    }
}

#define LB_RDS6_RUN5_LINK_CRC_BYTES 4u
#define LB_RDS6_RUN5_LINK_CRC_SEED 0x88DA4F40u /* from the fingerprint */
#define LB_RDS6_RUN5_LINK_CRC_RESIDUE 0xDEBB20E3u /* the register after a packet and its CRC */

/* This is the CRC of each byte, by the reflected polynomial 0xEDB88320. */
static const uint32_t lb_rds6_run5_link_crc_bytes[256] LB_RDS6_RUN5_LINK_FLASH = {
             0u, 1996959894u, 3993919788u, 2567524794u,
     124634137u, 1886057615u, 3915621685u, 2657392035u,
     249268274u, 2044508324u, 3772115230u, 2547177864u,
     162941995u, 2125561021u, 3887607047u, 2428444049u,
     498536548u, 1789927666u, 4089016648u, 2227061214u,
     450548861u, 1843258603u, 4107580753u, 2211677639u,
     325883990u, 1684777152u, 4251122042u, 2321926636u,
     335633487u, 1661365465u, 4195302755u, 2366115317u,
     997073096u, 1281953886u, 3579855332u, 2724688242u,
    1006888145u, 1258607687u, 3524101629u, 2768942443u,
     901097722u, 1119000684u, 3686517206u, 2898065728u,
     853044451u, 1172266101u, 3705015759u, 2882616665u,
     651767980u, 1373503546u, 3369554304u, 3218104598u,
     565507253u, 1454621731u, 3485111705u, 3099436303u,
     671266974u, 1594198024u, 3322730930u, 2970347812u,
     795835527u, 1483230225u, 3244367275u, 3060149565u,
    1994146192u,   31158534u, 2563907772u, 4023717930u,
    1907459465u,  112637215u, 2680153253u, 3904427059u,
    2013776290u,  251722036u, 2517215374u, 3775830040u,
    2137656763u,  141376813u, 2439277719u, 3865271297u,
    1802195444u,  476864866u, 2238001368u, 4066508878u,
    1812370925u,  453092731u, 2181625025u, 4111451223u,
    1706088902u,  314042704u, 2344532202u, 4240017532u,
    1658658271u,  366619977u, 2362670323u, 4224994405u,
    1303535960u,  984961486u, 2747007092u, 3569037538u,
    1256170817u, 1037604311u, 2765210733u, 3554079995u,
    1131014506u,  879679996u, 2909243462u, 3663771856u,
    1141124467u,  855842277u, 2852801631u, 3708648649u,
    1342533948u,  654459306u, 3188396048u, 3373015174u,
    1466479909u,  544179635u, 3110523913u, 3462522015u,
    1591671054u,  702138776u, 2966460450u, 3352799412u,
    1504918807u,  783551873u, 3082640443u, 3233442989u,
    3988292384u, 2596254646u,   62317068u, 1957810842u,
    3939845945u, 2647816111u,   81470997u, 1943803523u,
    3814918930u, 2489596804u,  225274430u, 2053790376u,
    3826175755u, 2466906013u,  167816743u, 2097651377u,
    4027552580u, 2265490386u,  503444072u, 1762050814u,
    4150417245u, 2154129355u,  426522225u, 1852507879u,
    4275313526u, 2312317920u,  282753626u, 1742555852u,
    4189708143u, 2394877945u,  397917763u, 1622183637u,
    3604390888u, 2714866558u,  953729732u, 1340076626u,
    3518719985u, 2797360999u, 1068828381u, 1219638859u,
    3624741850u, 2936675148u,  906185462u, 1090812512u,
    3747672003u, 2825379669u,  829329135u, 1181335161u,
    3412177804u, 3160834842u,  628085408u, 1382605366u,
    3423369109u, 3138078467u,  570562233u, 1426400815u,
    3317316542u, 2998733608u,  733239954u, 1555261956u,
    3268935591u, 3050360625u,  752459403u, 1541320221u,
    2607071920u, 3965973030u, 1969922972u,   40735498u,
    2617837225u, 3943577151u, 1913087877u,   83908371u,
    2512341634u, 3803740692u, 2075208622u,  213261112u,
    2463272603u, 3855990285u, 2094854071u,  198958881u,
    2262029012u, 4057260610u, 1759359992u,  534414190u,
    2176718541u, 4139329115u, 1873836001u,  414664567u,
    2282248934u, 4279200368u, 1711684554u,  285281116u,
    2405801727u, 4167216745u, 1634467795u,  376229701u,
    2685067896u, 3608007406u, 1308918612u,  956543938u,
    2808555105u, 3495958263u, 1231636301u, 1047427035u,
    2932959818u, 3654703836u, 1088359270u,  936918000u,
    2847714899u, 3736837829u, 1202900863u,  817233897u,
    3183342108u, 3401237130u, 1404277552u,  615818150u,
    3134207493u, 3453421203u, 1423857449u,  601450431u,
    3009837614u, 3294710456u, 1567103746u,  711928724u,
    3020668471u, 3272380065u, 1510334235u,  755167117u
};

LB_RDS6_RUN5_LINK_RAMFUNC
static LB_RDS6_RUN5_LINK_INLINE lb_rds6_run5_link_register lb_rds6_run5_link_extend_crc(lb_rds6_run5_link_register crc, uint8_t byte)
{
    const lb_rds6_run5_link_register step = LB_RDS6_RUN5_LINK_ENTRY32(lb_rds6_run5_link_crc_bytes, (uint8_t)(crc ^ byte));

    return (crc >> 8) ^ step;
}

#if LB_RDS6_RUN5_LINK_WITH_ENCODER

/* ---- Taking blocks to send ---- */

/*
 * This stops the compiler from moving accesses to the packet across an access to the flag `held`.
 * If two cores share a transmitter, define it as a memory fence.
 */
#if !defined(LB_RDS6_RUN5_LINK_BARRIER)
#if defined(__GNUC__) || defined(__clang__)
#define LB_RDS6_RUN5_LINK_BARRIER() __asm__ __volatile__("" : : : "memory")
#else
LB_RDS6_RUN5_LINK_RAMFUNC
static void lb_rds6_run5_link_do_nothing(void)
{
}

/* No compiler can know what a volatile pointer calls, so each must assume that it uses memory. */
static void (*const volatile lb_rds6_run5_link_unknown_call)(void) = &lb_rds6_run5_link_do_nothing;
#define LB_RDS6_RUN5_LINK_BARRIER() lb_rds6_run5_link_unknown_call()
#endif
#endif

/* tx->left counts down a packet's bytes, then those of its CRC, and then this many of fill. */
#define LB_RDS6_RUN5_LINK_FILL_BYTES 9u
#define LB_RDS6_RUN5_LINK_AFTER_PACKET (LB_RDS6_RUN5_LINK_CRC_BYTES + LB_RDS6_RUN5_LINK_FILL_BYTES)

/* A transmitter is sending a body, the ending after a body, or the ending that is idle. */
#define LB_RDS6_RUN5_LINK_IDLE 0u
#define LB_RDS6_RUN5_LINK_ENDING 1u
#define LB_RDS6_RUN5_LINK_BODY 2u

/* Returns the packet's bytes, then the complement of its CRC, then ones as fill. */
LB_RDS6_RUN5_LINK_RAMFUNC
static uint8_t lb_rds6_run5_link_next_data(lb_rds6_run5_link_tx *tx)
{
    const unsigned int left = tx->left;
    lb_rds6_run5_link_register crc = tx->crc;
    uint8_t byte;

    tx->left = (lb_rds6_run5_link_count)(left - 1u);
    if (left > LB_RDS6_RUN5_LINK_AFTER_PACKET) {
        byte = *tx->packet;
        tx->packet++;
        crc = lb_rds6_run5_link_extend_crc(crc, byte);
    } else {
        if (left == LB_RDS6_RUN5_LINK_AFTER_PACKET) {
            LB_RDS6_RUN5_LINK_BARRIER();
            tx->held = false;
        }
        byte = (uint8_t)~crc;
        crc >>= 8;
    }
    tx->crc = crc;
    return byte;
}

/* Returns the next S data bits. The last tx->have bits of tx->payload are left for the next block. */
LB_RDS6_RUN5_LINK_RAMFUNC
static lb_rds6_run5_link_word lb_rds6_run5_link_next_block(lb_rds6_run5_link_tx *tx)
{
    uint32_t payload = tx->payload;
    uint_fast8_t have = tx->have;

    while (have < LB_RDS6_RUN5_LINK_S) {
        payload = (payload << 8) | lb_rds6_run5_link_next_data(tx);
        have = (uint_fast8_t)(have + 8u);
    }
    have = (uint_fast8_t)(have - LB_RDS6_RUN5_LINK_S);
    tx->payload = payload;
    tx->have = (uint8_t)have;
    return (lb_rds6_run5_link_word)((payload >> have) & LB_RDS6_RUN5_LINK_BLOCK_MASK);
}

/* tx->phase counts the bits from the start of a word to the next multiple of 2 in the body. */
LB_RDS6_RUN5_LINK_RAMFUNC
static LB_RDS6_RUN5_LINK_INLINE void lb_rds6_run5_link_advance_phase(lb_rds6_run5_link_tx *tx)
{
    const unsigned int phase = tx->phase;

    tx->phase = (uint8_t)((phase > 1u) ? (phase - 1u) : (phase + 1u));
}

/*
 * Returns how many bits to send of the word for the latest block. The body stops at the first
 * multiple of 2 bits at which all that a receiver is still unsure of is fill.
 */
LB_RDS6_RUN5_LINK_RAMFUNC
static uint_fast8_t lb_rds6_run5_link_bits_to_send(lb_rds6_run5_link_tx *tx)
{
    uint_fast8_t count = LB_RDS6_RUN5_LINK_M;

    if (tx->left <= LB_RDS6_RUN5_LINK_FILL_BYTES) {
        const uint_fast8_t untaken = (uint_fast8_t)((8u * tx->left) + tx->have);

        for (uint_fast8_t place = tx->phase; place <= count; place = (uint_fast8_t)(place + 2u)) {
            if ((uint_fast8_t)(untaken + LB_RDS6_RUN5_LINK_ENTRY8(lb_rds6_run5_link_unsure, place - 1u)) <= (8u * LB_RDS6_RUN5_LINK_FILL_BYTES)) {
                tx->mode = LB_RDS6_RUN5_LINK_ENDING;
                count = (uint_fast8_t)place;
            }
        }
    }
    lb_rds6_run5_link_advance_phase(tx);
    return count;
}

/* ---- Encoding blocks ---- */

/* Queues the next word, or as much of it as the body has. A word leaves its offset in tx->rank. */
LB_RDS6_RUN5_LINK_RAMFUNC
static void lb_rds6_run5_link_queue_word(lb_rds6_run5_link_tx *tx)
{
    const lb_rds6_run5_link_word block = lb_rds6_run5_link_next_block(tx);
    uint_fast8_t count = lb_rds6_run5_link_bits_to_send(tx);
    lb_rds6_run5_link_word rank = (tx->rank * LB_RDS6_RUN5_LINK_RADIX) + LB_RDS6_RUN5_LINK_BIAS + block;
    lb_rds6_run5_link_row row = lb_rds6_run5_link_first_row();
    uint_fast8_t state = tx->state;
    uint32_t bits = tx->bits;

    tx->count = (uint8_t)(tx->count + count);
    do {
        const lb_rds6_run5_link_word zeros = LB_RDS6_RUN5_LINK_ZEROS(row, state);

        bits <<= 1;
        if (rank >= zeros) {
            rank -= zeros;
            bits++;
            state = (uint_fast8_t)(state + LB_RDS6_RUN5_LINK_BY_ONE);
        }
        state = LB_RDS6_RUN5_LINK_ENTRY8(lb_rds6_run5_link_next, state);
        row = LB_RDS6_RUN5_LINK_ROWS_ON(row, 1u);
        count--;
    } while (count != 0u);
    tx->bits = bits;
    tx->rank = rank;
    tx->state = (lb_rds6_run5_link_graph_state)state;
}

/* ---- The transmitter ---- */

/* For each state in which a body can stop, a row holds the ending, with its first bit highest. */
#define LB_RDS6_RUN5_LINK_ENDING_BYTES 2u
static const uint8_t lb_rds6_run5_link_endings[42] LB_RDS6_RUN5_LINK_FLASH = {
      8, 251,   0,   0,  20, 251,   0,   0,   0,   0,  82, 251,  10, 251,   0,   0,
      0,   0,  74, 251,  42, 251,   0,   0,   0,   0, 170, 251,   0,   0,  42, 251,
      0,   0,  10, 251,   0,   0,  10, 251,   0,   0
};

/* Starts the body of a packet if one is held, and idle if not. */
LB_RDS6_RUN5_LINK_RAMFUNC
static void lb_rds6_run5_link_start_span(lb_rds6_run5_link_tx *tx)
{
    tx->mode = LB_RDS6_RUN5_LINK_IDLE;
    tx->state = LB_RDS6_RUN5_LINK_HOME;
    tx->sent = 0u;
    if (tx->held) {
        LB_RDS6_RUN5_LINK_BARRIER();
        tx->mode = LB_RDS6_RUN5_LINK_BODY;
        tx->left = tx->length;
        tx->have = 0u;
        tx->crc = LB_RDS6_RUN5_LINK_CRC_SEED;
        tx->phase = 2u;
        tx->rank = 0u;
    }
}

/* Queues as many bytes of the ending as there is room for. */
LB_RDS6_RUN5_LINK_RAMFUNC
static void lb_rds6_run5_link_queue_ending(lb_rds6_run5_link_tx *tx)
{
    const size_t first = (size_t)tx->state * LB_RDS6_RUN5_LINK_ENDING_BYTES;
    uint32_t bits = tx->bits;
    uint_fast8_t count = tx->count;
    uint_fast8_t sent = tx->sent;

    do {
        bits = (bits << 8) | LB_RDS6_RUN5_LINK_ENTRY8(lb_rds6_run5_link_endings, first + sent);
        count = (uint_fast8_t)(count + 8u);
        sent++;
    } while ((sent != LB_RDS6_RUN5_LINK_ENDING_BYTES) && (count < (8u * (sizeof(bits) - 1u))));
    tx->bits = bits;
    tx->count = (uint8_t)count;
    tx->sent = (uint8_t)sent;
}

LB_RDS6_RUN5_LINK_RAMFUNC
lb_rds6_run5_link_status lb_rds6_run5_link_tx_init(lb_rds6_run5_link_tx *tx)
{
    if (tx == NULL) {
        return LB_RDS6_RUN5_LINK_NULL_POINTER;
    }
    /* The line opens with idle, whose marker comes before the first packet. */
    lb_rds6_run5_link_clear((uint8_t *)tx, (uint_fast8_t)sizeof(*tx));
    return LB_RDS6_RUN5_LINK_OK;
}

LB_RDS6_RUN5_LINK_RAMFUNC
lb_rds6_run5_link_status lb_rds6_run5_link_tx_submit(lb_rds6_run5_link_tx *tx, const uint8_t *packet, size_t length)
{
    if ((tx == NULL) || ((packet == NULL) && (length != 0u))) {
        return LB_RDS6_RUN5_LINK_NULL_POINTER;
    }
    if (length > LB_RDS6_RUN5_LINK_MAX_PACKET) {
        return LB_RDS6_RUN5_LINK_BAD_LENGTH;
    }
    if (lb_rds6_run5_link_tx_busy(tx)) {
        return LB_RDS6_RUN5_LINK_BUSY;
    }
    tx->packet = packet;
    tx->length = (lb_rds6_run5_link_count)((lb_rds6_run5_link_count)length + LB_RDS6_RUN5_LINK_AFTER_PACKET);
    LB_RDS6_RUN5_LINK_BARRIER();
    tx->held = true;
    return LB_RDS6_RUN5_LINK_OK;
}

LB_RDS6_RUN5_LINK_RAMFUNC
bool lb_rds6_run5_link_tx_busy(const lb_rds6_run5_link_tx *tx)
{
    const bool held = tx->held;

    LB_RDS6_RUN5_LINK_BARRIER();
    return held;
}

LB_RDS6_RUN5_LINK_RAMFUNC
bool lb_rds6_run5_link_tx_done(const lb_rds6_run5_link_tx *tx)
{
    /* In this order, a call of tx_next between two of the reads cannot make it true too soon. */
    const volatile lb_rds6_run5_link_tx *const shared = tx;
    const bool held = shared->held;
    const uint8_t mode = shared->mode;
    const uint8_t sent = shared->sent;
    const uint8_t count = shared->count;

    /* Idle begins only in the byte that holds the last bits of the link span before it. */
    return !held && ((mode == LB_RDS6_RUN5_LINK_IDLE) || ((sent == LB_RDS6_RUN5_LINK_ENDING_BYTES) && (count == 0u)));
}

LB_RDS6_RUN5_LINK_RAMFUNC
uint8_t lb_rds6_run5_link_tx_next(lb_rds6_run5_link_tx *tx)
{
    while (tx->count < 8u) {
        if (tx->sent == LB_RDS6_RUN5_LINK_ENDING_BYTES) {
            lb_rds6_run5_link_start_span(tx);
        }
        if (tx->mode == LB_RDS6_RUN5_LINK_BODY) {
            lb_rds6_run5_link_queue_word(tx);
        } else {
            lb_rds6_run5_link_queue_ending(tx);
        }
    }
    tx->count = (uint8_t)(tx->count - 8u);
    return (uint8_t)(tx->bits >> tx->count);
}

LB_RDS6_RUN5_LINK_RAMFUNC
void lb_rds6_run5_link_tx_fill(lb_rds6_run5_link_tx *tx, uint8_t *coded, size_t count)
{
    size_t done = 0u;

    while (done != count) {
        coded[done] = lb_rds6_run5_link_tx_next(tx);
        done++;
    }
}

#endif /* LB_RDS6_RUN5_LINK_WITH_ENCODER */

#if LB_RDS6_RUN5_LINK_WITH_DECODER

/* ---- Storing received blocks ---- */

#define LB_RDS6_RUN5_LINK_LONGEST_SPAN 2384u /* bits */
#define LB_RDS6_RUN5_LINK_IDLES_UNTIL_UP 3u

/* No word is due in a link span that is damaged, or whose start was not seen. */
#define LB_RDS6_RUN5_LINK_NEVER 0xFFFFu

LB_RDS6_RUN5_LINK_RAMFUNC
static LB_RDS6_RUN5_LINK_INLINE void lb_rds6_run5_link_count_byte(lb_rds6_run5_link_rx *rx, uint8_t byte)
{
    rx->count++;
    rx->crc = lb_rds6_run5_link_extend_crc(rx->crc, byte);
}

/*
 * Stores the whole bytes that a block completes, except those that reach into its last `unsure`
 * bits.
 * The packet's length is not known yet, so the CRC is stored too if there is room.
 */
LB_RDS6_RUN5_LINK_RAMFUNC
static void lb_rds6_run5_link_put_block(lb_rds6_run5_link_rx *rx, lb_rds6_run5_link_word block, uint_fast8_t unsure)
{
    uint_fast8_t have = (uint_fast8_t)(rx->have + LB_RDS6_RUN5_LINK_S);
    const uint32_t payload = (rx->payload << LB_RDS6_RUN5_LINK_S) | (uint32_t)block;

    rx->payload = payload;
    while (have >= (uint_fast8_t)(8u + unsure)) {
        const unsigned int count = rx->count;
        uint8_t byte;

        have = (uint_fast8_t)(have - 8u);
        byte = (uint8_t)(payload >> have);
        lb_rds6_run5_link_count_byte(rx, byte);
        if (count < rx->capacity) {
            rx->buffer[count] = byte;
        }
    }
    rx->have = (uint8_t)have;
}

/* Returns the bits of the body that come before the last `after` of them, which are at most 8. */
LB_RDS6_RUN5_LINK_RAMFUNC
static LB_RDS6_RUN5_LINK_INLINE uint32_t lb_rds6_run5_link_bits_before(const lb_rds6_run5_link_rx *rx, uint_fast8_t after)
{
    return ((rx->earlier << (8u - after)) | ((rx->bits & 0xFFu) >> after));
}

/* ---- Decoding blocks ---- */

/* A word is decoded only when the bit after it arrives, since finish_body() decodes the last. */
#define LB_RDS6_RUN5_LINK_FIRST_DUE (LB_RDS6_RUN5_LINK_ENDING_BITS + LB_RDS6_RUN5_LINK_M + 1u)
#define LB_RDS6_RUN5_LINK_LAST_RANK 33554487u /* the encoder's highest rank */

/*
 * Decodes the word of `count` bits that ends `after` bits before the latest, and sets when the next
 * is due. If the word is cut short, its rank is too low, but only in the last `unsure` data bits,
 * which are fill.
 */
LB_RDS6_RUN5_LINK_RAMFUNC
static void lb_rds6_run5_link_read_word(lb_rds6_run5_link_rx *rx, uint_fast8_t after, uint_fast8_t count, uint_fast8_t unsure)
{
    uint32_t bits = (uint32_t)(lb_rds6_run5_link_bits_before(rx, after) << (uint_fast8_t)(32u - count));
    lb_rds6_run5_link_word rank = 0u;
    uint_fast8_t state = rx->state;
    lb_rds6_run5_link_row row = lb_rds6_run5_link_first_row();
    uint_fast8_t left = count;
    lb_rds6_run5_link_word offset = 0u;

    do {
        if ((bits & 0x80000000u) != 0u) {
            rank += LB_RDS6_RUN5_LINK_ZEROS(row, state);
            state = (uint_fast8_t)(state + LB_RDS6_RUN5_LINK_BY_ONE);
        }
        state = LB_RDS6_RUN5_LINK_ENTRY8(lb_rds6_run5_link_next, state);
        bits <<= 1;
        row = LB_RDS6_RUN5_LINK_ROWS_ON(row, 1u);
        left--;
    } while (left != 0u);
    rx->state = (lb_rds6_run5_link_graph_state)state;
    if ((state == LB_RDS6_RUN5_LINK_STATES) || (rank > LB_RDS6_RUN5_LINK_LAST_RANK)) {
        rx->due = LB_RDS6_RUN5_LINK_NEVER;
        return;
    }
    rx->due = (uint16_t)(rx->due + LB_RDS6_RUN5_LINK_M);
    /* The rank divided by RADIX is the offset, which completes the block of the word before. */
    for (lb_rds6_run5_link_word step = LB_RDS6_RUN5_LINK_RADIX << 2; step >= LB_RDS6_RUN5_LINK_RADIX; step >>= 1) {
        offset <<= 1;
        if (rank >= step) {
            rank -= step;
            offset++;
        }
    }
    if (rx->due != (LB_RDS6_RUN5_LINK_FIRST_DUE + LB_RDS6_RUN5_LINK_M)) {
        lb_rds6_run5_link_put_block(rx, (rx->rest + offset) & LB_RDS6_RUN5_LINK_BLOCK_MASK, unsure);
    }
    rx->rest = rank - LB_RDS6_RUN5_LINK_BIAS;
}

LB_RDS6_RUN5_LINK_RAMFUNC
static LB_RDS6_RUN5_LINK_INLINE void lb_rds6_run5_link_read_due_word(lb_rds6_run5_link_rx *rx, uint_fast8_t after)
{
    lb_rds6_run5_link_read_word(rx, (uint_fast8_t)(after + 1u), LB_RDS6_RUN5_LINK_M, 0u);
}

/* Decodes the last word of a body, which stopped `early` bits before another word was due. */
LB_RDS6_RUN5_LINK_RAMFUNC
static void lb_rds6_run5_link_finish_body(lb_rds6_run5_link_rx *rx, uint_fast8_t after, uint_fast8_t early)
{
    const uint_fast8_t count = (uint_fast8_t)((LB_RDS6_RUN5_LINK_M + 1u) - early);
    const uint_fast8_t unsure = LB_RDS6_RUN5_LINK_ENTRY8(lb_rds6_run5_link_unsure, count - 1u);

    lb_rds6_run5_link_read_word(rx, after, count, (unsure > LB_RDS6_RUN5_LINK_S) ? (uint_fast8_t)(unsure - LB_RDS6_RUN5_LINK_S) : 0u);
    lb_rds6_run5_link_put_block(rx, rx->rest & LB_RDS6_RUN5_LINK_BLOCK_MASK, unsure);
}

/* Decodes the words that are due within the first `end` bits of the link span. */
LB_RDS6_RUN5_LINK_RAMFUNC
static LB_RDS6_RUN5_LINK_OUT_OF_LINE void lb_rds6_run5_link_read_words(lb_rds6_run5_link_rx *rx, unsigned int end)
{
    LB_RDS6_RUN5_LINK_BASE_REGISTER(rx);
    if (end >= rx->due) {
        lb_rds6_run5_link_read_due_word(rx, (uint_fast8_t)(rx->span - rx->due));
    }
}

/* ---- The receiver ---- */

/* Returns a mask of the bits in the latest byte at which the marker or its complement ends. */
LB_RDS6_RUN5_LINK_RAMFUNC
static uint_fast8_t lb_rds6_run5_link_marker_ends(unsigned int recent)
{
    /* Both polarities have the same changes of level, so compare those, from last to first. */
    unsigned int changes = recent ^ (recent >> 1);
    uint_fast8_t ends = 0xFFu;

    ends = (uint_fast8_t)(ends & ~changes);
    changes >>= 1;
    ends = (uint_fast8_t)(ends & changes);
    changes >>= 1;
    ends = (uint_fast8_t)(ends & changes);
    changes >>= 1;
    ends = (uint_fast8_t)(ends & ~changes);
    changes >>= 1;
    ends = (uint_fast8_t)(ends & ~changes);
    changes >>= 1;
    ends = (uint_fast8_t)(ends & ~changes);
    changes >>= 1;
    ends = (uint_fast8_t)(ends & ~changes);
    changes >>= 1;
    ends = (uint_fast8_t)(ends & changes);
    return ends;
}

/*
 * Returns the eight bits that came ENDING_BITS before the latest byte. Decoding lags by that
 * much, so that the bits of an ending never reach the decoder.
 */
LB_RDS6_RUN5_LINK_RAMFUNC
static LB_RDS6_RUN5_LINK_INLINE uint8_t lb_rds6_run5_link_delayed_byte(lb_rds6_run5_link_rx *rx, unsigned int recent)
{
    const uint8_t byte = rx->delayed[0];

    rx->delayed[0] = (uint8_t)(recent >> 8);
    return byte;
}

/* Returns whether a link span of `end` bits, which a marker has just ended, has the right CRC. */
LB_RDS6_RUN5_LINK_RAMFUNC
static bool lb_rds6_run5_link_finish_packet(lb_rds6_run5_link_rx *rx, unsigned int end)
{
    const unsigned int early = (unsigned int)(rx->due - end);

    /* No word is due so soon if the link span is damaged, or is too short for its ending. */
    if (early > LB_RDS6_RUN5_LINK_M) {
        return false;
    }
    lb_rds6_run5_link_finish_body(rx, (uint_fast8_t)(rx->span - end), (uint_fast8_t)early);
    if (rx->due == LB_RDS6_RUN5_LINK_NEVER) {
        return false;
    }
    /* With fewer bytes than a CRC has, this wraps around to more than any capacity. */
    rx->length = (lb_rds6_run5_link_count)(rx->count - LB_RDS6_RUN5_LINK_CRC_BYTES);
    return rx->crc == LB_RDS6_RUN5_LINK_CRC_RESIDUE;
}

/* Starts a link span after a marker that ended `after` bits before the latest. */
LB_RDS6_RUN5_LINK_RAMFUNC
static void lb_rds6_run5_link_open_span(lb_rds6_run5_link_rx *rx, uint_fast8_t after)
{
    const uint_fast8_t last_bit = (uint_fast8_t)(rx->recent >> after) & 1u;

    rx->polarity = (uint8_t)(last_bit - 1u);
    rx->locked = true;
    rx->span = (uint16_t)after;
    rx->due = LB_RDS6_RUN5_LINK_FIRST_DUE;
    rx->count = 0u;
    rx->crc = LB_RDS6_RUN5_LINK_CRC_SEED;
    rx->have = 0u;
    rx->state = LB_RDS6_RUN5_LINK_HOME;
}

/* Deals with a byte in which markers end, or in which the link span grows too long. */
LB_RDS6_RUN5_LINK_RAMFUNC
static LB_RDS6_RUN5_LINK_OUT_OF_LINE lb_rds6_run5_link_event lb_rds6_run5_link_end_span(lb_rds6_run5_link_rx *rx, uint_fast8_t ends)
{
    lb_rds6_run5_link_event event = LB_RDS6_RUN5_LINK_NOTHING;
    unsigned int end = rx->span;
    uint_fast8_t after = 0u;

    /* The first marker in the byte ends a link span, and the last one starts the next. */
    if (ends != 0u) {
        uint_fast8_t later = ends;

        while ((later & 1u) == 0u) {
            later >>= 1;
            after++;
        }
        end = (unsigned int)(end - after);
        for (later >>= 1; later != 0u; later >>= 1) {
            end--;
        }
    }
    if (end > LB_RDS6_RUN5_LINK_LONGEST_SPAN) {
        event = rx->locked ? LB_RDS6_RUN5_LINK_REJECTED : LB_RDS6_RUN5_LINK_NOTHING;
        rx->locked = false;
        rx->idles = 0u;
        rx->span = LB_RDS6_RUN5_LINK_LONGEST_SPAN;
        rx->due = LB_RDS6_RUN5_LINK_NEVER;
    } else if (!rx->locked || (end < 8u)) {
        /* A link span shorter than a byte is not reported, so a byte brings one event at most. */
    } else if (end == LB_RDS6_RUN5_LINK_ENDING_BITS) {
        if (rx->idles != LB_RDS6_RUN5_LINK_IDLES_UNTIL_UP) {
            rx->idles++;
        }
    } else {
        lb_rds6_run5_link_read_words(rx, end);
        event = LB_RDS6_RUN5_LINK_REJECTED;
        rx->idles = 0u;
        if (lb_rds6_run5_link_finish_packet(rx, end) && (rx->length <= rx->capacity)) {
            event = LB_RDS6_RUN5_LINK_PACKET;
            rx->idles = LB_RDS6_RUN5_LINK_IDLES_UNTIL_UP;
        }
    }
    /* No marker can have begun before the first byte. */
    if ((ends != 0u) && (rx->locked || (rx->span >= (unsigned int)(9u + after)))) {
        lb_rds6_run5_link_open_span(rx, after);
    }
    return event;
}

LB_RDS6_RUN5_LINK_RAMFUNC
lb_rds6_run5_link_status lb_rds6_run5_link_rx_init(lb_rds6_run5_link_rx *rx, uint8_t *buffer, size_t capacity)
{
    if ((rx == NULL) || ((buffer == NULL) && (capacity != 0u))) {
        return LB_RDS6_RUN5_LINK_NULL_POINTER;
    }
    lb_rds6_run5_link_clear((uint8_t *)rx, (uint_fast8_t)sizeof(*rx));
    rx->due = LB_RDS6_RUN5_LINK_NEVER;
    rx->buffer = buffer;
    rx->capacity = (capacity < LB_RDS6_RUN5_LINK_MAX_PACKET) ? (lb_rds6_run5_link_count)capacity : LB_RDS6_RUN5_LINK_MAX_PACKET;
    return LB_RDS6_RUN5_LINK_OK;
}

LB_RDS6_RUN5_LINK_RAMFUNC
lb_rds6_run5_link_event lb_rds6_run5_link_rx_push(lb_rds6_run5_link_rx *rx, uint8_t byte)
{
    const unsigned int recent = (rx->recent << 8) | byte;
    const unsigned int span = (unsigned int)(rx->span + 8u);
    uint_fast8_t ends;

    rx->recent = recent;
    rx->span = (uint16_t)span;
    rx->earlier = rx->bits;
    rx->bits = (rx->bits << 8) | (uint8_t)(lb_rds6_run5_link_delayed_byte(rx, recent) ^ rx->polarity);
    ends = lb_rds6_run5_link_marker_ends(recent);
    if ((ends != 0u) || (span > LB_RDS6_RUN5_LINK_LONGEST_SPAN)) {
        return lb_rds6_run5_link_end_span(rx, ends);
    }
    if (span >= rx->due) {
        lb_rds6_run5_link_read_words(rx, span);
    }
    return LB_RDS6_RUN5_LINK_NOTHING;
}

LB_RDS6_RUN5_LINK_RAMFUNC
size_t lb_rds6_run5_link_rx_feed(lb_rds6_run5_link_rx *rx, const uint8_t *coded, size_t count, lb_rds6_run5_link_event *event)
{
    lb_rds6_run5_link_event found = LB_RDS6_RUN5_LINK_NOTHING;
    size_t used = 0u;

    while ((used != count) && (found == LB_RDS6_RUN5_LINK_NOTHING)) {
        found = lb_rds6_run5_link_rx_push(rx, coded[used]);
        used++;
    }
    *event = found;
    return used;
}

LB_RDS6_RUN5_LINK_RAMFUNC
size_t lb_rds6_run5_link_rx_length(const lb_rds6_run5_link_rx *rx)
{
    return (size_t)rx->length;
}

LB_RDS6_RUN5_LINK_RAMFUNC
bool lb_rds6_run5_link_rx_locked(const lb_rds6_run5_link_rx *rx)
{
    return rx->locked;
}

LB_RDS6_RUN5_LINK_RAMFUNC
bool lb_rds6_run5_link_rx_up(const lb_rds6_run5_link_rx *rx)
{
    return rx->idles == LB_RDS6_RUN5_LINK_IDLES_UNTIL_UP;
}

LB_RDS6_RUN5_LINK_RAMFUNC
bool lb_rds6_run5_link_rx_inverted(const lb_rds6_run5_link_rx *rx)
{
    return rx->polarity != 0u;
}

#endif /* LB_RDS6_RUN5_LINK_WITH_DECODER */

/* ---- The self-test ---- */

/* A new transmitter sends this line for the known packet, whose byte i is 0x5A * (i + 1). */
#define LB_RDS6_RUN5_LINK_KNOWN_LENGTH 4u
static const uint8_t lb_rds6_run5_link_known_line[14] LB_RDS6_RUN5_LINK_FLASH = {
      8, 251,  11,  99, 209,  78,  38, 178,  77, 102,  61, 193,  75, 236
};

#if LB_RDS6_RUN5_LINK_WITH_ENCODER
LB_RDS6_RUN5_LINK_RAMFUNC
static bool lb_rds6_run5_link_encodes_known_answer(void)
{
    uint8_t packet[4];
    lb_rds6_run5_link_tx tx;
    bool right = lb_rds6_run5_link_tx_init(&tx) == LB_RDS6_RUN5_LINK_OK;

    for (size_t i = 0u; i < sizeof(packet); i++) {
        packet[i] = (uint8_t)(0x5Au * (i + 1u));
    }
    right = right && (lb_rds6_run5_link_tx_submit(&tx, packet, LB_RDS6_RUN5_LINK_KNOWN_LENGTH) == LB_RDS6_RUN5_LINK_OK);
    for (size_t i = 0u; right && (i < 14u); i++) {
        right = lb_rds6_run5_link_tx_next(&tx) == LB_RDS6_RUN5_LINK_ENTRY8(lb_rds6_run5_link_known_line, i);
    }
    return right;
}
#endif

#if LB_RDS6_RUN5_LINK_WITH_DECODER
LB_RDS6_RUN5_LINK_RAMFUNC
static bool lb_rds6_run5_link_decodes_known_answer(void)
{
    uint8_t packet[4] = {0};
    lb_rds6_run5_link_rx rx;
    lb_rds6_run5_link_event event = LB_RDS6_RUN5_LINK_NOTHING;
    bool right = lb_rds6_run5_link_rx_init(&rx, packet, sizeof(packet)) == LB_RDS6_RUN5_LINK_OK;

    for (size_t i = 0u; i < 14u; i++) {
        right = right && (event == LB_RDS6_RUN5_LINK_NOTHING);
        event = lb_rds6_run5_link_rx_push(&rx, LB_RDS6_RUN5_LINK_ENTRY8(lb_rds6_run5_link_known_line, i));
    }
    for (size_t i = 0u; i < sizeof(packet); i++) {
        right = right && (packet[i] == (uint8_t)(0x5Au * (i + 1u)));
    }
    return right && (event == LB_RDS6_RUN5_LINK_PACKET) && (lb_rds6_run5_link_rx_length(&rx) == LB_RDS6_RUN5_LINK_KNOWN_LENGTH);
}
#endif

/* Extends a CRC-32 by one byte, as zlib's crc32() does. */
LB_RDS6_RUN5_LINK_RAMFUNC
static uint32_t lb_rds6_run5_link_crc(uint32_t crc, uint8_t byte)
{
    uint32_t bits = (~crc) ^ (uint32_t)byte;

    for (unsigned int i = 0u; i < 8u; i++) {
        bits = ((bits & 1u) != 0u) ? ((bits >> 1) ^ 0xEDB88320u) : (bits >> 1);
    }
    return ~bits;
}

/* Returns the CRC-32 of a table, with each entry's lowest byte first on any processor. */
LB_RDS6_RUN5_LINK_RAMFUNC
static uint32_t lb_rds6_run5_link_crc_of(lb_rds6_run5_link_address table, size_t entries, size_t entry_bytes)
{
    /* This is volatile so that the compiler cannot compute the answer without reading memory. */
    const volatile lb_rds6_run5_link_address bytes = table;
    const uint16_t one = 1u;
    const size_t reversal = (*(const uint8_t *)&one == 1u) ? 0u : (entry_bytes - 1u);
    uint32_t crc = 0u;

    for (size_t i = 0u; i < (entries * entry_bytes); i++) {
        crc = lb_rds6_run5_link_crc(crc, LB_RDS6_RUN5_LINK_BYTE(bytes, i ^ reversal));
    }
    return crc;
}

LB_RDS6_RUN5_LINK_RAMFUNC
lb_rds6_run5_link_status lb_rds6_run5_link_selftest(void)
{
    /* The tables come first, because a damaged one could lead the coders out of bounds. */
    bool passed = true;

    passed = passed && (lb_rds6_run5_link_crc_of(LB_RDS6_RUN5_LINK_ADDRESS(lb_rds6_run5_link_next), 44u, 1u) == 0xA4CA0A1Cu);
    passed = passed && (lb_rds6_run5_link_crc_of(LB_RDS6_RUN5_LINK_ADDRESS(lb_rds6_run5_link_zero_counts), 526u, 4u) == 0x8394F950u);
    passed = passed && (lb_rds6_run5_link_crc_of(LB_RDS6_RUN5_LINK_ADDRESS(lb_rds6_run5_link_unsure), 25u, 1u) == 0xCE2EECBDu);
    passed = passed && (lb_rds6_run5_link_crc_of(LB_RDS6_RUN5_LINK_ADDRESS(lb_rds6_run5_link_crc_bytes), 256u, 4u) == 0x6FCF9E13u);
#if LB_RDS6_RUN5_LINK_WITH_ENCODER
    passed = passed && (lb_rds6_run5_link_crc_of(LB_RDS6_RUN5_LINK_ADDRESS(lb_rds6_run5_link_endings), 42u, 1u) == 0xED9AD1DCu);
#endif
#if LB_RDS6_RUN5_LINK_WITH_ENCODER
    passed = passed && lb_rds6_run5_link_encodes_known_answer();
#endif
#if LB_RDS6_RUN5_LINK_WITH_DECODER
    passed = passed && lb_rds6_run5_link_decodes_known_answer();
#endif
    return passed ? LB_RDS6_RUN5_LINK_OK : LB_RDS6_RUN5_LINK_SELFTEST_FAILED;
}
