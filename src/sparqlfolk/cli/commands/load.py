from typing import Any

import click

from sparqlfolk.cli.arguments import opened, store_argument
from sparqlfolk.cli.messages import progress_bar, tell


@click.command()
@store_argument
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--graph", metavar="IRI", help="Put the data in this graph.")
@click.option("--user", metavar="NAME", help="Whose tags these are, where the data does not say.")
@click.option("--base", metavar="IRI", help="The namespace of minted IRIs, kept with the store.")
@click.option("--format", help="The files' format, if it is not to be recognised.")
@click.option("--strict", is_flag=True, help="Refuse what would otherwise be repaired.")
def load(store: str, files: tuple[str, ...], **options: Any) -> None:
    """Add files to a store, which is created if need be.

    All of them are stored, or nothing is. FILE may be a folder, or - for standard input.
    """
    with opened(store, create=True) as folk, progress_bar("Loading") as progress:
        report = folk.load(*files, progress=progress, **options)
    for line in report.lines():
        tell(line)
