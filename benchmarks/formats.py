"""Reading and writing a corpus in each format, against a tenth of it.

    python benchmarks/formats.py ../shared/corpora/brown/brown.txt

`stall` is the longest that another Python thread, such as the window's, had to wait during the read.
"""

import argparse
import tempfile
import threading
import time
from dataclasses import replace
from pathlib import Path

from tagwright import TagwrightError
from tagwright.corpus.records import Document
from tagwright.formats import FORMATS, read, write


def timed_read(path: Path) -> tuple[float, float]:
    """Seconds, and the longest stall."""
    kept = []  # freed after the clock stops
    reader = threading.Thread(target=lambda: kept.append(read(path)))
    start = last = time.perf_counter()
    stall = 0.0
    reader.start()
    while reader.is_alive():
        time.sleep(0.002)
        now = time.perf_counter()
        stall, last = max(stall, now - last), now
    assert kept
    return last - start, stall


def measure(name: str, whole: Document, folder: Path) -> str:
    paths = [folder / (stem + FORMATS[name].extensions[0]) for stem in ("tenth", "whole")]
    write(paths[0], [replace(whole, records=whole.records[::10])])
    start = time.perf_counter()
    try:
        write(paths[1], [whole])
    except TagwrightError as error:
        return str(error)
    writing = time.perf_counter() - start
    (tenth, _), (reading, stall) = map(timed_read, paths)
    return f"write {writing:.1f} s, read {reading:.1f} s, {reading / tenth:.1f}× a tenth, stall {stall * 1000:.0f} ms"


def main() -> None:
    writable = [name for name, entry in FORMATS.items() if entry.can_write]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--formats", nargs="+", choices=writable, default=writable)
    arguments = parser.parse_args()
    whole = Document("corpus", [record for document in read(arguments.corpus).documents for record in document.records])
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.formats:
            print(f"{name:9}", measure(name, whole, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
