from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from sparqlfolk.cli.arguments import interruptible, opened, store_argument
from sparqlfolk.cli.procedures import WithInputs

PROCEDURE = "communityExport"


class _WithExportInputs(WithInputs):
    def procedure_in(self, args: Sequence[str]) -> str:
        return PROCEDURE

    format_help_text = click.Command.format_help_text
    format_epilog = click.Command.format_epilog


@click.command(cls=_WithExportInputs)
@store_argument
@click.option(
    "--output",
    "-o",
    type=click.Path(path_type=Path, dir_okay=False),
    help="A file to write, which ends in .svg or .gexf. By default standard output.",
)
def network(store: str, output: Path | None, inputs: dict[str, Any]) -> None:
    """Draw the social network by community as SVG, or export it as GEXF for Gephi."""
    from sparqlfolk.store.dumps import whole_file

    if output and "format" not in inputs:
        inputs["format"] = output.suffix.removeprefix(".").lower()
        if inputs["format"] not in ("svg", "gexf"):
            raise click.UsageError(f"End {output} in .svg or .gexf, or give --format.")
    with opened(store) as folk, interruptible():
        document = folk.run(PROCEDURE, **inputs)[0]["text"].value.encode()
    if output is None:
        click.echo(document, nl=False)
        return
    with whole_file(output) as file:
        file.write(document)
