"""A stand-in for Dask's client that runs each task at once, so that many cases are cheap to try."""

from contextlib import nullcontext

from sparqlfolk.cluster.workers import Workers


class _Done:
    def __init__(self, value):
        self._value = value

    def result(self):
        return self._value


class _Client:
    def nthreads(self):
        return {"one": 1, "other": 1}

    def submit(self, function, *args, workers, allow_other_workers, pure, **shared):
        values = {name: self.gather(value) for name, value in shared.items()}
        return _Done(function(*map(self.gather, args), **values))

    def gather(self, value):
        if type(value) is list:
            return list(map(self.gather, value))
        return value.result() if isinstance(value, _Done) else value


def connected(address):
    return nullcontext(Workers(_Client()))
