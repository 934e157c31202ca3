"""Turns the bases that a Sanger trace or a FASTQ record is unsure of into missing data."""

import numpy as np

from seqcmp.model.record import Record

_PHRED_OFFSET = 33


def trusted_letters(record: Record, least_quality: int) -> str:
    """With N for each base below that quality, and for the poor ends, where a few may be above it by luck."""
    if record.qualities is None or least_quality <= 0:
        return record.letters
    qualities = np.frombuffer(record.qualities.encode("ascii"), np.uint8).astype(np.int64) - _PHRED_OFFSET
    if not qualities.any():  # a base caller that gives no qualities writes zeros
        return record.letters
    # Keep the stretch whose qualities are, in sum, furthest above the limit.
    sums = np.append(0, np.cumsum(qualities - least_quality + 0.5))
    stop = int(np.argmax(sums - np.minimum.accumulate(sums)))
    start = int(np.argmin(sums[: stop + 1]))
    is_trusted = qualities >= least_quality
    is_trusted[:start] = is_trusted[stop:] = False
    return np.where(is_trusted, np.frombuffer(record.letters.encode("ascii"), np.uint8), ord("N")).tobytes().decode()
