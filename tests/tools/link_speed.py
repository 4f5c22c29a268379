"""The speed of a link's modules on one thread. From tests/: python -m tools.link_speed"""

import random
import time

from targets.links.links import BALANCED, LINKS, WINDOW, link_code, transmitted


def megabytes_a_second(size, work):
    """By CPU time, the best of three."""
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return f"{size / min(times) / 1e6:.3g}"


def row(module, size):
    data = random.Random(1).randbytes(size)
    long, short = ([data[at : at + n] for at in range(0, size, n)] for n in (256, 16))
    lines = [transmitted(module, packets) for packets in (long, short)]
    assert module.Receiver().feed(lines[0]) == long
    works = [lambda line=line: module.Receiver().feed(line) for line in lines]
    return [megabytes_a_second(size, it) for it in (*works, lambda: transmitted(module, long))]


if __name__ == "__main__":
    print("MB/s: receiving packets of 256 bytes, and of 16; sending packets of 256")
    for keywords in (WINDOW, BALANCED, LINKS["block"], LINKS["split"]):
        print(keywords, "fast:", *row(link_code(keywords).native(), 2 << 20))
    print(WINDOW, "plain:", *row(link_code(WINDOW).python(), 1 << 16))
