"""Links in 8b/10b and Manchester, as programs/classic.c, to measure lbcc's against."""

from targets.c.rigs import write_sources
from targets.links.links import PROGRAMS

from lbcc.bench.baseline import _word as word_of_8b10b
from lbcc.record.framings import Crc


def _listed(numbers):
    return ", ".join(map(str, numbers))


def _8b10b():
    words, bytes_of = [], [0] * 1024
    for before in (False, True):
        for byte in range(256):
            word, after = word_of_8b10b(byte, before)
            words.append(after << 10 | word)
            bytes_of[word] = byte
    return f"""
#define DELIMITER 0x0FAu /* K28.5 */
#define PATTERN 10u
#define DELIMITER_FOR(rd) (((rd) ^= 1u) ? DELIMITER : DELIMITER ^ 0x3FFu)
static const uint16_t words[512] = {{{_listed(words)}}};
static const uint8_t bytes[1024] = {{{_listed(bytes_of)}}};
#define WORD_FOR(byte, rd) ({{ unsigned w = words[rd << 8 | byte]; rd = w >> 10; w & 0x3FFu; }})
#define BYTE_FOR(word) bytes[word]
"""


def _manchester():
    words = [int("".join(("01", "10")[int(bit)] for bit in f"{n:04b}"), 2) for n in range(16)]
    return f"""
#define DELIMITER 0x5547u
#define PATTERN 6u
#define DELIMITER_FOR(rd) DELIMITER
static const uint8_t words[16] = {{{_listed(words)}}};
#define WORD_FOR(byte, rd) (words[(byte) >> 4] << 8 | words[(byte) & 15u])
#define BYTE_FOR(word) ({{ unsigned it = (word) >> 1 & 0x5555u; it = (it | it >> 1) & 0x3333u; \\
    it = (it | it >> 2) & 0x0F0Fu; (uint8_t)(it | it >> 4); }})
"""


CLASSICS = {"8b/10b": (10, _8b10b), "Manchester": (16, _manchester)}


def write_classic(label, directory):
    bits, definitions = CLASSICS[label]
    steps = _listed(f"{Crc(32).shifted(nibble, 4)}u" for nibble in range(16))
    files = {
        "code.h": f"#define WORD_BITS {bits}u\n#define CRC_STEPS {steps}\n{definitions()}",
        "line.h": (PROGRAMS / "classic.h").read_text(),
        "line.c": (PROGRAMS / "classic.c").read_text(),
    }
    return write_sources(files, directory)[0]
