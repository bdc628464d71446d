from typing import Any

import click

from sparqlfolk.cli.arguments import (
    allow_host_option,
    interruptible,
    opened,
    sparql_text,
    store_argument,
)


@click.command()
@store_argument
@click.argument("text", metavar="UPDATE|FILE|-")
@allow_host_option
def update(store: str, text: str, **options: Any) -> None:
    """Run a SPARQL update, whole or not at all."""
    text = sparql_text(text)
    with opened(store, create=True, **options) as folk, interruptible():
        folk.update(text)
