"""What scripts and programs may rely on. A line of public_surface.txt is never removed or changed, only added."""

import inspect
from pathlib import Path

import click
import pytest
from command import output, results

import seqcmp
from seqcmp.cli.main import main
from seqcmp.engines.registry import PROBLEMS

PINNED = Path(__file__).with_name("public_surface.txt")
PAIR = "-s ACGTACGT ACGACGTT"
GENE = "examples/hbb_cds.fa examples/hbb_gene.fa"
RUNS = [
    *(f"align global {PAIR} {flag}" for flag in ("", "--score-only", "--count", "--algo all", "--circular")),
    f"align multiple {PAIR} ACGT",
    f"align multiple {PAIR} --local --strand both",
    *(f"align spliced {GENE} {flag}" for flag in ("", "--score-only")),
    *(f"lcs {PAIR} {flag}" for flag in ("", "--length-only", "--count", "--certificate", "--cyclic", "--unoriented")),
    f"lcs {PAIR} ACGT",
    *(f"distance {PAIR} {flag}" for flag in ("", "--script", "--metric p", "--metric snps", "--circular")),
    f"dotplot {PAIR} --word 3",
    "find -s ACGT ACGACGTT",
    f"search {PAIR} --evalue 10",
    "algorithms",
    "matrices",
    *(f"variants -s ACGTACGT ACGAACGT {flag}" for flag in ("", "--summary")),
]
FORMATS = {
    f"align global {PAIR}": "text json tsv csv fasta clustal emboss sam paf html svg",
    f"align multiple {PAIR}": "text json tsv csv fasta clustal html svg",
    f"align spliced {GENE}": "text json tsv csv sam paf gff3 bed",
    f"lcs {PAIR}": "text json tsv csv fasta clustal",
    "distance examples/globins.fa": "text json tsv csv matrix phylip newick html svg",
    f"dotplot {PAIR} --word 3": "text json tsv csv paf",
    "find -s ACGT ACGACGTT": "text json tsv csv bed sam",
    f"search {PAIR} --evalue 10": "text json tsv csv blast6 sam paf",
    "variants -s ACGTACGT ACGAACGT": "text json tsv csv vcf html svg",
}
A, B = "ACGTACGT", "ACGACGTT"
ATTRIBUTES = {
    "Aligner": (seqcmp.Aligner, "align score"),
    "Alignment": (
        lambda: seqcmp.align(A, B),
        "score cigar aligned_a aligned_b a_span b_span strand length identities similarities gaps algorithm exact "
        "to_biopython identity a_length b_length a_coverage b_coverage rotation",
    ),
    "Change": (lambda: seqcmp.diff(A, B).changes[0], "old_start old_end new_start new_end"),
    "CommonSubsequence": (lambda: seqcmp.lcs(A, B), "length items pairs algorithm rotation reversed"),
    "Diff": (lambda: seqcmp.diff(A, B), "changes deleted inserted algorithm unified"),
    "DotMatch": (lambda: next(iter(seqcmp.dotplot(A, B, word=3))), "a_span b_span strand length score"),
    "DotPlot": (lambda: seqcmp.dotplot(A, B, word=3), "__len__ to_numpy figure word window threshold strand"),
    "Edit": (lambda: next(iter(seqcmp.edit_script(A, B))), "op a_index b_index old new"),
    "EditScript": (lambda: seqcmp.edit_script(A, B), "__len__ __iter__ distance cigar"),
    "Hit": (lambda: seqcmp.search([A], [B])[0], "query target alignment bits evalue bias frame"),
    "MultipleAlignment": (
        lambda: seqcmp.align_multiple([A, B]),
        "ids rows score length algorithm exact to_biopython strands starts ends",
    ),
    "Site": (lambda: seqcmp.find("ACGT", B)[0], "pattern target a b strand b_span distance cigar matched"),
    "SampleVariants": (
        lambda: seqcmp.variants(A, B).samples[0],
        "a b strand snps insertions deletions missing coverage identity status unaligned score algorithm exact "
        "variants covered note",
    ),
    "SplicedAlignment": (
        lambda: seqcmp.align_spliced(A, B),
        "score cigar a_span b_span strand exons a_exons signals direction unaligned significant to_biopython",
    ),
    "Tree": (lambda: seqcmp.tree([A, B]), "ids method rooted newick to_biopython figure"),
    "Variant": (
        lambda: seqcmp.variants(A, "ACGAACGT")[0],
        "a b type position end ref alt a_position strand effects genes b_span",
    ),
    "Variants": (lambda: seqcmp.variants(A, B), "__len__ __iter__ samples"),
}


def flags(command, name):
    options = (each for each in command.params if isinstance(each, click.Option) and not each.hidden)
    for option in options:
        yield from (f"{name} {flag}{'' if option.is_flag else ' VALUE'}" for flag in option.opts)
    if isinstance(command, click.Group):
        context = click.Context(command)
        for part in command.list_commands(context):
            yield from flags(command.get_command(context, part), f"{name} {part}")


def parameters(name):
    if not inspect.isfunction(value := getattr(seqcmp, name)):
        yield f"class {name}"
        return
    for index, each in enumerate(inspect.signature(value).parameters.values(), 1):
        place = index if each.kind is each.POSITIONAL_OR_KEYWORD else "keyword"
        yield f"{name}() {place}: {each.replace(annotation=each.empty)}"


def fields(line):
    name = " ".join(line.replace(PAIR, "A B").replace(GENE, "A B").split())
    yield from (f"json of {name}: {field}" for field in results(line)[0])
    if "--certificate" in line:
        return
    columns = output(f"{line} --format tsv").splitlines()[0].split("\t")
    yield from (f"tsv of {name}: {index} {column}" for index, column in enumerate(columns, 1))


def surface():
    yield from flags(main, "seqcmp")
    yield from (f"{problem.name} --algo {name}" for problem in PROBLEMS for name in problem.engine_names)
    yield from (line for run in RUNS for line in fields(run))
    yield from (line for name in seqcmp.__all__ for line in parameters(name))


def test_nothing_promised_has_changed_and_nothing_is_public_by_accident():
    promised, present = set(PINNED.read_text().splitlines()), set(surface())
    assert sorted(promised - present) == [], "scripts rely on these"
    assert sorted(present - promised) == [], f"add these to {PINNED.name}, if they are to be kept for ever"


@pytest.mark.parametrize("line", FORMATS)
def test_formats(line):
    printed = [output(f"{line} --format {name}") for name in FORMATS[line].split()]
    assert all(printed)
    assert len(set(printed)) == len(printed)


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_attributes_of_results(name):
    make, attributes = ATTRIBUTES[name]
    assert isinstance(result := make(), getattr(seqcmp, name))
    assert [each for each in attributes.split() if not hasattr(result, each)] == []
