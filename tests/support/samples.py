"""References with genes, samples with planted changes, and what their variants must rebuild."""

from Bio.Seq import Seq, reverse_complement
from Bio.SeqFeature import SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord


def dna(rng, length, letters="ACGT"):
    return "".join(rng.choices(letters, k=length))


def other_base(rng, base):
    return rng.choice([each for each in "ACGT" if each != base])


def turned(rng, letters):
    """On either strand, with its sign."""
    return rng.choice([(letters, "+"), (reverse_complement(letters), "-")])


def rotated(letters, by):
    return letters[by:] + letters[:by]


def planted(rng, reference, count, apart=60, longest=30):
    """Changes as (position, ref, alt), from 1, with an indel's base before it, and leftmost."""
    changes = []
    for slot in sorted(rng.sample(range(1, len(reference) // (apart + longest) - 1), count)):
        at, length = slot * (apart + longest), rng.choice([1, 1, 2, 3, rng.randint(1, longest)])
        base = reference[at]
        ref, alt = rng.choice(
            [(base, other_base(rng, base)), (reference[at : at + length + 1], base), (base, base + dna(rng, length))]
        )
        while ref[-1] == alt[-1]:
            at -= 1
            ref, alt = reference[at] + ref[:-1], reference[at] + alt[:-1]
        changes.append((at + 1, ref, alt))
    return changes


def scrambled(rng, letters, rate):
    """With edits of every kind, which may touch."""
    pieces, at = [], 0
    while at < len(letters):
        kind = rng.randrange(3) if rng.random() < rate else None
        length = rng.choice([1, 1, 2, 3, 8, 25])
        pieces.append({None: letters[at], 0: dna(rng, 1), 1: dna(rng, length) + letters[at], 2: ""}[kind])
        at += length if kind == 2 else 1
    return "".join(pieces)


def applied(reference, changes):
    """The sample that these changes make of the reference. An indel may share its extra base with another change."""
    letters = list(reference)
    for position, ref, alt in changes:
        start = position - 1
        assert reference[start : start + len(ref)] == ref
        if len(ref) == len(alt):
            letters[start] = alt
        elif len(ref) < len(alt):
            letters[start] += alt[1:]
        else:
            start += ref[0] == alt
            letters[start : start + len(ref) - 1] = [each[1:] for each in letters[start : start + len(ref) - 1]]
    return "".join(letters)


def changes_of(variants):
    return [(each.position, each.ref, each.alt) for each in variants if each.type != "missing"]


def cds(*parts, strand=1, gene="g", **qualifiers):
    """The parts are slices, in the order of translation."""
    location = sum((SimpleLocation(start, end, strand) for start, end in parts[1:]), SimpleLocation(*parts[0], strand))
    return SeqFeature(location, "CDS", qualifiers={key: [str(x)] for key, x in {"gene": gene, **qualifiers}.items()})


def annotated(letters, *features, circular=False, name="ref"):
    annotations = {"molecule_type": "DNA", "topology": "circular" if circular else "linear"}
    return SeqRecord(Seq(letters), name, name, "", features=list(features), annotations=annotations)


def write_fasta(path, **records):
    path.write_text("".join(f">{name}\n{letters}\n" for name, letters in records.items()))
    return path
