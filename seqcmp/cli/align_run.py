"""Fits the work of `seqcmp align` to the number of pairs, and to the options of a search."""

from dataclasses import replace
from typing import Any

from seqcmp.batch.comparer import Comparer
from seqcmp.batch.pairing import Kind
from seqcmp.cli.options import ALL_ENGINES, SearchOptions
from seqcmp.cli.pairwise import PairwiseRun
from seqcmp.compare.align import AlignComparer
from seqcmp.engines.engine import AUTO
from seqcmp.model.errors import warn
from seqcmp.output.view import View


def prepare_search(run: PairwiseRun, options: SearchOptions) -> None:
    """Call it before making the view. Within one input, two records are then two results."""
    if options.top and run.pairing.kind is Kind.WITHIN:
        run.is_one_pair = run.pairing.is_one_pair = False
    if options.top and run.pairing.kind is Kind.PAIRED:
        warn("--top has no effect with --paired, where a query has only one target")


def write_alignments(
    run: PairwiseRun, aligner: AlignComparer, comparer: Comparer[Any], view: View[Any], options: SearchOptions
) -> None:
    """`comparer` is the aligner itself, unless more is asked of a pair than its best alignment."""
    is_search = options != SearchOptions()
    if run.is_one_pair and not is_search:
        run.write(comparer, view, "score")
        return

    from seqcmp.batch.best_hits import BestHits, lowest_score
    from seqcmp.compare.block_aligner import for_many_pairs
    from seqcmp.output.align.bulk import with_bulk_scores, with_bulk_tsv

    is_plain = comparer is aligner and aligner.algo != ALL_ENGINES
    paired, name, in_bulk = run.pairing.kind is Kind.PAIRED, run.output.format, False
    if is_plain and not run.is_one_pair:
        if in_bulk := name == "tsv" or (name == "text" and aligner.score_only):
            view = with_bulk_tsv(view) if name == "tsv" else with_bulk_scores(view, aligner.strand != "forward")
        comparer = for_many_pairs(aligner, paired, in_bulk)
    if not is_search:
        run.write(comparer, view, "score")
        return
    scoring = replace(aligner, score_only=True, algo=aligner.algo if is_plain else AUTO)
    scorer = scoring if run.is_one_pair else for_many_pairs(scoring, paired, in_bulk=True)
    is_final = is_plain and aligner.score_only
    lists_unmapped = name == "sam" and options.min_score is not None
    search = BestHits(scorer, options.top, lowest_score(options.min_score), is_final, in_bulk, lists_unmapped)
    run.write(comparer, view, "score", search)
