"""Bookmark files and BibTeX. The samples are made up."""

import pytest

from sparqlfolk.errors import LoadError
from tests.readers.loaded import file, load, load_text

BOOKMARKS = """<!DOCTYPE NETSCAPE-Bookmark-file-1>
<DL><p>
<DT><H3 PERSONAL_TOOLBAR_FOLDER="true">Toolbar</H3>
<DL><p>
  <DT><H3>Music</H3>
  <DD>About the folder
  <DL><p>
    <dt><a href="http://a.example/?x=1&region=2&amp;y" add_date="1706781600" private="1"
      tags="hip hop, 007"> Beats &amp; rhymes </a>
    <DD>See <a href="http://c.example/">this</a>
  </DL><p>
  <DT><A HREF="place:sort=8">Recent</A>
  <DT><A HREF="http://b.example/">Untagged</A>
</DL><p>
</DL>
"""
PAGE = "http://a.example/?x=1&region=2&y"


@pytest.mark.parametrize("chunk", [3, 1 << 16])
def test_bookmarks(chunk, monkeypatch):
    monkeypatch.setattr("sparqlfolk.readers.document.CHUNK_BYTES", chunk)
    loaded = load_text(BOOKMARKS, user="ann")
    assert loaded.assignments == {("ann", "hip hop", PAGE), ("ann", "007", PAGE)}
    query = """SELECT ?title ?note ?time { [] a muto:PrivateTagging ; muto:note ?note ;
        dcterms:created ?time ; muto:taggedResource/rdfs:label ?title }"""
    assert loaded.select(query) == {("Beats & rhymes", "See this", "2024-02-01T10:00:00Z")}
    assert loaded.report.skipped == {"a bookmark that names no page": 1}


def test_folders_stand_in_where_a_browser_has_no_tags():
    loaded = load_text(BOOKMARKS.replace("tags=", "other="))
    assert loaded.assignments == {("anonymous", "Music", PAGE)}
    assert "--user" in str(loaded.report)


def test_delicious_xml():
    text = '<?xml version="1.0"?><posts user="x"><post href="http://a.example/" tag="a b"/></posts>'
    assert load_text(text).tags == {"a", "b"}


def test_pocket():
    loaded = load_text(
        "<!DOCTYPE html><html><head><title>Pocket Export</title></head><body><h1>Unread</h1>"
        '<ul><li><a href="urn:e:1" time_added="1700000000" tags="a,b c">Page</a></li></ul>'
    )
    assert (loaded.tags, loaded.times) == ({"a", "b c"}, {"2023-11-14T22:13:20Z"})


def test_bookmarks_that_are_cut_short():
    with pytest.raises(LoadError, match="ends inside a tag"):
        load_text(BOOKMARKS[: BOOKMARKS.index("add_date")])


BIBTEX = r"""% Encoding: UTF-8
@string{jn = "Journal of " # {Tags}}
@Article{key,
  Title = {Caf{\'e}s \& {T}ags: 100% true},
  author = "M{\"u}ller, Ann and Bob Ray",
  journal = jn # " A", year = 2020,
% keywords = {old},
  keywords = {semantic web; group\_a},
  keywords = {007},
}
@book{key, title = {Other}, doi = {https://doi.org/10.1000/ABC}, keywords = {x, y z},
  timestamp = {2021.03.04}}
@misc{broken, title = {Never closed
@misc{plain, title = {No keywords}}
"""


def test_bibtex():
    loaded = load_text(BIBTEX, user="ann")
    assert loaded.tags == {"semantic web", "group_a", "007", "x", "y z"}
    assert ("ann", "x", "https://doi.org/10.1000/abc") in loaded.assignments
    query = (
        "SELECT ?t ?a ?j ?y { [] rdfs:label ?t ; dc:creator ?a ; dc:source ?j ; dcterms:issued ?y }"
    )
    assert loaded.select(query) == {
        ("Cafés & Tags: 100% true", author, "Journal of Tags A", "2020")
        for author in ("Müller, Ann", "Bob Ray")
    }
    assert loaded.times == {"2021-03-04"}
    assert loaded.report.files[0].rows == 3
    assert "skipped 1: an entry with unbalanced braces or a missing comma (at line 13)" in str(
        loaded.report
    )


def test_keywords_are_split_as_most_entries_are():
    text = "@misc{a, keywords={p q}}\n@misc{b, keywords={r s}}\n@misc{c, keywords={t u, v}}"
    assert load_text(text).tags == {"p", "q", "r", "s", "t u", "v"}
    assert load_text(text, tag_separator=",").tags == {"p q", "r s", "t u", "v"}


def test_two_libraries_meet_at_a_publication_whatever_its_key():
    one = "@misc{a, title={On {T}ags}, author={Ray, Bob}, year={2020}, keywords={x}}"
    other = "@misc{b, title={on tags}, author={Bob Ray}, year=2020, keywords={y}}"
    assert len({resource for *_, resource in load(file(one), file(other)).assignments}) == 1


@pytest.mark.parametrize("remark", ["% check this", "check this"])
def test_a_remark_does_not_hide_the_next_bibtex_field(remark):
    assert load_text(f"@misc{{a, title={{T}}, {remark}\n keywords={{jazz}}}}").tags == {"jazz"}


def test_control_characters_do_not_hide_a_bibtex_field():
    padding = " " * 100
    assert load_text(f"@misc{{a, title={{T}},\0\n{padding}keywords={{jazz}}}}").tags == {"jazz"}
