"""The frozen copies of the store that readers open."""

import asyncio
import shutil
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path


class Checkpoints:
    """The latest is kept, and an older one for as long as a job reads it."""

    def __init__(self, folder: Path) -> None:
        self.latest: Path | None = None
        self.revision = -1
        self._names = (folder / f"checkpoint-{number}" for number in count())
        self._readers: Counter[Path] = Counter()

    def __len__(self) -> int:
        return len(self._readers)

    def new_path(self) -> Path:
        return next(self._names)

    def publish(self, path: Path, revision: int) -> None:
        older, self.latest, self.revision = self.latest, path, revision
        self._readers[path] += 1
        if older is not None:
            self._release(older)

    @contextmanager
    def reading(self) -> Iterator[Path]:
        path = self.latest
        assert path is not None
        self._readers[path] += 1
        try:
            yield path
        finally:
            self._release(path)

    def _release(self, path: Path) -> None:
        self._readers[path] -= 1
        if not self._readers[path]:
            del self._readers[path]
            asyncio.get_running_loop().run_in_executor(None, shutil.rmtree, path, True)
