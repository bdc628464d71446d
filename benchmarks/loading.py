"""The readers: growth of time and memory with the rows, cost against Oxigraph, and the limits.

python -m benchmarks.loading [streaming|overhead|limits] [--full]
"""

import json
import resource
import subprocess
import sys
import time
from collections import deque
from pathlib import Path
from tempfile import TemporaryDirectory

from pyoxigraph import RdfFormat, Store, parse, serialize

from benchmarks.measure import DATA, print_table
from sparqlfolk.errors import LimitError
from sparqlfolk.readers import LoadOptions, LoadReport, read

MEMORY_CAP = 2 << 30
RDF = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://e/">\n'
# The start of a file, its row number n, and its end. No value repeats, so every cache fills.
TEXTS = {
    "CSV": ("user,tag,item,time\n", "u{n},t{n},r{n},17{n:08}\n", ""),
    "JSON": ("[", '{{"user": "u{n}", "tag": "t{n}", "item": "r{n}"}},\n', "{}]"),
    "bookmarks": (
        "<!DOCTYPE NETSCAPE-Bookmark-file-1>\n",
        '<DT><A HREF="http://e/{n}" TAGS="t{n}">Page {n}</A>\n',
        "",
    ),
    "BibTeX": ("", "@misc{{k{n}, title={{Paper {n}}}, keywords={{t{n}, all}}}}\n", ""),
    "Turtle with blank nodes": ("PREFIX : <http://e/>\n", ':r{n} :tag [ :label "t{n}" ] .\n', ""),
    "N-Triples, all repaired": ("", '<http://e/r {n}> <http://e/tag> "t{n}"@en_US .\n', ""),
    "RDF/XML, all repaired": (RDF, '<Page about="r {n}"><tag>t{n}</tag></Page>\n', "</rdf:RDF>"),
    "JSON-LD": ("[", '{{"@id": "http://e/r{n}", "http://e/tag": "t{n}"}},\n', "{}]"),
}


def write(kind, rows, path):
    if kind in TEXTS:
        start, row, end = TEXTS[kind]
        with path.open("w") as file:
            file.write(start)
            file.writelines(row.format(n=n) for n in range(rows))
            file.write(end)
        return
    import pandas

    names = ("user", "tag", "item")
    frame = pandas.DataFrame({name: [f"{name}{n}" for n in range(rows)] for name in names})
    with path.open("wb") as file:
        frame.to_parquet(file) if kind == "Parquet" else frame.to_excel(file, index=False)


def drain(path):
    deque(read([path], LoadOptions(), LoadReport()), maxlen=0)


def cpu_seconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def capped(path, warm_up=None):
    """Read a file under the memory cap, and print what that took. Runs in a process of its own."""
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
    if warm_up:
        drain(warm_up)
    start, refused = time.process_time(), False
    try:
        drain(path)
    except LimitError:
        refused = True
    # The peak of `getrusage` is inherited from the parent process, and this one is not.
    peak = Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]
    print(json.dumps([time.process_time() - start, int(peak) >> 10, refused]))


def measured(*paths):
    """CPU seconds, peak megabytes, and whether the file was refused."""
    command = [sys.executable, "-m", __spec__.name, "capped", *paths]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def streaming(folder, full):
    rows = 100_000 if full else 20_000

    def grown(kind):
        few, small, large = (folder / name for name in ("few", "small", "large"))
        for path, count in ((few, 10), (small, rows), (large, 10 * rows)):
            write(kind, count, path)
        (before, memory, _), (after, later_memory, _) = measured(small, few), measured(large, few)
        return kind, f"{round(10 * rows / after, -3):,.0f}", after / before, memory, later_memory

    header = ["format", "rows a second", "time, 10 times the rows"]
    sizes = [f"MB at {count:,} rows" for count in (rows, 10 * rows)]
    print_table(header + sizes, map(grown, [*TEXTS, "Parquet", *["xlsx"] * full]))


def overhead(folder, full):
    quads = [*read([DATA / "lastfm" / "lastfm.ttl.gz"], LoadOptions(), LoadReport())]
    prefixes = {name: f"http://example.org/lastfm/{name}/" for name in ("post", "tag", "user")}

    def compared(syntax):
        path = folder / f"lastfm.{syntax.file_extension}"
        serialize(quads, path, prefixes=prefixes)
        times = [
            (cpu_seconds(lambda: deque(parse(path=path), maxlen=0)), cpu_seconds(drain, path))
            for _ in range(3)
        ]
        parser, reader = map(min, zip(*times, strict=True))
        bulk = cpu_seconds(lambda: Store(folder / syntax.file_extension).bulk_load(path=path))
        return syntax.name, *(1e6 * t / len(quads) for t in (parser, reader, bulk))

    print_table(
        ["microseconds a quad", "Oxigraph's parser", "our reader", "Oxigraph's bulk load"],
        map(compared, (RdfFormat.N_TRIPLES, RdfFormat.TURTLE, RdfFormat.RDF_XML)),
    )


def limits(folder, full):
    from tests.readers.test_limits import PAST_A_LIMIT

    def refusal(name):
        content = PAST_A_LIMIT[name]()
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name, *measured(folder / name)

    print_table(["past a limit", "seconds", "MB", "refused"], map(refusal, PAST_A_LIMIT))


def main(*arguments):
    if arguments[:1] == ("capped",):
        capped(*arguments[1:])
        return
    parts = [streaming, overhead, limits]
    for part in [part for part in parts if part.__name__ in arguments] or parts:
        with TemporaryDirectory() as folder:
            part(Path(folder), "--full" in arguments)


if __name__ == "__main__":
    main(*sys.argv[1:])
