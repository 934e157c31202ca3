"""What travels between a run and the workers of a cluster. All of it is bytes, so a scheduler needs no seqcmp."""

import copyreg
import io
import pickle
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import seqcmp
from seqcmp.batch.outcome import Outcome, block_outcome
from seqcmp.compare.comparer import Comparer
from seqcmp.model.block import Block, UntrimmedBlock
from seqcmp.model.errors import SeqcmpError, collected_warnings
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources


@dataclass
class Targets:
    """Records of B that many blocks meet, which are sent once."""

    records: list[Record]


class Reply(NamedTuple):
    outcome: Outcome
    warnings: list[str]


@dataclass
class Job:
    """The work of a run, as a worker holds it."""

    comparer: Comparer
    resources: Resources
    version: str = seqcmp.__version__

    def __call__(self, packed: bytes, *targets: Targets) -> bytes:
        """Answers a bundle with a packed Reply for each block, up to the first that fails."""
        if self.version != seqcmp.__version__:  # a worker may join, and be given work, before it is checked
            raise other_version("a worker", seqcmp.__version__, self.version)
        blocks = [block if at is None else replace(block, b=targets[at].records) for block, at in pickle.loads(packed)]
        replies = []
        for block in blocks:
            with collected_warnings() as warnings:
                outcome = block_outcome(self.comparer, block, self.resources)
            replies.append(Reply(outcome, list(warnings)))
            if outcome.error:
                break
        return _pack_replies(replies, blocks)


def other_version(worker: str, theirs: object, ours: str) -> SeqcmpError:
    return SeqcmpError(f"{worker} has seqcmp {theirs}, and this is {ours}; install the same version on every worker")


def pack_blocks(blocks: Sequence[Block], places: Sequence[int | None]) -> bytes:
    """A block's place is that of its targets among those sent apart, or None if it carries them itself."""
    parts = [(block if at is None else replace(block, b=[]), at) for block, at in zip(blocks, places, strict=True)]
    return pickle.dumps(parts, pickle.HIGHEST_PROTOCOL)


def unpack_replies(packed: bytes, blocks: Sequence[Block]) -> list[Reply]:
    records = _records_of(blocks)

    class Unpickler(pickle.Unpickler):
        def find_class(self, module: str, name: str) -> Any:
            is_ours = (module, name) == (__name__, _RecordNumber.__name__)
            return records.__getitem__ if is_ours else super().find_class(module, name)

    replies: list[Reply] = Unpickler(io.BytesIO(packed)).load()
    return replies


class _RecordNumber(int):
    """Stands in a reply for a record that the client has, so that no sequence is sent back."""


def _pack_replies(replies: list[Reply], blocks: Sequence[Block]) -> bytes:
    numbers = {id(record): number for number, record in enumerate(_records_of(blocks))}

    def reduce(record: Record) -> Any:
        number = numbers.get(id(record))
        return record.__reduce_ex__(pickle.HIGHEST_PROTOCOL) if number is None else (_RecordNumber, (number,))

    pickler = pickle.Pickler(packed := io.BytesIO(), pickle.HIGHEST_PROTOCOL)
    pickler.dispatch_table = copyreg.dispatch_table | {Record: reduce}
    pickler.dump(replies)
    return packed.getvalue()


def _records_of(blocks: Sequence[Block]) -> list[Record]:
    """In the same order on both ends. Only untrimmed blocks surely share their targets on both."""
    records: list[Record] = []
    shared = None
    for block in (each.trimmed() for each in blocks):
        records += block.a
        if not isinstance(block, UntrimmedBlock):
            records += block.b
        elif block.b is not shared:
            records += (shared := block.b)
    return records
