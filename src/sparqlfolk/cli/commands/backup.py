import click

from sparqlfolk.cli.arguments import opened, store_argument
from sparqlfolk.cli.messages import tell


@click.command()
@store_argument
@click.argument("directory")
def backup(store: str, directory: str) -> None:
    """Copy a store to a new directory. The copy is a store: to restore, open it."""
    with opened(store) as folk:
        folk.backup(directory)
    tell(f"Copied to {directory}.")
