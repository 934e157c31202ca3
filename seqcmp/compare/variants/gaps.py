"""Settles where each gap lies: leftmost, as VCF has it, unless missing data leaves it in doubt."""

from dataclasses import dataclass
from itertools import pairwise

from seqcmp.engines.variants.task import Ungapped


@dataclass(frozen=True)
class Gaps:
    """A gap is given by the stretches on each side of it. It may both delete and insert."""

    a: str
    b: str
    codes: str  # the letters that are missing data
    offset: int  # where `b` starts in its record
    size: int  # of that record

    def is_origin(self, b: int) -> bool:
        return (self.offset + b) % self.size == 0

    def doubtful_shift(self, before: Ungapped, after: Ungapped) -> int | None:
        """How far right the gap must move to touch a code, which may hide its length; None if it can touch none."""
        for letters in (self.a[before.a_end : after.a], self.b[before.b_end : after.b]):
            count = sum(map(letters.count, self.codes))
            if count and (2 * count >= len(letters) or letters[0] in self.codes or letters[-1] in self.codes):
                return 0
        for shift in range(min(self._room_on_right(before, after) + 1, after.length)):
            if self._holds_code(after.a + shift, after.b + shift):
                return shift
        for shift in range(min(self._room_on_left(before, after) + 1, before.length)):
            if self._holds_code(before.a_end - shift - 1, before.b_end - shift - 1):
                return -shift
        return None

    def leftmost(self, stretches: list[Ungapped]) -> list[Ungapped]:
        """No gap passes a circle's origin. A deletion across it is parted there by a stretch of no length."""
        placed = stretches[:1]
        for stretch in stretches[1:]:
            before = placed[-1]
            to_origin = -(self.offset + before.b_end) % self.size
            if to_origin < stretch.b - before.b_end:
                if stretch.a == before.a_end and to_origin <= self._room_on_right(before, stretch):
                    placed[-1], stretch = shifted(before, stretch, to_origin)
                else:  # what is inserted comes before the origin, where it has a base to follow
                    self._place(placed, Ungapped(stretch.a, before.b_end + to_origin, 0))
            self._place(placed, stretch)
        for at, (before, after) in enumerate(pairwise(placed)):
            # A deletion of the first letters has a base before it after all, if it can move by one.
            if self.is_origin(before.b_end) and after.b > before.b_end and self._room_on_right(before, after):
                placed[at : at + 2] = shifted(placed[at], after, 1)
        return placed

    def slack(self, before: Ungapped, after: Ungapped) -> int:
        """How far right a gap could as well lie, short of any other change."""
        room = self._room_on_right(before, after)
        return next((at for at in range(room) if self.a[after.a + at] != self.b[after.b + at]), room)

    def _place(self, placed: list[Ungapped], stretch: Ungapped) -> None:
        while True:
            before = placed[-1]
            while (
                stretch.a > before.a_end and stretch.b > before.b_end and self.a[stretch.a - 1] == self.b[stretch.b - 1]
            ):
                stretch = Ungapped(stretch.a - 1, stretch.b - 1, stretch.length + 1)
            deleted, inserted = stretch.b - before.b_end, stretch.a - before.a_end
            if not deleted and not inserted:
                placed[-1] = Ungapped(before.a, before.b, before.length + stretch.length)
                return
            # Of a gap that does both, the deletion moves, and leaves the insertion behind.
            moving = Ungapped(before.a_end, stretch.b, 0) if deleted and inserted else stretch
            shift = self._leftward(before, moving)
            if not shift:
                placed.append(stretch)
                return
            placed[-1], moved = shifted(before, moving, -shift)
            if not placed[-1].length and len(placed) > 1 and not self.is_origin(before.b):
                placed.pop()
            if moving is stretch:
                stretch = moved
            else:
                self._place(placed, moved)

    def _leftward(self, before: Ungapped, after: Ungapped) -> int:
        """VCF moves an insertion past the reference's letters, whatever the sample has there."""
        is_deletion = after.b > before.b_end
        letters, end = (self.b, after.b) if is_deletion else (self.a, after.a)
        shift = 0
        while shift < before.length and self.b[(last := before.b_end - shift - 1)] == letters[end - shift - 1]:
            if self.is_origin(last) or (is_deletion and self.is_origin(last + 1)):
                break
            shift += 1
        return shift

    def _room_on_right(self, before: Ungapped, after: Ungapped) -> int:
        letters, start, end = self._gapped(before, after)
        most = after.length if end > start else 0
        return next((at for at in range(most) if letters[start + at] != letters[end + at]), most)

    def _room_on_left(self, before: Ungapped, after: Ungapped) -> int:
        letters, start, end = self._gapped(before, after)
        most = before.length if end > start else 0
        return next((at for at in range(most) if letters[start - at - 1] != letters[end - at - 1]), most)

    def _gapped(self, before: Ungapped, after: Ungapped) -> tuple[str, int, int]:
        """The sequence that has the gap's letters, and their slice. That is empty if both have some."""
        if after.a == before.a_end:
            return self.b, before.b_end, after.b
        return self.a, before.a_end, after.a if after.b == before.b_end else before.a_end

    def _holds_code(self, in_a: int, in_b: int) -> bool:
        return self.a[in_a] in self.codes or self.b[in_b] in self.codes


def shifted(before: Ungapped, after: Ungapped, by: int) -> tuple[Ungapped, Ungapped]:
    """With the gap between them moved right."""
    return Ungapped(before.a, before.b, before.length + by), Ungapped(after.a + by, after.b + by, after.length - by)
