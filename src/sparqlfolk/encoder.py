"""A sentence-embedding model in ONNX form, loaded by name from Hugging Face or from a folder."""

import os
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sparqlfolk.errors import DataError

SETTING = "SPARQLFOLK_EMBEDDING_MODEL"
DEFAULT_MODEL = "Xenova/all-MiniLM-L6-v2"

_FILES = ("tokenizer.json", "onnx/model.onnx")
_MAX_TOKENS = 64
_BATCH = 128


class SentenceEncoder:
    """Turns texts into unit vectors: the mean of the model's token vectors."""

    def __init__(self, name: str) -> None:
        try:
            from onnxruntime import InferenceSession
            from tokenizers import Tokenizer, Truncation

            tokenizer, model = (_fetch(name, file) for file in _FILES)
            self._tokenizer = Tokenizer.from_file(tokenizer).compile()
            self._truncation = Truncation(max_length=_MAX_TOKENS)
            self._session = InferenceSession(model, providers=["CPUExecutionProvider"])
        except ImportError as error:
            raise DataError(
                f"Embeddings need the package {error.name}. Install sparqlfolk with its "
                '"embeddings" extra.'
            ) from None
        # The three libraries have no common error, and two raise a bare Exception.
        except Exception as error:
            cause = str(error).strip().partition("\n")[0]
            raise DataError(
                f"Cannot load the embedding model {name}: {cause} Set {SETTING} to another name, "
                f"or to a folder that holds {' and '.join(_FILES)}."
            ) from None

    def __call__(self, texts: Sequence[str]) -> NDArray[np.float32]:
        # Texts of like length share a batch, so that little of it is padding.
        distinct = sorted(set(texts), key=lambda text: (len(text), text))
        batches = (distinct[start : start + _BATCH] for start in range(0, len(distinct), _BATCH))
        vectors = np.concatenate([self._encode(batch) for batch in batches])
        rows = {text: row for row, text in enumerate(distinct)}
        return vectors[[rows[text] for text in texts]]

    def _encode(self, texts: list[str]) -> NDArray[np.float32]:
        tokens = self._tokenizer.encode_batch(texts, padding=None, truncation=self._truncation)
        lengths = np.array([len(each) for each in tokens])
        mask = np.arange(lengths.max()) < lengths[:, None]
        ids = np.zeros(mask.shape, dtype=np.int64)
        ids[mask] = np.concatenate([each.ids for each in tokens])
        given = {"input_ids": ids, "attention_mask": mask * 1, "token_type_ids": ids * 0}
        inputs = {wanted.name: given[wanted.name] for wanted in self._session.get_inputs()}
        sums = np.einsum("btd,bt->bd", self._session.run(None, inputs)[0], mask.astype(np.float32))
        return sums / np.linalg.norm(sums, axis=1, keepdims=True)


def model_name() -> str:
    """The model that the setting names. A query cannot name one, and so choose a download."""
    return os.environ.get(SETTING) or DEFAULT_MODEL


@cache
def load(name: str) -> SentenceEncoder:
    """The model of this name or in this folder, loaded once."""
    return SentenceEncoder(name)


def _fetch(name: str, file: str) -> str:
    if Path(name).is_dir():
        return str(Path(name, file))
    from huggingface_hub import hf_hub_download, try_to_load_from_cache

    cached = try_to_load_from_cache(name, file)
    return cached if isinstance(cached, str) else hf_hub_download(name, file)
