"""Output that is valid, and that other programs still misread."""

import pytest
from command import output

from seqcmp import SeqcmpWarning


@pytest.mark.parametrize("command", ["align global", "lcs"])
def test_several_alignments_in_one_clustal_file(command, recwarn):
    output(f"{command} examples/hba_human.fa examples/hbb_human.fa --format clustal")
    output("align multiple examples/globins.fa --format clustal")
    assert not recwarn
    output(f"{command} examples/hba_human.fa examples/globins.fa --format clustal")
    assert ["chimera" in str(each.message) for each in recwarn] == [True]


@pytest.mark.parametrize("mark", "():;,[]")
def test_phylip_ids_that_break_trees(mark):
    with pytest.warns(SeqcmpWarning, match="tree builders") as caught:
        assert f"x{mark}1" in output("distance - --format phylip", f">x{mark}1\nACGT\n>y{mark}\nACGA\n")
    assert len(caught) == 1
