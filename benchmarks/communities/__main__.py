"""python -m benchmarks.communities [PART...]; with no part, all but `store`."""

import sys
import tempfile

from benchmarks.communities import lastfm, planted_truth
from benchmarks.measure import DATA
from sparqlfolk import Folk

ON_LASTFM = {
    "methods": lastfm.methods,
    "refresh": lastfm.refresh,
    "trias": lastfm.tri_concepts,
    "relations": lastfm.tag_relations,
}
MADE_UP = {
    "recovery": planted_truth.recovery,
    "speed": planted_truth.speed,
    "store": planted_truth.through_the_store,
}

parts = sys.argv[1:] or ["speed", "recovery", *ON_LASTFM]
if unknown := set(parts) - {*ON_LASTFM, *MADE_UP}:
    sys.exit(f"No part {min(unknown)}. There are: {', '.join([*ON_LASTFM, *MADE_UP])}.")
for part in filter(MADE_UP.__contains__, parts):
    MADE_UP[part]()
if on_lastfm := [part for part in parts if part in ON_LASTFM]:
    with tempfile.TemporaryDirectory() as folder, Folk(f"{folder}/store") as folk:
        folk.load(DATA / "lastfm/lastfm.ttl.gz")
        folk.load(DATA / "lastfm/genres.ttl", graph=lastfm.GENRES)
        for part in on_lastfm:
            ON_LASTFM[part](folk)
