"""Views through the protocol."""

from tests.server.servers import eventually

NUMBERS = "CONSTRUCT { ?s <x:twice> ?d } { ?s <x:p> ?o BIND(?o * 2 AS ?d) }"
SUM = "SELECT (SUM(?d) AS ?t) { GRAPH view:numbers { ?s ?p ?d } }"
TOTAL = f"CONSTRUCT {{ <x:all> <x:sum> ?t }} {{ {SUM} }}"


def declaration(name, definition, refresh="manual"):
    entry = f'view:{name} folk:definition "{definition}" ; folk:refresh "{refresh}"'
    return f"INSERT DATA {{ GRAPH folk:catalog {{ {entry} }} }}"


def status(server, name):
    return server.select(f"SELECT ?is {{ GRAPH folk:catalog {{ view:{name} folk:status ?is }} }}")


def test_a_view_is_there_when_its_update_is_answered(server):
    server.write("INSERT DATA { <x:a> <x:p> 1 }")
    server.write(declaration("numbers", NUMBERS))
    assert server.ask("GRAPH view:numbers { <x:a> <x:twice> 2 }")
    server.write("INSERT DATA { <x:b> <x:p> 2 }")
    assert status(server, "numbers") == [("stale",)]
    server.write("DELETE WHERE { GRAPH folk:catalog { view:numbers folk:status ?status } }")
    assert status(server, "numbers") == [("fresh",)]
    assert server.ask("GRAPH view:numbers { <x:b> <x:twice> 4 }")
    server.write("DROP GRAPH view:numbers")
    assert status(server, "numbers") == []


def test_a_view_that_cannot_be_computed_is_not_kept(server):
    response = server.update(declaration("broken", "SELECT * {}"))
    assert response.status_code == 400 and '"broken" failed' in response.text
    assert not server.ask("GRAPH ?g { ?s ?p ?o }")


def test_automatic_views_follow_each_kind_of_write_and_each_other(server):
    def total_is(number):
        return server.ask(f"GRAPH view:total {{ <x:all> <x:sum> {number} }}")

    server.write(declaration("numbers", NUMBERS, "auto"))
    server.write(declaration("total", TOTAL, "auto"))
    server.write("INSERT DATA { <x:a> <x:p> 1 }")
    eventually(lambda: total_is(2))
    server.http.post("/load?name=b.ttl", content="<x:b> <x:p> 10 .")
    eventually(lambda: total_is(22))
    server.http.delete("/store?default")
    eventually(lambda: total_is(0))
    assert status(server, "numbers") == status(server, "total") == [("fresh",)]


def test_a_view_that_reads_one_that_was_asked_for_follows_it(server):
    server.write(declaration("numbers", NUMBERS))
    server.write(declaration("total", TOTAL, "auto"))
    server.write("INSERT DATA { <x:a> <x:p> 4 }")
    server.write("DELETE WHERE { GRAPH folk:catalog { view:numbers folk:status ?status } }")
    eventually(lambda: server.ask("GRAPH view:total { <x:all> <x:sum> 8 }"))
