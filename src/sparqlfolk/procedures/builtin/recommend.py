from collections.abc import Iterator, Sequence
from typing import Annotated

from sparqlfolk.algorithms.recommendation import Kind
from sparqlfolk.procedures import Context, Node, Table, procedure, ranking
from sparqlfolk.procedures.framoids import FramoidInputs
from sparqlfolk.procedures.recommending.evidence import Evidence
from sparqlfolk.procedures.recommending.methods import FOLLOW_LINKS, Method, suggest
from sparqlfolk.procedures.recommending.questions import (
    Question,
    Suggestion,
    for_everyone,
    question_about,
)
from sparqlfolk.projections.folksonomy import KINDS


@procedure(
    outputs={
        "node": "What is suggested.",
        "kind": 'What it is: "user", "tag" or "resource".',
        "score": "Higher is better. Scores compare only within one list.",
        "rank": "Its place in the list, from 1.",
    },
    extras={
        "label": "The name to show for the node.",
        "why": "The strongest reason for it, in words.",
        "because": "The node that the reason names, if any.",
        "for": "Whose list this is: the user, else the resource, else the first tag.",
    },
    facts={"batch": "Whether these are the lists of all users."},
)
def recommend(
    context: Context,
    user: Annotated[Node | None, "Whom to suggest to. A new user gets what is popular."] = None,
    resource: Annotated[
        Node | None, "The resource at hand. A new one is known by its title."
    ] = None,
    tag: Annotated[Sequence[Node], "A tag that is chosen already, or a topic."] = (),
    among: Annotated[
        ranking.Kind | None,
        "What to suggest. By default tags, but resources for a user without a resource.",
    ] = None,
    limit: Annotated[int, "The most suggestions in a list; 0 is all."] = 10,
    method: Annotated[Method, "How to find them. `auto` measures best."] = "auto",
    select: ranking.Select = None,
    *,
    framoid: FramoidInputs,
) -> Table:
    """Suggest tags for a post, resources for a user, related tags, or people with like interests.

    Without a user, resource or tag, it makes a list for every user. The inputs that it shares
    with `associations` say how groups, links and clicks are read.
    """
    reading = framoid.reading(context.source)
    evidence = Evidence(context, select, reading, framoid.threshold, method in FOLLOW_LINKS)
    batch = user is None and resource is None and not tag
    if among is None:
        among = "resource" if batch or (user is not None and resource is None) else "tag"
    kind = Kind[among.upper()]
    if batch:
        corpus, questions = for_everyone(evidence, kind, limit)
        if not context.wants("for"):
            context.notify("These are the lists of all users. The column `for` tells them apart.")
    else:
        corpus, question = question_about(evidence, kind, user, resource, tag)
        questions = [question]
    lists = suggest(method, evidence, corpus, questions, limit)
    pairs = zip(questions, lists, strict=True)
    rows = (row for pair in pairs for row in _rows(context, *pair, batch))
    return Table(rows, {"batch": batch})


def _rows(
    context: Context, question: Question, found: list[Suggestion], batch: bool
) -> Iterator[dict[str, object]]:
    if not found and not batch:
        context.notify(f"Found no {KINDS[question.request.among]} to suggest by this method.")
    for rank, each in enumerate(found, 1):
        row: dict[str, object] = {
            "node": each.node,
            "kind": KINDS[question.request.among],
            "score": each.score,
            "rank": rank,
            "because": each.witness,
            "for": question.subject,
        }
        if context.wants("why"):
            name = "" if each.witness is None else context.label(each.witness)
            row["why"] = each.phrase.format(f'"{name}"')
        if context.wants("label"):
            row["label"] = context.label(each.node)
        yield row
