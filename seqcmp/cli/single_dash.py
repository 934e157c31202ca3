"""Refuses long options with one dash, as EMBOSS and BLAST write them. click would read -outfile=x as -o utfile=x."""

import re
from collections.abc import Iterator, Mapping, Sequence

import click

from seqcmp.model.errors import SeqcmpError

# Our option, and what EMBOSS, BLAST+, Clustal W and MUSCLE call it.
_SPELLINGS = {
    "--output": "out outfile outseq ofname osname ofile",
    "--format": "outfmt aformat osformat oformat osf",
    "--input-format": "sformat",
    "--gap-open": "gapopen open",
    "--gap-extend": "gapextend gapext",
    "--matrix": "datafile matrixfile",
    "--match": "reward",
    "--mismatch": "penalty",
    "--threads": "num_threads",
    "--top": "max_target_seqs num_alignments",
    "--word": "wordsize word_size",
    "--window": "windowsize",
    "--width": "awidth",
    "--alphabet": "snucleotide sprotein type",
    "--strand": "sreverse",
    "--a-range": "sbegin send query_loc",
    "--b-range": "subject_loc",
    "--hits": "alternatives",
    "--mismatches": "pmismatch",
}
_INPUTS = "asequence bsequence sequence sequences query subject db in infile"
_NEEDLESS = "auto stdout filter options"


def option_places(args: Sequence[str], options: Mapping[str, click.Option]) -> Iterator[int]:
    """The places of the words that hold options, and not an option's value."""
    is_value = False
    for at, word in enumerate(args):
        if is_value:
            is_value = False
        elif word == "--":
            return
        elif word.startswith("-") and word != "-":
            yield at
            last = word if word.startswith("--") else "-" + after_flags(word, options)
            is_value = last in options and not options[last].is_flag


def after_flags(word: str, options: Mapping[str, click.Option]) -> str:
    """What is left of a word such as -ruU3 after the short options that take no value."""
    return word[1:].lstrip("".join(name[1] for name, option in options.items() if len(name) == 2 and option.is_flag))


def refuse_long_option(word: str, options: Mapping[str, click.Option], command: str) -> None:
    """Short options may still be joined, as in -si, and have their values attached, as in -t4 and -oout.txt."""
    name, equals, _ = word[1:].partition("=")
    rest = after_flags(f"-{name}", options)
    if not rest or not re.fullmatch(r"[a-z][a-z_-]*\d?|[A-Z]{4,}", name) or (name.isupper() and not equals):
        return
    if equals and f"-{name}" in options:
        raise SeqcmpError(
            f"a short option takes its value after a space, not after =; write {word.replace('=', ' ', 1)}"
        )
    remedy = _remedy(name.lower().rstrip("0123456789"), options)
    if f"-{rest[0]}" not in options:
        is_long = len(name) > 4
    else:  # the word would be taken for that option and its value
        is_long = rest[1:2].isalpha() and (bool(equals) or name.startswith("out") or name[0] != rest[0] == "o")
    if remedy or is_long:
        remedy = remedy or f"see `{command} --help`"
        raise SeqcmpError(f"there is no option -{name}, and long options have two dashes; {remedy}")


def _remedy(name: str, options: Mapping[str, click.Option]) -> str:
    if name in _INPUTS.split():
        return "name the inputs with no option before them"
    if name in _NEEDLESS.split():
        return "drop it, since seqcmp never prompts, and writes to standard output"
    ours = [option for option, theirs in _SPELLINGS.items() if name in theirs.split()]
    if len(name) > 3 or f"--{name}" in options:
        ours += sorted((each for each in options if each.startswith(f"--{name.replace('_', '-')}")), key=len)
    return next((f"write {option}" for option in ours if option in options), "")
