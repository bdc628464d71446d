import pytest
from pyoxigraph import Literal

from sparqlfolk.errors import LoadError
from sparqlfolk.terms import short
from tests.readers.loaded import load_text

LOG = "Time,Action,Bytes sent\n2024-02-01T10:00:00+01:00,get,12\n" + "2024-02-02 08:00,put,\n" * 2
RECORDS = "SELECT ?record { ?record a folk:Record }"


def test_each_row_of_a_log_is_a_record_even_if_it_repeats():
    loaded = load_text(LOG)
    assert len(loaded.select(RECORDS)) == 3
    query = """SELECT (HOURS(?time) AS ?hour) (?bytes + 1 AS ?more)
        { [] column:action "get" ; column:time ?time ; column:bytes_sent ?bytes }"""
    assert loaded.select(query) == {("10", "13")}


def test_a_log_that_has_grown_only_adds_its_new_rows():
    before, after = load_text(LOG), load_text(LOG + "2024-02-03 08:00,put,1\n")
    assert before.quads < after.quads
    assert len(after.select(RECORDS)) == 4


def test_titles_units_and_totals_are_not_records():
    header, rows = LOG.split("\n", 1)
    loaded = load_text(f"Log,,\n{header}\n,,kB\n{rows}Total,,12\n", table="records")
    assert loaded.quads == load_text(LOG).quads
    assert sum(loaded.report.skipped.values()) == 2


def test_any_columns_need_the_flag():
    with pytest.raises(LoadError, match=r"--table .records"):
        load_text("a,b\n1,2")
    loaded = load_text("a,,a\n1,2,3", table="records")
    query = "SELECT ?x ?y ?z { [] column:a ?x ; column:column_2 ?y ; column:a_3 ?z }"
    assert loaded.select(query) == {("1", "2", "3")}


@pytest.mark.parametrize(
    ("header", "cells", "values"),
    [
        ("x", "1|-2|NA|3.0", "1 integer|-2 integer|3 integer"),
        ("x", "1,5|1.000,25", "1.5 decimal|1000.25 decimal"),
        ("x", "1e5|2e-30", "100000 integer|2e-30 double"),
        ("x", "1|2|3|many", "1 integer|2 integer|3 integer|many string"),
        ("x", "007|123", "007 string|123 string"),
        ("x", "NA|true|word", "NA string|true string|word string"),
        ("x", "TRUE|false", "true boolean|false boolean"),
        ("x", "192.168.100.200", "192.168.100.200 string"),
        ("x", "1.2.10|1.3.11", "1.2.10 string|1.3.11 string"),
        ("x", "25/12/2024|01/02/2024", "2024-12-25 date|2024-02-01 date"),
        ("x", "1706781600", "1706781600 integer"),
        ("timestamp", "1706781600", "2024-02-01T10:00:00Z dateTime"),
        ("time", "12|2000", "12 integer|2000 integer"),
        ("order_id", "12", "12 string"),
        ("x", "http://a.example/", "http://a.example/ IRI"),
    ],
)
def test_a_column_has_the_type_that_its_values_share(header, cells, values):
    text = f"n\t{header}\n" + "".join(f"1\t{cell}\n" for cell in cells.split("|"))
    terms = [
        quad.object
        for quad in load_text(text, table="records").quads
        if quad.predicate.value.endswith("/" + header)
    ]
    assert {
        f"{term.value} {short(term.datatype)[4:] if isinstance(term, Literal) else 'IRI'}"
        for term in terms
    } == set(values.split("|"))
