from pyoxigraph import NamedNode

from sparqlfolk.procedures import Context, function
from sparqlfolk.procedures.networks.inputs import Search
from sparqlfolk.procedures.networks.search import find
from sparqlfolk.terms import Term


@function
def community_of(context: Context, user: Term) -> NamedNode | None:
    """The community that `semtagp` puts a user in by default; unbound for one without links."""
    found = context.once("communityOf", lambda: find(context, Search()))
    actor = found.network.actors.find(user)
    return found.iris[found.communities.community[actor]] if actor >= 0 else None
