"""Changes that are planted in a random reference come back, and nothing else does."""

import gc
import pickle
import random

import pytest
from Bio.Seq import Seq, reverse_complement
from Bio.SeqRecord import SeqRecord
from samples import annotated, applied, cds, changes_of, dna, other_base, planted, rotated, scrambled, turned

import seqcmp
from seqcmp import SeqcmpError
from seqcmp.compare.variants import placing

REFERENCE = dna(random.Random(0), 4000)


def one(sample, reference=REFERENCE, **options):
    (found,) = seqcmp.variants(sample, reference, **options).samples
    return found


def with_snp(letters, at):
    return letters[:at] + {"A": "C", "C": "G", "G": "T", "T": "A"}[letters[at]] + letters[at + 1 :]


def places(found):
    return [(each.type, each.position, each.end) for each in found.variants]


@pytest.mark.parametrize("algo", ["auto", "simd"])
def test_planted_changes_come_back_from_either_strand(algo):
    for seed in range(100):
        rng = random.Random(seed)
        reference = dna(rng, 2000, rng.choice(["ACGT", "AAACGTTT"]))
        changes = planted(rng, reference, rng.randrange(12))
        sample, strand = turned(rng, applied(reference, changes))
        found = one(sample, reference, algo=algo)
        assert (changes_of(found.variants), found.strand, found.coverage) == (changes, strand, 1), seed
        assert (found.status, found.exact) == ("aligned", True)
        for each in found.variants:
            letter = sample[each.a_position - 1]
            assert (letter if strand == "+" else reverse_complement(letter)) == each.alt[0]


def test_planted_changes_come_back_from_a_circle_cut_anywhere():
    for seed in range(200):
        rng = random.Random(seed)
        reference = dna(rng, 1500)
        changes = planted(rng, reference, rng.randrange(1, 5))
        whole = applied(reference, changes)
        sample = annotated(turned(rng, rotated(whole, changes[0][0] + rng.randrange(-5, 6)))[0], circular=True)
        found = one(sample, annotated(reference, circular=True))
        assert (changes_of(found.variants), found.coverage, found.unaligned) == (changes, 1, 0), seed


@pytest.mark.parametrize("at", [0, 1, 2000, 3999])
def test_one_changed_base_is_one_variant_wherever_the_circle_is_cut(at):
    for cut in (0, 777, *((at + step) % 4000 for step in range(-3, 4))):
        found = one(turned(random.Random(cut), rotated(with_snp(REFERENCE, at), cut))[0], circular=True)
        assert (places(found), found.coverage, found.exact) == ([("snp", at + 1, at + 1)], 1, True), cut


def test_crowded_changes_rebuild_the_sample():
    for seed in range(150):
        rng = random.Random(seed)
        reference = dna(rng, 100) + dna(rng, 600, rng.choice(["ACGT", "AAAT"])) + dna(rng, 100)
        sample = reference[:100] + scrambled(rng, reference[100:700], 0.04) + reference[700:]
        found = one(turned(rng, sample)[0], reference)
        assert applied(reference, changes_of(found.variants)) == sample, seed
        assert all(ref[-1] != alt[-1] for _, ref, alt in changes_of(found.variants)), seed


def test_changes_across_the_origin_rebuild_the_circle():
    for seed in range(200):
        rng = random.Random(seed)
        reference = dna(rng, 12, "AAT") + dna(rng, 500) + dna(rng, 12, "AAT")
        opened = rotated(reference, 262)
        sample = opened[:240] + scrambled(rng, opened[240:284], 0.06) + opened[284:]
        found = one(sample, reference, circular=True)
        rebuilt = applied(reference, changes_of(found.variants))
        assert len(rebuilt) == len(sample), seed
        assert sample in 2 * rebuilt, seed
        assert all(ref[-1] != alt[-1] or position == 1 for position, ref, alt in changes_of(found.variants)), seed


@pytest.mark.parametrize("circular", [False, True])
def test_a_long_indel_stays_one(circular):
    insert = dna(random.Random(1), 6000)
    for sample, counts in [
        (REFERENCE[:400] + REFERENCE[3400:], (0, 1)),
        (REFERENCE[:2000] + insert + REFERENCE[2000:], (1, 0)),
        (REFERENCE[:2500] + REFERENCE[1500:], (1, 0)),
        (REFERENCE[:1500] + insert[:1500] + REFERENCE[2500:], (1, 1)),
    ]:
        found = one(sample, circular=circular)
        assert (found.status, found.insertions, found.deletions) == ("aligned", *counts)
        assert found.snps <= 2 * found.insertions * found.deletions
        assert applied(REFERENCE, changes_of(found.variants)) == sample


def test_a_circle_may_be_cut_inside_an_insert_or_beside_a_deletion():
    cloned = REFERENCE[:2000] + dna(random.Random(2), 900) + REFERENCE[2000:]
    assert applied(REFERENCE, changes_of(one(rotated(cloned, 2400), circular=True).variants)) == cloned
    shortened = REFERENCE[:2000] + REFERENCE[3000:]
    assert applied(REFERENCE, changes_of(one(rotated(shortened, 1950), circular=True).variants)) == shortened


def test_ends_that_overlap_on_a_circle_give_a_change_once():
    sample = rotated(with_snp(REFERENCE, 1010), 1000)
    for extra in (55, 127, 4000):
        found = one(sample + sample[:extra], circular=True)
        assert (places(found), found.coverage, found.unaligned) == ([("snp", 1011, 1011)], 1, extra)


@pytest.mark.parametrize("circular", [False, True])
def test_ends_that_are_not_covered_or_do_not_match_are_no_variant(circular):
    rng = random.Random(3)
    for _ in range(30):
        found = one(dna(rng, 200) + REFERENCE[500:3000] + dna(rng, 40), circular=circular)
        ((start, end),) = found.covered
        assert (found.insertions, found.deletions) == (0, 0)
        assert all(not 501 <= each.position <= 3000 for each in found.variants)
        assert (start, end, found.unaligned) == pytest.approx((501, 3000, 240), abs=12)
    assert one(REFERENCE[7:], circular=circular).covered == [(8, 4000)]


def test_a_change_in_the_first_or_last_base_is_called():
    assert places(one(with_snp(with_snp(REFERENCE, 0), 3999))) == [("snp", 1, 1), ("snp", 4000, 4000)]


def test_a_short_adapter_is_no_cluster_of_snps():
    adapter = "".join(
        other_base(random.Random(at), REFERENCE[at]) if at % 4 else REFERENCE[at] for at in range(100, 112)
    )
    found = one(adapter + REFERENCE[112:])
    assert (found.variants, found.covered, found.unaligned) == ([], [(113, 4000)], 12)


def test_a_sample_may_hang_over_the_reference():
    found = one(with_snp(REFERENCE, 2100), REFERENCE[2000:2300])
    assert (places(found), found.coverage) == ([("snp", 101, 101)], 1)


def test_a_run_of_n_of_any_length_is_missing_and_no_indel():
    for seed in range(100):
        rng = random.Random(seed)
        start, length = rng.randrange(300, 3000), rng.randrange(1, 400)
        run = "N" * rng.choice([length, 1, 100, length + 7])
        found = one(turned(rng, REFERENCE[:start] + run + REFERENCE[start + length :])[0])
        assert places(found) == [("missing", start + 1, start + length)], seed
        assert (found.missing, found.identity, found.coverage) == (length, 1, (4000 - length) / 4000)


def test_codes_are_missing_in_a_sample_and_hide_a_change_in_the_reference():
    sample = "NNN" + REFERENCE[3:100] + "RY" + REFERENCE[102:]
    assert places(one(sample)) == [("missing", 1, 3), ("missing", 101, 102)]
    assert places(one(REFERENCE, sample)) == []
    assert places(one(REFERENCE[:100] + "N" + REFERENCE[100:])) == [("missing", 100, 100)]


def test_poor_ends_and_poor_bases_are_missing():
    letters = with_snp(with_snp(with_snp(REFERENCE[1000:1600], 10), 200), 300)
    qualities = [5] * 10 + [30] + [5] * 19 + [50] * 170 + [12] + [50] * 349 + [8] * 50
    read = SeqRecord(Seq(letters), "read", letter_annotations={"phred_quality": qualities})
    expected = [("missing", 1001, 1030), ("missing", 1201, 1201), ("snp", 1301, 1301), ("missing", 1551, 1600)]
    assert places(one(read)) == places(one(read.reverse_complement(id=True))) == expected
    assert one(read, min_quality=0).snps == 3
    assert one(read, min_quality=60).status == "unaligned"


@pytest.mark.parametrize("circular", [False, True])
def test_a_sample_that_does_not_belong_gives_no_variant_and_stops_no_other(circular):
    rng = random.Random(4)
    strangers = [dna(rng, length) for length in (40, 300, 4000, 9000)] + ["N" * 500, "A" * 500]
    chimera = dna(rng, 1500) + REFERENCE[1500:1900] + dna(rng, 1500)
    found = seqcmp.variants([*strangers, chimera, with_snp(REFERENCE, 9)], REFERENCE, circular=circular)
    assert [each.status for each in found.samples] == ["unaligned"] * 7 + ["aligned"]
    assert [each.position for each in found] == [10]


@pytest.mark.parametrize("circular", [False, True])
def test_a_rearrangement_is_named_and_is_no_variant(circular):
    changed = with_snp(REFERENCE, 99)
    inverted = changed[:1500] + reverse_complement(changed[1500:2300]) + changed[2300:]
    swapped = changed[:1000] + changed[1500:2500] + changed[1000:1500] + changed[2500:]
    for sample, phrase, left_out in [(inverted, "inverted", 800), (swapped, "elsewhere", 500)]:
        found = one(sample, circular=circular)
        assert (found.status, phrase in found.note, found.insertions, found.deletions) == ("rearranged", True, 0, 0)
        assert places(found)[0] == ("snp", 100, 100)
        assert (found.snps, found.unaligned, 4000 * (1 - found.coverage)) == pytest.approx(
            (1, left_out, left_out), abs=8
        )


@pytest.mark.parametrize("length", [8, 10, 15, 25])
def test_a_hairpin_inside_an_inversion_is_not_called(length):
    for seed in range(10):
        rng = random.Random(seed)
        arm = dna(rng, length)
        reference = REFERENCE[:1800] + arm + dna(rng, seed) + reverse_complement(arm) + REFERENCE[1800:]
        found = one(reference[:1500] + reverse_complement(reference[1500:2300]) + reference[2300:], reference)
        assert (found.status, found.variants, len(found.covered)) == ("rearranged", [], 2), seed
        assert found.note.endswith("inverted in it")


def test_a_shared_poly_a_tail_is_no_overlap():
    transcript = REFERENCE + "A" * 120
    assert [one(each, transcript).status for each in (transcript[::-1], "A" * 500)] == ["unaligned"] * 2
    assert one(REFERENCE[3900:] + dna(random.Random(7), 3000)).covered == [(3901, 4000)]


@pytest.mark.parametrize("by", [40, 900, 2000, 3800])
def test_a_circle_that_is_not_said_to_be_one_is_noticed(by):
    found = one(scrambled(random.Random(by), rotated(REFERENCE, by), 0.01))
    assert (found.status, "circle" in found.note) == ("rearranged", True)


def test_seeds_alone_may_judge_a_long_sample_and_that_is_not_exact(monkeypatch):
    monkeypatch.setattr(placing, "_MANY_CELLS", 1000)
    inverted = REFERENCE[:2500] + reverse_complement(REFERENCE[2500:])
    found = seqcmp.variants([dna(random.Random(5), 4000), inverted, with_snp(REFERENCE, 5)], REFERENCE).samples
    assert [(each.status, each.exact) for each in found] == [
        ("unaligned", False),
        ("rearranged", False),
        ("aligned", True),
    ]
    assert one(inverted, algo="simd").coverage > 0.6


def test_anchors_prove_the_cut_of_a_circle_that_is_too_long_to_sweep(monkeypatch):
    monkeypatch.setattr(placing, "_MANY_CELLS", 1000)
    found = one(rotated(REFERENCE[:100] + REFERENCE[130:], 2000), circular=True)
    assert (found.deletions, found.exact) == (1, True)


def test_each_sample_meets_the_record_that_it_fits():
    near, far = with_snp(REFERENCE, 2000), dna(random.Random(6), 900)
    references = [annotated(letters, name=name) for name, letters in {"x": REFERENCE, "y": near, "z": far}.items()]
    found = seqcmp.variants([reverse_complement(far), near, REFERENCE[1900:], "ACGT" * 50], references)
    assert [(each.b, each.strand) for each in found.samples] == [("z", "-"), ("y", "+"), ("x", "+"), (None, None)]
    assert found == []


def test_proteins_differ_in_residues():
    reference = "MVHLTPEEKSAVTALWGKVNVDEVGGEALGRLLVVYPWTQRFFESFGDLSTPDAVMGNPKVKAHGKKVLGAFSDGLAHLDNLKGTF"
    sample = reference[:6] + "V" + reference[7:35] + reference[38:60] + "XX" + reference[62:]
    found = seqcmp.variants(sample, reference)
    assert changes_of(found) == [(7, "E", "V"), (35, "VYPW", "V")]
    assert (found[-1].type, found[-1].position, found[-1].end) == ("missing", 61, 62)
    with pytest.raises(SeqcmpError, match="needs nucleotides"):
        seqcmp.variants(sample, reference, strand="both")


def test_rna_and_lower_case_are_the_same_letters():
    rna = REFERENCE.replace("T", "U")
    at = rna.index("U", 50)
    assert changes_of(seqcmp.variants((rna[:at] + "A" + rna[at + 1 :]).lower(), rna)) == [(at + 1, "U", "A")]
    assert seqcmp.variants(rna, REFERENCE.lower()) == []


def test_the_scoring_may_be_changed():
    rng = random.Random(7)
    sample = REFERENCE[:50] + "".join(other_base(rng, each) for each in REFERENCE[50:53]) + REFERENCE[53:]
    assert (one(sample).snps, one(sample, mismatch=-20).snps) == (3, 0)


def test_no_reference_cycle_holds_a_sample():
    """A command seldom collects them, so its memory would grow with the samples."""
    reference, samples = annotated(REFERENCE, cds((0, 3000))), [scrambled(random.Random(8), REFERENCE, 0.01)] * 20
    seqcmp.variants(samples[0], reference)
    gc.collect()
    gc.disable()
    try:
        seqcmp.variants(samples, reference)
        assert gc.collect() < len(samples)
    finally:
        gc.enable()


def test_results_can_be_pickled():
    found = seqcmp.variants(with_snp(REFERENCE, 9), REFERENCE)
    copy = pickle.loads(pickle.dumps(found))
    assert (copy, copy.samples) == (found, found.samples)
