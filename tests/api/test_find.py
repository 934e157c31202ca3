"""`seqcmp.find`: its arguments. The conformance suite checks its sites."""

import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

import seqcmp


def test_sites_name_their_records_by_index_and_id():
    patterns = [SeqRecord(Seq("CCCCC"), "absent"), SeqRecord(Seq("GATTACA"), "motif")]
    targets = iter([b"AAAA", SeqRecord(Seq("CCTGTAATCAA"), "second")])
    assert seqcmp.find(patterns, targets) == [(1, 1, "motif", "second", "-", (2, 9), 0, "7=", "GATTACA")]


def test_a_record_marked_circular_is_a_circle():
    plasmid = SeqRecord(Seq("ACACCCGATT"), annotations={"topology": "circular"})
    assert [(site.target, site.b_span) for site in seqcmp.find("GATTACA", [plasmid.seq, plasmid])] == [(1, (6, 13))]


def test_nothing_to_search():
    assert seqcmp.find([], "ACGT") == seqcmp.find("ACGT", []) == seqcmp.find("ACGT", "", circular=True) == []


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"mismatches": 0, "edits": 1}, "together"),
        ({"edits": -1}, "whole number"),
        ({"mismatches": 1.5}, "whole number"),
        ({"edits": 4}, "match everything"),
        ({"strand": "plus"}, "no strand"),
        ({"algo": "selers"}, "sellers"),
    ],
)
def test_refusals(keywords, words):
    with pytest.raises(seqcmp.SeqcmpError, match=words):
        seqcmp.find("ACGT", "ACGTACGT", **keywords)
