"""A made-up record club to try everything on, told in chapters.

A chapter is a TOML file: a `title`, what to `load` from `sample/`, each `view` to create, and
the names of the examples to `show`.
"""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sparqlfolk.folk import Folk
from sparqlfolk.shipped import Example, example

BASE = "http://example.org/club/"

_FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Chapter:
    title: str
    loads: list[dict[str, Any]]
    views: list[dict[str, Any]]
    examples: list[Example]

    def load(self, folk: Folk) -> None:
        for options in map(dict, self.loads):
            files = [_FOLDER / "sample" / name for name in options.pop("files")]
            folk.load(*files, base=BASE, **options)

    def create_views(self, folk: Folk) -> None:
        for inputs in map(dict, self.views):
            folk.views.create(inputs.pop("name"), inputs.pop("procedure"), replace=True, **inputs)


def chapters() -> list[Chapter]:
    paths = sorted((_FOLDER / "chapters").glob("*.toml"))
    told = (tomllib.loads(path.read_text(encoding="utf-8")) for path in paths)
    return [
        Chapter(c["title"], c.get("load", []), c.get("view", []), [*map(example, c["show"])])
        for c in told
    ]


def build(folk: Folk) -> Iterator[Chapter]:
    """Load the whole sample, and then yield each chapter once its views exist."""
    story = chapters()
    for chapter in story:
        chapter.load(folk)
    for chapter in story:
        chapter.create_views(folk)
        yield chapter
