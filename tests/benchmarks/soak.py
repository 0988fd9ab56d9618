#!/usr/bin/python3
"""Signs in 1,000 times in the real window, and fails if memory, descriptors or textures pile up.

usage, as root: AZA_BIN=build/bin tests/benchmarks/soak.py [SIGN_INS]
"""

import os
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from support.displays import Display  # noqa: E402
from support.footprint import Footprint, RepeatedSignIns  # noqa: E402

ROUNDS = 10
# SQLite's page cache fills with the growing audit log, up to this size.
PAGE_CACHE_KIB = 2000


def main(sign_ins: int) -> bool:
    print("sign_ins", *Footprint._fields, sep="\t")
    footprints = []
    with tempfile.TemporaryDirectory() as folder, Display() as display:
        with RepeatedSignIns(display, Path(folder)) as kiosk:
            for _ in range(ROUNDS):
                footprints.append(kiosk.repeat(sign_ins // ROUNDS))
                print(kiosk.count, *footprints[-1], sep="\t", flush=True)
    first, last = footprints[0], footprints[-1]
    return (
        last.memory_kib <= first.memory_kib + PAGE_CACHE_KIB
        and last.descriptors <= first.descriptors
        and last.textures <= first.textures
    )


if __name__ == "__main__":
    arguments = sys.argv[1:] or ["1000"]
    if os.geteuid() != 0 or len(arguments) > 1 or not arguments[0].isdigit() or int(arguments[0]) < ROUNDS:
        sys.exit(__doc__)
    sys.exit(None if main(int(arguments[0])) else "The kiosk grew.")
