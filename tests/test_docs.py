"""Every example in the README and the docs runs, and the generated pages are current."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from sparqlfolk import Folk
from sparqlfolk.syntax.text import Sparql
from tools.generate import ROOT, generated

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(sparql|python|console)\n(.*?)^```$", re.M | re.S)
QUERY_FORMS = ("SELECT", "CONSTRUCT", "DESCRIBE", "ASK")


def commands(block):
    """What follows each "$ ", with its continuation lines and here-documents."""
    lines = iter(block.splitlines())
    for line in lines:
        if line.startswith("$ "):
            command = line[2:]
            end = re.search(r"<<\s*'?(\w+)'?$", command)
            while command.endswith("\\") or (end and not command.endswith(f"\n{end[1]}")):
                command += "\n" + next(lines)
            yield command.replace("\\\n", "")


def run_command(command, cli):
    """In this process if no shell is needed, which spares a second of imports."""
    unquoted = re.sub(r"'[^']*'|\"[^\"$]*\"", "", command)
    if command.startswith("sparqlfolk ") and not re.search(r"[|<>*${;&\n]", unquoted):
        cli(*shlex.split(command, comments=True)[1:])
        return
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    shell = ["bash", "-e", "-o", "pipefail", "-c", command]
    done = subprocess.run(shell, env=os.environ | {"PATH": path}, capture_output=True, text=True)
    assert done.returncode == 0, f"{command}\n{done.stderr}"


def run_sparql(text):
    query = Sparql(text)
    with Folk("demo-store") as folk:
        if query.word(query.body) in QUERY_FORMS:
            assert folk.query(text), f"no answer to:\n{text}"
        else:
            folk.update(text)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.name
)
def test_the_examples_of_a_page_run(page, demo_store, cli, monkeypatch, request):
    blocks = BLOCK.findall(page.read_text())
    monkeypatch.chdir(demo_store.parent)
    names = {"__name__": "example"}
    for language, text in blocks:
        if "shared/" in text and not Path("shared").exists():
            Path("shared").symlink_to(request.getfixturevalue("data").parent)
        if language == "python":
            exec(compile(text, page.name, "exec"), names)
        elif language == "sparql":
            run_sparql(text)
        else:
            for command in commands(text):
                run_command(command, cli)


def test_generated_files_are_current():
    outdated = [path.name for path, text in generated().items() if path.read_text() != text]
    assert not outdated, "run: python -m tools.generate"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https?:)([^)#\s]+)[^)]*\)", page.read_text()):
        assert (page.parent / target).exists(), target


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
