"""How well each method of `recommend` predicts each user's latest post, and their friends."""

import numpy as np

from benchmarks.measure import DATA, print_table
from benchmarks.recommendation import splits, stores

METHODS = ("popular", "content", "collaborative", "folkrank", "auto")
REMOVALS = {
    "the hierarchy": "DELETE WHERE { ?concept skos:narrower ?other }",
    "titles too": "DELETE { ?x rdfs:label ?name } WHERE { ?x rdfs:label ?name "
    f'FILTER(STRSTARTS(STR(?x), "{stores.LASTFM}artist/")) }}',
    "times too": "DELETE WHERE { ?post dcterms:created ?time }",
}
COLUMNS = ["tags: P at 5", "R at 5", "F1 at 5", "related tags: F1 at 5", "resources: R at 20"]


def figures(trial: stores.Trial, **inputs) -> list[str]:
    tags = trial.tag_quality(**inputs)
    rest = trial.related_quality(**inputs), trial.resource_recall(**inputs)
    return [f"{figure:.3f}" for figure in (*tags, *rest)]


def friend_recall(trial: stores.Trial, method: str) -> str:
    lists = trial.lists("user", method=method)
    friends = splits.friends(DATA, half=1)
    recalls = [np.isin(list(real), lists[user]).mean() for user, real in friends.items()]
    return f"{np.mean(recalls):.3f}"


def main() -> None:
    stores.without_notices()
    trial = stores.lastfm(DATA)
    rows = [[f"`{m}`", *figures(trial, method=m), friend_recall(trial, m)] for m in METHODS]
    for name, removal in REMOVALS.items():
        trial.folk.update(removal)
        rows.append([f"`auto` without {name}", *figures(trial), friend_recall(trial, "auto")])
    print_table([f"Last.fm, {len(trial.posts):,} posts", *COLUMNS, "friends: R at 20"], rows)

    trial = stores.movielens(DATA)
    rows = [[f"`{method}`", *figures(trial, method=method)] for method in METHODS]
    print_table([f"MovieLens, {len(trial.posts):,} posts", *COLUMNS], rows)


if __name__ == "__main__":
    main()
