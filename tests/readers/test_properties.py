"""What holds for all files of a kind, on seeded random ones."""

import html
import json
from contextlib import contextmanager
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyoxigraph import RdfFormat, parse, serialize

from tests.readers.loaded import canonical, load_text
from tests.readers.rdf.test_syntaxes import graphs
from tests.readers.samples import EVERY_KIND, WORDS, as_bytes, assert_loads_or_is_refused
from tests.readers.tables.test_forms import FORMS

PIECES = ["a", "é", "😀", "007", "&amp;", "&reg", "<b>", '"', "'", "\\", "[", "]}", "#", "%", " "]
tags = st.lists(st.sampled_from(PIECES), min_size=1, max_size=4).map("".join).filter(str.strip)
posts = st.lists(st.lists(tags, min_size=1, max_size=3), min_size=1, max_size=4)
chunk_sizes = st.integers(1, 40)


@contextmanager
def chunks_of(size):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("sparqlfolk.readers.document.CHUNK_BYTES", size)
        yield


def assignments(posts):
    return {("ann", tag.strip(), f"urn:e:{n}") for n, post in enumerate(posts) for tag in post}


@given(posts, chunk_sizes, st.booleans(), st.booleans())
def test_json_gives_its_tags_wherever_it_is_cut(posts, size, as_lines, ensure_ascii):
    records = [{"user": "ann", "tags": post, "url": f"urn:e:{n}"} for n, post in enumerate(posts)]
    values = records if as_lines else [records]
    text = "\n".join(json.dumps(value, ensure_ascii=ensure_ascii) for value in values)
    with chunks_of(size):
        assert load_text(text).assignments == assignments(posts)


@given(posts, chunk_sizes)
def test_bookmarks_give_their_tags_wherever_they_are_cut(posts, size):
    text = "<!DOCTYPE NETSCAPE-Bookmark-file-1>\n" + "".join(
        f'<DT><A HREF="urn:e:{n}" TAGS="{html.escape(",".join(post))}">{html.escape(post[0])}</A>\n'
        for n, post in enumerate(posts)
    )
    with chunks_of(size):
        assert load_text(text, user="ann").assignments == assignments(posts)


@given(st.lists(st.text(st.sampled_from("aé7_&%#:"), min_size=1), min_size=1), st.booleans())
def test_bibtex_gives_its_keywords(keywords, in_quotes):
    latex = ", ".join(keywords).translate({ord(sign): f"\\{sign}" for sign in "_&%#"})
    latex = latex.replace("é", r"{\'e}")
    value = f'"{latex}"' if in_quotes else f"{{{latex}}}"
    assert load_text(f"@misc{{key, keywords = {value}}}").tags == set(keywords)


@given(graphs, chunk_sizes)
def test_mending_leaves_sound_rdf_xml_as_it_is(quads, size):
    declaration, _, body = serialize(quads, format=RdfFormat.RDF_XML).partition(b"?>")
    with chunks_of(size):
        loaded = load_text(declaration + b"?><!DOCTYPE rdf:RDF []>" + body, strict=True)
    assert canonical(loaded.quads) == canonical(quads)


@given(graphs)
def test_mending_changes_only_the_flaw_in_turtle(quads):
    text = serialize(quads, format=RdfFormat.TURTLE, prefixes={"e": "http://e/"})
    loaded = load_text(text + b"<urn:a b> a 1 .")
    assert canonical(loaded.quads) == canonical(
        parse(text + b"<urn:a%20b> a 1 .", RdfFormat.TURTLE)
    )
    assert sum(loaded.report.repairs.values()) == 1


def test_a_damaged_file_loads_or_is_refused():
    files = [as_bytes(content) for content in (*EVERY_KIND, *FORMS.values())]
    for random in map(Random, range(1000)):
        content = bytearray(random.choice(files))
        for _ in range(random.randint(1, 3)):
            at = random.randrange(len(content) + 1)
            new = random.choice([b"", random.randbytes(1), random.choice(WORDS).encode()])
            content[at : at + random.choice([0, 1, 5])] = new
        assert_loads_or_is_refused(bytes(content))
