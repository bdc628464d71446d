"""The terms of the Web Annotation context, so that files which name it need no network.

They are those of the W3C Web Annotation Vocabulary.
"""

import json
from functools import cache

from sparqlfolk.terms import PREFIXES

_NAMESPACES = {
    **{
        p: PREFIXES[p] for p in ("oa", "dc", "dcterms", "foaf", "rdf", "rdfs", "skos", "xsd", "owl")
    },
    "as": "http://www.w3.org/ns/activitystreams#",
    "dctypes": "http://purl.org/dc/dcmitype/",
    "iana": "http://www.iana.org/assignments/relation/",
    "schema": "http://schema.org/",
}

# By the type that values are coerced to, then by namespace: `term`, or `term=local name`.
_TERMS = {
    None: {
        "oa": """Annotation TextualBody ResourceSelection SpecificResource FragmentSelector
            CssSelector XPathSelector TextQuoteSelector TextPositionSelector DataPositionSelector
            SvgSelector RangeSelector TimeState HttpRequestState CssStylesheet=CssStyle Choice
            Motivation bookmarking classifying commenting describing editing highlighting
            identifying linking moderating questioning replying reviewing tagging
            auto=autoDirection ltr=ltrDirection rtl=rtlDirection
            bodyValue processingLanguage exact prefix suffix styleClass""",
        "dctypes": "Dataset Image=StillImage Video=MovingImage Audio=Sound Text",
        "foaf": "Person Organization name email=mbox email_sha1=mbox_sha1sum nickname=nick",
        "as": """Software=Application AnnotationCollection=OrderedCollection
            AnnotationPage=OrderedCollectionPage""",
        "schema": "Audience accessibility=accessibilityFeature",
        "dc": "format language",
        "rdf": "value",
        "rdfs": "label",
    },
    "@id": {
        "oa": """body=hasBody target=hasTarget source=hasSource selector=hasSelector state=hasState
            scope=hasScope startSelector=hasStartSelector endSelector=hasEndSelector refinedBy
            renderedVia via canonical stylesheet=styledBy cached=cachedSource""",
        "dcterms": "creator rights conformsTo",
        "as": "generator items partOf first last next prev",
        "foaf": "homepage",
        "schema": "audience",
    },
    "@vocab": {"oa": "motivation=motivatedBy purpose=hasPurpose textDirection"},
    "xsd:dateTime": {
        "dcterms": "created modified generated=issued",
        "oa": "sourceDate sourceDateStart sourceDateEnd",
    },
    "xsd:nonNegativeInteger": {"oa": "start end", "as": "total=totalItems startIndex"},
}


@cache
def annotation_context() -> bytes:
    """The context as one line of JSON."""
    terms = {}
    for coercion, namespaces in _TERMS.items():
        for prefix, entries in namespaces.items():
            for entry in entries.split():
                term, _, local = entry.partition("=")
                terms[term] = {"@id": f"{prefix}:{local or term}"}
                if coercion:
                    terms[term]["@type"] = coercion
    terms["items"]["@container"] = "@list"
    return json.dumps({**_NAMESPACES, "id": "@id", "type": "@type", **terms}).encode()
