"""Checks the distance that was asked for, and refuses every setting that it would ignore."""

from collections.abc import Callable
from dataclasses import fields
from fractions import Fraction
from functools import lru_cache

from seqcmp.compare.requests import DistanceRequest, ScoringRequest
from seqcmp.compare.schemes import given_matrix, scheme_of
from seqcmp.model.alphabet import GAP, Alphabet
from seqcmp.model.columns import check_ambiguity_rule
from seqcmp.model.distance_model import DistanceModel
from seqcmp.model.edit_weights import EditWeights
from seqcmp.model.encoding import Encoder
from seqcmp.model.errors import SeqcmpError, check_choice, listed
from seqcmp.model.matrix import Matrix
from seqcmp.model.metrics import (
    AMBIGUITY_RULES,
    COLUMN_METRICS,
    METRICS,
    NUCLEOTIDE_METRICS,
    PLAIN_SITE_METRICS,
    PROTEIN_METRICS,
    SITE_METRICS,
)
from seqcmp.model.numbers import Number, exact_bound, exact_number, plain_number

# With gaps as cheap as those of `align`, matches are bought with them, and no distance comes out above 0.4.
_SITE_SCORING = ScoringRequest(match=5, mismatch=-4, gap_open=30, gap_extend=4)
_COSTS = ("sub_cost", "ins_cost", "del_cost")
_SCORES = [field.name for field in fields(ScoringRequest) if field.name != "matrix"]


def check_request(request: DistanceRequest, scoring: ScoringRequest, scripted: bool) -> None:
    """What can be refused before any input is read."""
    metric = request.metric
    check_choice("metric", metric, METRICS)
    if request.ambiguous is not None:
        check_choice("rule for ambiguity codes", request.ambiguous, AMBIGUITY_RULES)
    if request.aligned and metric not in COLUMN_METRICS:
        raise SeqcmpError(
            f"--aligned counts the columns of the input, which {metric} does not; "
            f"give --metric {listed(COLUMN_METRICS)}"
        )
    if request.aligned and request.circular:
        raise SeqcmpError("--aligned keeps the columns of the input, and --circular would move them; drop one of them")
    if metric == "snps" and request.normalize:
        raise SeqcmpError("snps is a count; for the share of sites that differ, give --metric p --ambiguous skip")
    if metric == "snps" and request.given_ambiguous not in (None, "skip"):
        raise SeqcmpError("snps compares only A, C, G and T; drop --ambiguous, or use --metric hamming or p")
    if metric == "identity" and request.max_distance is not None:
        raise SeqcmpError(
            "--max bounds a distance, and identity is a similarity; "
            "for an identity of at least 0.95, give --metric p --ambiguous skip --max 0.05"
        )
    if metric in SITE_METRICS and request.normalize:
        kind = "a share of the sites" if metric == "identity" else "a distance for each site"
        raise SeqcmpError(f"{metric} is already {kind}; drop --normalize")
    if metric in SITE_METRICS and scripted:
        raise SeqcmpError(f"{metric} counts columns and has no edit script; `seqcmp align global` shows the columns")
    if metric != "weighted" and (flag := _first_given(request, *_COSTS)):
        raise SeqcmpError(f"{flag} has no effect on {metric}; give --metric weighted")
    if not request.aligns and (flag := _first_given(scoring, *_SCORES, *["matrix"] * (metric != "weighted"))):
        if metric in SITE_METRICS:
            raise SeqcmpError(f"{flag} scores an alignment, and with --aligned none is made; drop one of them")
        if flag == "--matrix":
            raise SeqcmpError(f"--matrix has no effect on {metric}; for a matrix of costs, give --metric weighted")
        raise SeqcmpError(
            f"{flag} scores the alignment behind {listed(SITE_METRICS, 'and')}, and has no effect on {metric}; "
            "to price edits, give --metric weighted with --sub-cost, --ins-cost and --del-cost"
        )


def model_of(request: DistanceRequest, scoring: ScoringRequest, encoder: Encoder) -> DistanceModel:
    """Of a request that has passed `check_request`."""
    alphabet = encoder.alphabet
    skips_codes = request.metric in PLAIN_SITE_METRICS and alphabet is not Alphabet.TEXT
    ambiguous = request.given_ambiguous or ("skip" if skips_codes else "literal")
    if request.metric in PROTEIN_METRICS and alphabet is not Alphabet.PROTEIN:
        raise SeqcmpError(
            f"{request.metric} is a model of proteins, and the input is read as {alphabet.label}; "
            f"use --metric {'jc69 or k2p' if alphabet.is_nucleic else 'p'}, or give --alphabet protein"
        )
    if request.metric in NUCLEOTIDE_METRICS and not alphabet.is_nucleic:
        kind = "counts differences" if request.metric == "snps" else "is a model"
        raise SeqcmpError(
            f"{request.metric} {kind} of nucleotides (DNA or RNA), and the input is read as {alphabet}; "
            "use --metric p, or give --alphabet dna"
        )
    check_ambiguity_rule(ambiguous, alphabet)
    is_default = request.aligns and scoring == ScoringRequest()
    scheme, is_ours = None, is_default and alphabet.is_nucleic
    if request.aligns:
        scheme = scheme_of(_SITE_SCORING, encoder, "skip") if is_ours else scheme_of(scoring, encoder)
    return DistanceModel(
        encoder,
        request.metric,
        ambiguous,
        request.normalize,
        None if request.max_distance is None else _not_negative(request.max_distance, "--max", exact_bound),
        _weights(request, scoring, encoder) if request.metric == "weighted" else None,
        scheme,
        request.circular,
        needs_evidence=is_ours or (is_default and skips_codes),
    )


def _first_given(request: object, *keywords: str) -> str | None:
    for keyword in keywords:
        if getattr(request, keyword) is not None:
            return "--" + keyword.replace("_", "-")
    return None


def _not_negative(value: Number, flag: str, read: Callable[[Number, str], Fraction] = exact_number) -> Fraction:
    if (number := read(value, flag)) < 0:
        raise SeqcmpError(f"{flag} is {plain_number(number)}, but no cost or distance is negative; give 0 or more")
    return number


def _weights(request: DistanceRequest, scoring: ScoringRequest, encoder: Encoder) -> EditWeights:
    matrix = None if scoring.matrix is None else given_matrix(scoring.matrix)
    in_matrix = () if matrix is None else _COSTS if GAP in matrix.letters else _COSTS[:1]
    if matrix and (flag := _first_given(request, *in_matrix)):
        raise SeqcmpError(f"{flag} and --matrix {matrix.name} both give that cost; drop one of them")
    costs = [
        _not_negative(getattr(request, keyword), flag)
        if (flag := _first_given(request, keyword))
        else Fraction(keyword not in in_matrix)
        for keyword in _COSTS
    ]
    return _checked_weights(encoder, matrix, *costs)


@lru_cache(maxsize=16)
def _checked_weights(encoder: Encoder, matrix: Matrix | None, *costs: Fraction) -> EditWeights:
    if matrix:
        _check_costs(matrix)
    return EditWeights(encoder, matrix, *costs)


def _check_costs(matrix: Matrix) -> None:
    for old, row in zip(matrix.letters, matrix.scores, strict=True):
        for new, cost in zip(matrix.letters, row, strict=True):
            if not old == new == GAP and (cost < 0 or (cost and old == new)):
                raise SeqcmpError(
                    f"{matrix.name} has {plain_number(cost)} for {old} against {new}, but a matrix of costs has 0 "
                    "on its diagonal and nothing negative; for a matrix of scores, use `seqcmp align global`"
                )
