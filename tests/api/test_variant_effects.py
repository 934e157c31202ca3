"""Effects against Biopython's translation of the changed gene."""

import random
import re

import pytest
from Bio.Seq import Seq, reverse_complement, translate
from Bio.SeqFeature import BeforePosition
from samples import annotated, cds, dna, other_base, rotated, turned

import seqcmp

LEFT, RIGHT = dna(random.Random(1), 59) + "C", "C" + dna(random.Random(2), 59)
GENE = "ATG GCT AAA ATA CAT GTC TAC CGT GGT TGG GAT CCA TTC GAA AGC CTG ACC TAA"  # MAKIHVYRGWDPFESLT*


def effects(sample, reference, **options):
    return list(
        dict.fromkeys(each for found in seqcmp.variants(sample, reference, **options) for each in found.effects)
    )


def with_effects(protein, changes):
    residues = ["", *protein]
    for change in changes:
        if inserted := re.fullmatch(r"g:ins(\d+)(.+)", change):
            residues[int(inserted[1])] += inserted[2]
        else:
            was, number, now = re.fullmatch(r"g:(.)(\d+)(.)", change).groups()
            assert protein[int(number) - 1] == was != now
            residues[int(number)] = now.strip("-") + residues[int(number)][1:]
    return "".join(residues)


def test_snps_have_the_effects_that_translation_shows():
    for seed in range(300):
        rng = random.Random(seed)
        letters, strand = dna(rng, 400), rng.choice([1, -1])
        first, second = sorted(rng.sample(range(110, 290), 2))
        parts = rng.choice(
            [[(100, 301)], [(100, first), (second, 300)], [(100, first + 1), (first, 300)], [(330, 400), (0, 101)]]
        )
        table, codon_start = rng.choice([1, 2, 4, 11]), rng.choice([1, 2, 3])
        gene = cds(*parts[::strand], strand=strand, transl_table=table, codon_start=codon_start)
        sample = list(letters)
        for at in {*rng.sample(range(400), 4), first - 1, first, second, 399}:
            sample[at] = other_base(rng, letters[at])
        sample = "".join(sample)

        old, new = (str(gene.extract(Seq(each)))[codon_start - 1 :] for each in (letters, sample))
        old, new = (translate(each[: len(each) // 3 * 3], table) for each in (old, new))
        expected = {f"g:{x}{at}{y}" for at, (x, y) in enumerate(zip(old, new, strict=True), 1) if x != y and at > 1}
        found = effects(turned(rng, rotated(sample, 50))[0], annotated(letters, gene, circular=True), gap_open=20)
        assert {each for each in found if each[3:-1] != "1"} == expected, seed


def test_indels_in_frame_give_the_changed_protein_and_others_a_frameshift():
    for seed in range(300):
        rng = random.Random(seed)
        coding, at, length = "ATG" + dna(rng, 237), rng.randrange(30, 190), rng.randrange(1, 13)
        changed = rng.choice([coding[:at] + coding[at + length :], coding[:at] + dna(rng, length) + coding[at:]])
        if rng.random() < 0.5:
            changed = changed[: at - 1] + other_base(rng, changed[at - 1]) + changed[at:]
        strand, letters = rng.choice([1, -1]), LEFT + coding + RIGHT
        reference = annotated(letters if strand > 0 else reverse_complement(letters), cds((60, 300), strand=strand))
        found = effects(LEFT + changed + RIGHT, reference)
        if length % 3:
            assert "g:frameshift" in found, seed
        else:
            assert with_effects(translate(coding), found) == translate(changed), seed


@pytest.mark.parametrize("strand", [1, -1])
@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("CGT", "AAT", ["R8N"]),
        ("TGG", "TGA", ["W10*"]),
        ("GCT", "GCC", []),
        ("TAA", "CAA", ["*18Q"]),
        ("TAA", "TGA", []),
        ("ATG", "ATA", ["M1I"]),
        ("ATG", "CTG", ["M1L"]),
        ("ATA CAT GTC", "ATC", ["H5-", "V6-"]),
        ("GAT CCA TTC", "GAC", ["P12-", "F13-"]),
        ("TGG GAT CCA", "TCA", ["W10-", "D11-", "P12S"]),
        ("TAC", "TAC GAG CCA", ["ins7EP"]),
        ("GCT", "GT", ["frameshift"]),
        ("CGT", "ANT", []),
        ("CGT", "GGN", ["R8G"]),
        ("AAA ATA CAT GTC TAC CGT GGT TGG GAT CCA", "AAA TAC ATG TCT ACC GTG GTT GGG ATC CCA", None),
    ],
)
def test_named_effects(old, new, expected, strand):
    coding, changed = GENE.replace(" ", ""), GENE.replace(old, new).replace(" ", "")
    letters = LEFT + coding + RIGHT
    reference = annotated(letters if strand > 0 else reverse_complement(letters), cds((60, 114), strand=strand))
    found = effects(LEFT + changed + RIGHT, reference)
    if expected is None:  # a second indel restores the frame
        assert with_effects(translate(coding), found) == translate(changed)
    else:
        assert sorted(found) == sorted(f"g:{each}" for each in expected)


def test_overlapping_genes_each_have_an_effect_and_a_pseudogene_has_none():
    letters = LEFT + GENE.replace(" ", "") + RIGHT
    genes = (
        cds((60, 114)),
        cds((61, 112), gene="h"),
        cds((60, 114), strand=-1, gene="k"),
        cds((60, 90), gene="p", pseudo=""),
    )
    (found,) = seqcmp.variants(letters.replace("TACCGT", "TACCCT"), annotated(letters, *genes))
    assert (found.effects, found.genes) == (["g:R8P", "h:V8L", "k:T11R"], ["g", "h", "k"])


def test_a_start_depends_on_the_genetic_code_and_on_a_whole_gene():
    letters = LEFT + "GTG" + GENE.replace(" ", "")[3:] + RIGHT
    to_atg, to_gta = (letters.replace("GTGGCTAAA", f"{each}GCTAAA") for each in ("ATG", "GTA"))
    bacterial = annotated(letters, cds((60, 114), transl_table=11))
    assert (effects(to_atg, bacterial), effects(to_gta, bacterial)) == ([], ["g:M1V"])
    assert effects(to_atg, annotated(letters, cds((BeforePosition(60), 114), transl_table=11))) == ["g:V1M"]
    assert effects(letters.replace("TGGGAT", "TGAGAT"), bacterial, genetic_code=4) == []


def test_an_indel_that_may_lie_outside_a_gene_leaves_it_whole():
    coding = GENE.replace(" ", "")
    reference = annotated(LEFT + "AA" + coding + "AAA" + RIGHT, cds((62, 116)))
    for before, after in [("A", "AAA"), ("AA", "AA"), ("AAA", "AAAA")]:
        found = seqcmp.variants(LEFT + before + coding + after + RIGHT, reference)
        assert found
        assert not any(each.effects for each in found)


def test_a_deletion_past_the_end_of_a_gene_takes_its_residues():
    letters = LEFT + GENE.replace(" ", "") + RIGHT
    reference = annotated(letters, cds((60, 114)))
    assert effects(letters[:50] + letters[65:], reference) == ["g:M1-", "g:A2-"]
    assert len(effects(letters[:50] + letters[125:], reference)) == 18


def test_an_indel_at_the_origin_of_a_gene_is_in_it():
    letters = rotated(LEFT + GENE.replace(" ", "") + RIGHT, 81)
    reference = annotated(letters, cds((153, 174), (0, 33)), circular=True)
    assert effects(rotated(letters + "GAA", 90), reference) == ["g:ins7E"]
    assert effects(rotated(letters[4:-2], 90), reference) == ["g:Y7-", "g:R8-", "g:G9C"]
