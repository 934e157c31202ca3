"""A map of where variants fall along a reference: their names, the genes, a scale, and a line for each sample."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.features import FeaturePart
from seqcmp.model.numbers import counted
from seqcmp.model.record import Record
from seqcmp.model.variants import DELETION, INSERTION, MISSING, SNP, SampleVariants, Variant, consequences_of
from seqcmp.output.escaping import clipped, spelled_out
from seqcmp.output.html.drawing import Drawing, box, round_step, short, text_width
from seqcmp.output.html.parts import Key, Legend, Note, Part
from seqcmp.output.terminal.blocks import Row, row_labels
from seqcmp.output.variants.text import effect_text, is_grave, place_and_change, sample_notes

_WIDTH = 820  # pixels of the reference
_NAME_SPACING = 11
_MOST_NAMES = _WIDTH // _NAME_SPACING
_MOST_LANES = 8
_MOST_TIPS = 3000  # marks that each get an element, to name them under the pointer
_ROW_MARKS = 50  # what a sample's line counts as, apart from its variants
_ROOMY_ROWS = 10  # more are drawn closer, below bars that count them

# In the order of drawing, so that what matters most lies on top.
_CALLED = Key("called", "absent", shape="m-7 -.5h14v1h-14z")
_MISSING = Key("missing data", "absent", shape="m-7 -2h14v4h-14z")
_SNP = Key("SNP", "ink", shape="m-.6 -4.5h1.2v9h-1.2z")
_OTHER_SNP = _SNP._replace(label="other SNP")
_RESIDUE = Key("amino-acid change", "accent", shape="m-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0 -6.8 0z")
_INSERTION = Key("insertion", "gain", shape="m-4.5 -5h9l-4.5 9z")
_DELETION = Key("deletion", "loss", shape="m-4.5 5h9l-4.5 -9z")
_GRAVE = Key(
    "frameshift, or a start or stop changed",
    "alert",
    shape="m0 -2l3 -3l2 2l-3 3l3 3l-2 2l-3 -3l-3 3l-2 -2l3 -3l-3 -3l2 -2z",
)
_KEYS = (_CALLED, _MISSING, _SNP, _OTHER_SNP, _RESIDUE, _INSERTION, _DELETION, _GRAVE)


class VariantMap:
    def __init__(self, record: Record, alphabet: Alphabet, samples: Sequence[SampleVariants], most_marks: int) -> None:
        self.record, self.alphabet, self.samples = record, alphabet, samples
        marks = accumulate(_ROW_MARKS + min(len(sample.variants), _WIDTH) for sample in samples)
        self.rows = samples[: max(sum(total <= most_marks for total in marks), 1)]
        self.labels = [each.rstrip() for each in row_labels([Row("", spelled_out(row.a)) for row in self.rows], 30)]
        self.notes = [", ".join(sample_notes(sample)) for sample in self.rows]
        self.left = round(max(text_width(each, 11) for each in [*self.labels, "samples"])) + 14
        right = max(30, *(text_width(each, 11) + 14 for each in self.notes))
        self.drawing = Drawing(self.left + _WIDTH + right, 0, f"A map of the variants along {clipped(record.id, 80)}")
        self.used: set[Key] = set()

    def parts(self) -> list[Part]:
        remarks = [self._draw_names()]
        self._draw_genes()
        self._draw_scale()
        if len(self.samples) > min(_ROOMY_ROWS, len(self.rows)):
            self._draw_counts()
        self._draw_samples()
        if len(self.rows) < len(self.samples):
            remarks.append(f"The first {len(self.rows):,} of {len(self.samples):,} samples have a line.")
        if any(sample.coverage < 1 for sample in self.rows):
            remarks.append("A sample's line is left out where it does not cover the reference.")
        legend = Legend([key for key in _KEYS if key in self.used])
        return [legend, self.drawing, *[Note(" ".join(filter(None, remarks)))] * any(remarks)]

    def _x(self, edge: float) -> float:
        """Position p lies between the edges p - 1 and p."""
        return self.left + _WIDTH * min(max((edge - self.record.before) / max(len(self.record.letters), 1), 0), 1)

    def _names_of(self, variant: Variant) -> Iterator[str]:
        if self.record.features:
            effects = variant.effects
            yield from (first + f" +{len(effects) - 1}" * (len(effects) > 1) for first in effects[:1])
        elif variant.type != MISSING:
            place, change = place_and_change(variant, self.alphabet)
            yield change if variant.type == SNP and not self.alphabet.is_nucleic else f"{place} {change}"

    def _draw_names(self) -> str:
        """Of the changes that most samples have, as far as they fit. Returns a remark on what is left out."""
        counts: Counter[str] = Counter()
        places: dict[str, int] = {}
        for sample in self.samples:
            found = {name: each.position for each in sample.variants[::-1] for name in self._names_of(each)}
            counts.update(found.keys())
            places.update(found)
        least = 1 + (counts.most_common()[_MOST_NAMES][1] if len(counts) > _MOST_NAMES else 0)
        named = sorted((places[name], name) for name, count in counts.items() if count >= least)
        if not named:
            return "There are too many changes to name." * bool(counts)
        texts = [clipped(name, 28) + f" ({counts[name]:,})" * (len(self.samples) > 1) for _, name in named]
        base = max(text_width(text, 10) for text in texts) + 2
        targets = [self._x(position - 0.5) for position, _ in named]
        leaders = ""
        for text, target, x in zip(texts, targets, _spread(targets, self.left, self.left + _WIDTH), strict=True):
            self.drawing.text(x, base, text, size=10, upright=True)
            leaders += f"M{short(x)} {short(base + 3)}v3L{short(target)} {short(base + 44)}v8"
        self.drawing.leader(leaders)
        self.drawing.height = round(base) + 54
        remarks = {
            "+N after a name counts the other residues that the same variant changes.": any(
                " +" in name for _, name in named
            ),
            "In brackets is the number of samples.": len(self.samples) > 1,
            f"Only changes in {counted(least, 'sample')} or more are named.": least > 1,
        }
        return " ".join(remark for remark, applies in remarks.items() if applies)

    def _draw_genes(self) -> None:
        drawing, first, last = self.drawing, self.record.before, self.record.before + len(self.record.letters)
        genes = [
            (pieces, feature.name)
            for feature in self.record.features
            if (pieces := sorted(part for part in feature.parts if part.start < last and part.end > first))
        ]
        if not genes:
            return
        drawing.text(self.left - 8, drawing.height + 8, "genes", "quiet", "end", 11)
        lanes: list[list[tuple[float, float]]] = [[] for _ in range(_MOST_LANES)]
        if len(genes) > _MOST_NAMES:  # the forward strand's above the reverse strand's, without names
            stretches = ((self._x(start), self._x(end), strand) for pieces, _ in genes for start, end, strand in pieces)
            boxes = (box(x, drawing.height + 9 * (strand < 0), end - x, 8) for x, end, strand in stretches)
            drawing.path("".join(boxes), "blue")
        else:
            for pieces, name in sorted(genes, key=lambda gene: sum(start - end for start, end, _ in gene[0])):
                self._draw_gene(pieces, name, lanes)
        drawing.height += 18 * max(sum(map(bool, lanes)), 1) + 2

    def _draw_gene(self, pieces: list[FeaturePart], name: str, lanes: list[list[tuple[float, float]]]) -> None:
        """In the first lane with room for it. A name that does not fit on its gene stands after it."""
        drawing, label = self.drawing, clipped(name, 20)
        left, right = self._x(pieces[0].start), self._x(max(piece.end for piece in pieces))
        widest = max(pieces, key=lambda piece: piece.end - piece.start)
        fits = text_width(label, 11) + 6 <= self._x(widest.end) - self._x(widest.start)
        reach = right if fits else right + text_width(label, 11) + 8
        free = [
            at for at, lane in enumerate(lanes) if all(end <= left + 1 or reach <= start + 1 for start, end in lane)
        ]
        lane = free[0] if free else len(lanes) - 1
        lanes[lane].append((left, reach))
        y = drawing.height + 18 * lane
        crosses_origin = self.record.circular and right - left == _WIDTH
        if len(pieces) > 1 and not crosses_origin:
            drawing.path(box(left, y + 7, right - left, 1), "absent")
        arrows = "".join(_arrow(self._x(start), self._x(end), y, strand) for start, end, strand in pieces)
        drawing.path(arrows, "blue", clipped(name, 120))
        x, anchor = (self._x((widest.start + widest.end) / 2), "middle") if fits else (right + 3, "")
        drawing.text(x, y + 7.5, label * bool(free), anchor=anchor, size=11)
        drawing.width = max(drawing.width, reach)

    def _draw_scale(self) -> None:
        drawing, before, size = self.drawing, self.record.before, len(self.record.letters)
        step, y = round_step(size, 9), drawing.height
        outline = box(self.left, y, _WIDTH, 1)
        for position in [
            *[1] * (before == 0 and step > 1),
            *range(before // step * step + step, before + size + 1, step),
        ]:
            outline += box(self._x(position - 0.5) - 0.5, y, 1, 5)
            drawing.text(self._x(position - 0.5), y + 13, f"{position:,}", "quiet", "middle", 11)
        drawing.path(outline, "quiet")
        drawing.height += 26

    def _draw_counts(self) -> None:
        """A bar for each place, as high as the number of samples with a variant there."""
        drawing, height = self.drawing, 44
        counts = Counter(
            position
            for sample in self.samples
            for position in {each.position for each in sample.variants if each.type != MISSING}
        )
        tallest = {round(self._x(position - 0.5)): count for position, count in counts.most_common()[::-1]}
        bars = {x: max(height * count / len(self.samples), 1.5) for x, count in sorted(tallest.items())}
        bottom = drawing.height + height
        drawing.path(box(self.left, drawing.height, _WIDTH, height), "pale-grey")
        drawing.path("".join(box(x - 1, bottom - bar, 2, bar) for x, bar in bars.items()), "ink")
        for text, y in (f"{len(self.samples):,}", 4), ("samples", height / 2), ("0", height - 4):
            drawing.text(self.left - 8, drawing.height + y, text, "quiet", "end", 11)
        drawing.height = bottom + 8

    def _draw_samples(self) -> None:
        drawing, spacing = self.drawing, 20 if len(self.rows) <= _ROOMY_ROWS else 13
        has_tips = sum(len(sample.variants) for sample in self.rows) <= _MOST_TIPS
        for sample, label, note in zip(self.rows, self.labels, self.notes, strict=True):
            y = drawing.height + spacing / 2
            drawing.text(self.left - 8, y, label, anchor="end", size=11)
            if not sample.covered:
                drawing.text(self.left, y, f"{sample.status}: no variant is called", "alert", size=11)
            else:
                drawing.text(self.left + _WIDTH + 10, y, note, "quiet", size=11)
            # Marks that would lie on each other are drawn once.
            marks: dict[Key, dict[str, Variant | None]] = {key: {} for key in _KEYS}
            for start, end in sample.covered:
                marks[_CALLED][self._bar(start, end, y, 1)] = None
            for variant in sample.variants:
                key = self._key_of(variant)
                x = self._x(variant.position - 0.5 if variant.type == SNP else variant.position)
                if variant.type == MISSING:
                    outline = self._bar(variant.position, variant.end, y, 4)
                else:
                    outline = f"M{round(x)} {short(y)}{key.shape}"
                    if variant.type == DELETION and self._x(variant.end) - x > 4:
                        marks[_DELETION][self._bar(variant.position + 1, variant.end, y, 3)] = variant
                marks[key].setdefault(outline, variant)
            for key, shapes in marks.items():
                self.used |= {key} if shapes else set()
                for outline, shown in shapes.items() if has_tips else [("".join(shapes), None)]:
                    drawing.path(outline, key.colour, self._tip(shown) if shown else "")
            drawing.height += spacing

    def _bar(self, first: int, last: int, y: float, height: float) -> str:
        left, right = round(self._x(first - 1)), round(self._x(last))
        return box(left, y - height / 2, max(right - left, 1), height)

    def _tip(self, variant: Variant) -> str:
        return clipped(" ".join([*place_and_change(variant, self.alphabet), effect_text(variant)]).rstrip(), 120)

    def _key_of(self, variant: Variant) -> Key:
        changes = [change for each in consequences_of(variant) for change in each.changes]
        if any(map(is_grave, changes)):
            return _GRAVE
        if variant.type != SNP:
            return {MISSING: _MISSING, INSERTION: _INSERTION, DELETION: _DELETION}[variant.type]
        return _RESIDUE if changes or not self.alphabet.is_nucleic else _OTHER_SNP if self.record.features else _SNP


def _arrow(start: float, end: float, top: float, strand: int) -> str:
    tail, tip = (start, max(end, start + 1))[::strand]
    neck = tip - strand * min(5, abs(tip - tail))
    return f"M{short(tail)} {short(top)}H{short(neck)}l{short(tip - neck)} 7.5l{short(neck - tip)} 7.5H{short(tail)}z"


def _spread(targets: list[float], low: float, high: float) -> list[float]:
    """Places near the ascending targets, and a name apart: the mean of pushing them right and pushing them left."""
    count = len(targets)
    rightwards = accumulate(targets, lambda before, x: max(x, before + _NAME_SPACING))
    leftwards = list(accumulate(targets[::-1], lambda after, x: min(x, after - _NAME_SPACING)))[::-1]
    return [
        min(max((a + b) / 2, low + _NAME_SPACING * at), high - _NAME_SPACING * (count - 1 - at))
        for at, (a, b) in enumerate(zip(rightwards, leftwards, strict=True))
    ]
