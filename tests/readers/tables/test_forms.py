"""Any ordinary form of a table gives the clean file's quads."""

import bz2
import csv
import gzip
import io
import json
import lzma
import tarfile
import unicodedata
import zipfile
from datetime import UTC, datetime

import openpyxl
import pyarrow
import pyarrow.parquet
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sparqlfolk.errors import LoadError
from tests.readers.loaded import load, load_text

HEADER = ["user", "tag", "resource", "time"]
ROWS = [
    ["ann", "café", "r1", datetime(2024, 2, 1, 10, 0)],
    ["ann", "007", "r1", datetime(2024, 2, 1, 10, 0)],
    ["bob", "1e5", "r2", datetime(2024, 3, 25, 23, 30)],
    ["bob", "NA", "r3", datetime(2024, 3, 5, 0, 5)],
    ["zoë", "true", "r3", datetime(2023, 12, 31, 12, 0)],
    ["zoë", 'say "hi", twice', "r4", datetime(2023, 12, 31, 12, 0)],
]
RECORDS = [dict(zip(HEADER, [*row[:3], row[3].isoformat()], strict=True)) for row in ROWS]


def delimited(header=HEADER, spell=datetime.isoformat, rows=None, **dialect):
    text = io.StringIO()
    rows = rows or [[*row[:3], spell(row[3])] for row in ROWS]
    csv.writer(text, **{"lineterminator": "\n", **dialect}).writerows([header, *rows])
    return text.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def parquet(records):
    pyarrow.parquet.write_table(pyarrow.Table.from_pylist(records), content := io.BytesIO())
    return content.getvalue()


def zipped(**members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


def tarred(data):
    with tarfile.open(fileobj=(content := io.BytesIO()), mode="w:gz") as archive:
        member = tarfile.TarInfo("export/tags.csv")
        member.size = len(data)
        archive.addfile(member, io.BytesIO(data))
    return content.getvalue()


def spelled(pattern):
    return delimited(spell=lambda time: time.strftime(pattern))


def unix(factor):
    return delimited(spell=lambda time: int(time.replace(tzinfo=UTC).timestamp()) * factor)


CLEAN = delimited()
FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "Mac Roman": CLEAN.encode("mac_roman"),
    "decomposed accents": unicodedata.normalize("NFD", CLEAN),
    "semicolons": delimited(delimiter=";"),
    "tabs": delimited(delimiter="\t"),
    "bars": delimited(delimiter="|"),
    "Markdown": "".join(
        f"| {line.replace(chr(9), ' | ')} |\n"
        for line in delimited(delimiter="\t", quotechar=None).splitlines()
    ).replace("\n", "\n| --- | :-: | ---: | --- |\n", 1),
    "spaces": delimited(delimiter=" "),
    "tabs without quoting": delimited(delimiter="\t", quoting=csv.QUOTE_NONE, quotechar=None),
    "double colons": delimited(delimiter="\t", quotechar=None).replace("\t", "::"),
    "all quoted": delimited(quoting=csv.QUOTE_ALL),
    "backslash escapes": delimited(doublequote=False, escapechar="\\", quoting=csv.QUOTE_ALL),
    "spaces after commas": delimited(delimiter=";", quoting=csv.QUOTE_ALL).replace(";", " , "),
    "Excel's sep line": "sep=;\n" + delimited(delimiter=";"),
    "CRLF": delimited(lineterminator="\r\n"),
    "CR": delimited(lineterminator="\r"),
    "no last line end": CLEAN.rstrip(),
    "empty rows": "\n" + CLEAN.replace("\nbob", "\n\n,,,\n  \nbob"),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "title": "Tags of 2024\n\n" + CLEAN,
    "padded title and details": "Tags,,,\nExported,2024-05-01,,\nUser,ann,,\n" + CLEAN,
    "comments": "# made up, for a test\n#\n" + CLEAN,
    "commented header": "# " + CLEAN,
    "header case and spaces": delimited([" USER", "Tag ", " Resource ", "TIME"]),
    "other headers": delimited(["User Name", "keyword", "item", "created_at"]),
    "Unix seconds": unix(1),
    "Unix milliseconds": unix(1000),
    "day first": spelled("%d/%m/%Y %H:%M"),
    "month first": spelled("%m/%d/%y %I:%M %p"),
    "points": spelled("%d.%m.%Y %H:%M:%S"),
    "month names": spelled("%B %d, %Y at %H:%M"),
    "mail dates": spelled("%a, %d %b %Y %H:%M:%S +0000"),
    "gzip": gzip.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "zstandard": pyarrow.compress(CLEAN.encode(), "zstd", asbytes=True),
    "zip": zipped(README="About these files", tags=CLEAN),
    "tar.gz": tarred(CLEAN.encode()),
    "JSON": json.dumps(RECORDS, indent=2),
    "JSON under a key": json.dumps({"count": 6, "results": RECORDS}),
    "JSON rows": json.dumps([HEADER, *(list(record.values()) for record in RECORDS)]),
    "JSON columns": json.dumps({name: [record[name] for record in RECORDS] for name in HEADER}),
    "JSON of pandas": json.dumps({n: dict(enumerate(r[n] for r in RECORDS)) for n in HEADER}),
    "JSON with inner records": json.dumps([r | {"user": {"name": r["user"]}} for r in RECORDS]),
    "JSON Lines": "\n".join(map(json.dumps, RECORDS)),
    "xlsx": workbook(tags=[HEADER, *ROWS]),
    "xlsx with a title": workbook(about=[["Made up"]], tags=[["Tags"], [], HEADER, *ROWS]),
    "Parquet": parquet([dict(zip(HEADER, row, strict=True)) for row in ROWS]),
}


@pytest.fixture(scope="module")
def clean():
    return load_text(CLEAN, "tags.csv")


def test_the_clean_file_keeps_every_tag_as_text(clean):
    assert clean.tags == {row[1] for row in ROWS}
    assert ("bob", "1e5", "r2") in clean.assignments
    assert clean.times == {row[3].isoformat() + "Z" for row in ROWS}
    assert (clean.report.files[0].rows, clean.report.skipped) == (6, {})


@pytest.mark.parametrize("form", FORMS)
def test_a_form_gives_the_clean_result_whatever_the_file_is_called(form, clean):
    for name in ("export", "tags.CSV", "tags.xlsx"):
        assert load_text(FORMS[form], name).quads == clean.quads


@pytest.mark.parametrize("name", ["tags.json", "tags.ttl", "tags.rdf", "tags.html", "tags.gz"])
def test_a_wrong_extension_does_not_matter(name, clean):
    assert load_text(CLEAN, name).quads == clean.quads


def test_a_folder_and_standard_input(tmp_path, monkeypatch, clean):
    (tmp_path / "2024").mkdir()
    (tmp_path / "2024" / "tags.csv").write_bytes(CLEAN.encode())
    (tmp_path / "notes.txt").write_text("Nothing but words.")
    (tmp_path / ".DS_Store").write_bytes(b"\0\1\2")
    folder = load(tmp_path)
    assert folder.quads == clean.quads
    assert "notes.txt" in str(folder.report)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(FORMS["gzip"])))
    assert load("-").quads == clean.quads


def test_lists_of_tags():
    records = [{"user": {"id": 1}, "item": 2, "tags": ["a, b", "007"]}]
    for content in (json.dumps(records), parquet(records)):
        assert load_text(content).assignments == {("1", "a, b", "2"), ("1", "007", "2")}


def test_json_numbers_keep_their_spelling():
    lines = [f'{{"user": 1, "item": 2, "tag": {tag}}}' for tag in ("1e5", "1.50", "true", "9" * 30)]
    assert load_text("\n".join(lines)).tags == {"1e5", "1.50", "true", "9" * 30}


def test_a_large_json_object_is_read_in_pieces(monkeypatch, clean):
    monkeypatch.setattr("sparqlfolk.readers.limits.FIELD_BYTES", 200)
    monkeypatch.setattr("sparqlfolk.readers.document.CHUNK_BYTES", 7)
    assert load_text(FORMS["JSON under a key"]).quads == clean.quads
    assert load_text(FORMS["JSON"]).quads == clean.quads


def test_sheets_are_tables_of_their_own():
    book = workbook(
        posts=[["userId", "itemId", "tagId"], [1, 2, 3.0]], tags=[["id", "name"], [3, "jazz"]]
    )
    assert load_text(book).assignments == {("1", "jazz", "2")}
    assert load_text(book, sheet="Tags").report.files[0].rows == 1
    with pytest.raises(LoadError, match='Did you mean "posts"'):
        load_text(book, sheet="post")


@pytest.mark.parametrize("form", ["gzip", "bzip2", "xz", "zip", "xlsx", "Parquet", "JSON"])
def test_a_file_that_is_cut_short_is_refused(form):
    with pytest.raises(LoadError, match=r"damaged|malformed"):
        load_text(FORMS[form][:-20])


@pytest.mark.parametrize(
    ("encoding", "tags"),
    [
        ("cp1251", "русская музыка,народные песни,классика,старое кино,любимое,фантастика"),
        ("cp932", "日本の音楽,アニメの歌,お気に入り,映画のテーマ,ゲーム音楽,こどものうた"),
        ("gbk", "中国音乐,流行歌曲,电影原声,我的最爱,古典文学,科学技术"),
    ],
)
def test_a_code_page_is_found_from_enough_text_and_asked_for_otherwise(encoding, tags):
    def table(some):
        return ("user,item,tag\n" + "".join(f"ann,r,{tag}\n" for tag in some)).encode(encoding)

    assert load_text(table(tags.split(",") * 4)).tags == set(tags.split(","))
    few = tags.split(",")[2:3]
    with pytest.raises(LoadError, match="--encoding"):
        load_text(table(few))
    assert load_text(table(few), encoding=encoding).tags == set(few)


texts = (
    st.text(st.sampled_from("ab ,;\t|\"'\n\\#é€日0"), min_size=1, max_size=8)
    .map(str.strip)
    .filter(bool)
)


@given(
    rows=st.lists(st.tuples(st.sampled_from("uv"), texts, st.sampled_from("rs")), min_size=1),
    order=st.permutations(range(3)),
    delimiter=st.sampled_from(",;\t|"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    line_end=st.sampled_from(["\n", "\r\n"]),
)
def test_whatever_python_writes_as_csv_is_read_back(
    rows, order, delimiter, quoting, encoding, line_end
):
    header, *body = ([row[i] for i in order] for row in (HEADER, *rows))
    text = delimited(
        header, rows=body, delimiter=delimiter, quoting=quoting, lineterminator=line_end
    )
    loaded = load_text(text.encode(encoding))
    assert loaded.assignments == set(rows)
    assert loaded.can_be_dumped()


@given(st.lists(st.tuples(texts, texts, texts), min_size=1, max_size=8, unique=True))
def test_different_names_never_share_an_iri(rows):
    records = [dict(zip(HEADER, row, strict=False)) for row in rows]
    query = "SELECT ?u ?t ?r { [] muto:hasCreator ?u ; muto:hasTag ?t ; muto:taggedResource ?r }"
    assert len(load_text(json.dumps(records)).select(query)) == len(rows)


def test_no_break_spaces_are_spaces():
    assert load_text("user,tag,item\n1,hip\xa0hop,2\n").tags == {"hip hop"}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('// made up\n[{"user": 1}]', "no comments"),
        ('```json\n[{"user": 1}]\n```', "code fence"),
        ('[{"user": 1},\n]', "no comma after the last item"),
        ('{"user": 1, }', "no comma after the last item"),
    ],
)
def test_json_that_was_typed_by_hand_gets_the_cause(content, cause):
    with pytest.raises(LoadError, match=cause):
        load_text(content, "tags.json")


def test_links_that_lack_a_side_ask_for_it():
    with pytest.raises(LoadError, match="--source-column"):
        load_text("target,weight\na,1\n")
