import pytest


@pytest.fixture
def small_chunks(monkeypatch):
    """A few records fill a chunk, and the third chunk goes to the temporary file."""
    monkeypatch.setattr("seqcmp.batch.chunked_input._CHUNK_WEIGHT", 400)
    monkeypatch.setattr("seqcmp.batch.chunked_input._CHUNKS_IN_MEMORY", 2)
