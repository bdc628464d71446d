"""No file makes the readers open the network or another file."""

import json
import socket

import pytest

from sparqlfolk.errors import LoadError
from tests.readers.loaded import load, load_text
from tests.readers.rdf.test_repairs import about


@pytest.fixture(params=["network", "file"])
def elsewhere(request, tmp_path):
    """The address of a local file, or of a listener of our own that nobody may call."""
    if request.param == "file":
        (tmp_path / "other").write_text('{"@context": {"secret": "urn:secret"}}')
        yield (tmp_path / "other").as_uri()
        return
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/other"
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_remote_contexts_are_refused(elsewhere):
    for context in (elsewhere, [{"p": "urn:p"}, elsewhere], {"@import": elsewhere}):
        with pytest.raises(LoadError, match=r"remote context.*never opens"):
            load_text(json.dumps({"@context": context, "@id": "urn:s", "secret": 1}))


def test_external_entities_are_refused(elsewhere):
    doctype = f'<!DOCTYPE rdf:RDF [<!ENTITY x SYSTEM "{elsewhere}">]>'
    with pytest.raises(LoadError, match="external XML entity"):
        load_text(about("<e:p>&x;</e:p>", before=doctype))


def test_external_doctypes_and_imports_are_not_followed(elsewhere):
    doctype = f'<!DOCTYPE rdf:RDF SYSTEM "{elsewhere}" [<!ENTITY % x SYSTEM "{elsewhere}"> %x;]>'
    assert len(load_text(about("<e:p>x</e:p>", before=doctype)).quads) == 1
    assert (
        len(load_text(f"<urn:s> <http://www.w3.org/2002/07/owl#imports> <{elsewhere}> .").quads)
        == 1
    )


def test_a_url_is_not_a_source(elsewhere):
    with pytest.raises(LoadError, match=r"never opens the network|no such file"):
        load(elsewhere)
