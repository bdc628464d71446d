import sys

import click

from sparqlfolk.cli.arguments import opened, store_argument


@click.command()
@store_argument
@click.argument("file", required=False)
@click.option("--output", "-o", metavar="FILE", help="The same as FILE.")
@click.option(
    "--format", "-f", metavar="nq|trig|ttl|nt|jsonld|xml", help="By default that of FILE, or nq."
)
@click.option("--graph", metavar="IRI", help="Only this graph.")
def dump(
    store: str, file: str | None, output: str | None, format: str | None, graph: str | None
) -> None:
    """Write a store as RDF, to standard output or to FILE.

    A format that has no graphs gets the data of all graphs, without the views and the catalog.
    FILE is packed if it ends in .gz, .bz2 or .xz.
    """
    target = output or file or "-"
    with opened(store) as folk:
        folk.dump(sys.stdout.buffer if target == "-" else target, format, graph)
