"""The groups of options that commands share. Each reaches its command as one object."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import partial, wraps
from typing import Any

import click

from seqcmp.cli.formats import FIELD_FORMATS
from seqcmp.cli.help import GENERAL, Option
from seqcmp.engines.engine import AUTO, Problem
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.errors import SeqcmpError, check_choice, listed, silenced
from seqcmp.model.metrics import AMBIGUITY_RULES
from seqcmp.reading.settings import INPUT_FORMATS, ReadSettings

Function = Callable[..., Any]
Decorator = Callable[[Any], Any]

ALL_ENGINES = "all"


def section(title: str) -> Callable[..., Decorator]:
    """`click.option`, for options listed under that title."""
    return partial(click.option, cls=Option, section=title)


def option_group(keyword: str, kind: type[Any], *options: Decorator) -> Decorator:
    """Adds the options, and passes those named like fields of the dataclass `kind` as one argument."""

    def decorate(function: Function) -> Function:
        @wraps(function)
        def packed(**values: Any) -> Any:
            group = kind(**{each.name: values.pop(each.name) for each in fields(kind) if each.name in values})
            return function(**values, **{keyword: group})

        for option in reversed(options):
            option(packed)
        return packed

    return decorate


def refuse_together(first: str, first_given: object, **others: object) -> None:
    """Refuses a flag beside any of the others, which are named as keywords, that was given too."""
    for name, given in others.items():
        if first_given and given:
            raise SeqcmpError(f"{first} and --{name.replace('_', '-')} cannot be used together; drop one of them")


class Name(click.Choice[str]):
    """One of several names. A misspelt one gets the nearest."""

    def __init__(self, kind: str, names: Sequence[str]) -> None:
        super().__init__(names)
        self.kind = kind

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        name = str(value).lower()
        if ctx is None or not ctx.resilient_parsing:
            check_choice(self.kind, name, self.choices)
        return name


_engine = section("Engine and resources")


def algo_option(
    problem: Problem[Any, Any], with_all: bool = True, auto: str = "the exact one expected to be fastest"
) -> Decorator:
    names = [AUTO, *problem.engine_names, *[ALL_ENGINES] * with_all]
    every = "; all runs each and tabulates its time" if with_all else ""
    return _engine(
        "--algo",
        type=Name(f"{problem.name} engine", names),
        default=AUTO,
        metavar="NAME",
        help=f"The engine: {', '.join(problem.engine_names)}. The default, auto, takes {auto}{every}.",
    )


def ambiguous_option(meanings: str) -> Decorator:
    return section(GENERAL)(
        "--ambiguous",
        type=Name("rule for ambiguity codes", AMBIGUITY_RULES),
        metavar="RULE",
        help=f"An IUPAC code such as N is a letter of its own (literal, the default), {meanings}.",
    )


codons_option = section(GENERAL)(
    "--codons",
    is_flag=True,
    help="Align coding sequences by their translations, so that gaps are whole codons. The score is the proteins'.",
)
genetic_code_option = section(GENERAL)(
    "--genetic-code",
    type=int,
    metavar="N",
    help="Translate by this table of NCBI's, such as 2 for vertebrate mitochondria. "
    "The default is 1, or an annotated gene's own.",
)

_input = section("Input")
_strings_option = _input("-s", "--strings", is_flag=True, help="The arguments are the sequences themselves, not files.")
_PART_OPTIONS = (
    _input("--a-id", metavar="ID", help="Use only this record of A."),
    _input("--b-id", metavar="ID", help="Use only this record of B."),
    _input("--a-range", metavar="START-END", help="Use only this part of A (from 1, inclusive)."),
    _input("--b-range", metavar="START-END", help="Use only this part of B."),
)
_READING_OPTIONS = (
    _input(
        "--alphabet",
        type=Name("alphabet", ["auto", *map(str, Alphabet)]),
        default="auto",
        metavar="NAME",
        help="dna, rna, protein or text. By default the inputs decide.",
    ),
    _input(
        "--input-format",
        type=Name("input format", INPUT_FORMATS),
        default="auto",
        metavar="NAME",
        help=f"{', '.join(name for name in INPUT_FORMATS if name != 'auto')}. By default the content decides.",
    ),
    _input("-i", "--ignore-case", is_flag=True, help="Ignore case in text, as the other alphabets always do."),
)
input_options = option_group("reading", ReadSettings, _strings_option, *_PART_OPTIONS, *_READING_OPTIONS)
whole_input_options = option_group("reading", ReadSettings, _strings_option, *_READING_OPTIONS)


@dataclass(frozen=True)
class OutputOptions:
    format: str = "text"
    output: str | None = None
    color: str = "auto"
    width: int | None = None
    fields: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.fields and self.format not in FIELD_FORMATS:
            raise SeqcmpError(f"--fields picks the fields of {listed(FIELD_FORMATS)}, not of {self.format}; drop it")


def is_given(parameter: str) -> bool:
    return click.get_current_context().get_parameter_source(parameter) is not click.core.ParameterSource.DEFAULT


def offered_formats() -> Sequence[str]:
    (option,) = (each for each in click.get_current_context().command.params if each.name == "format")
    assert isinstance(option.type, Name)
    return option.type.choices


def _field_names(context: click.Context, option: click.Parameter, text: str | None) -> tuple[str, ...]:
    if text is None or context.resilient_parsing:
        return ()
    names = tuple(name.strip() for name in text.split(","))
    if "" in names or len(set(names)) < len(names):
        raise SeqcmpError(f"--fields is {text!r}; name each field once, with commas between, such as a,b")
    return names


def _silence(context: click.Context, option: click.Parameter, wanted: bool) -> None:
    if wanted:
        context.with_resource(silenced())


def _usual_format(first: str) -> Callable[[], str]:
    return lambda: "tsv" if click.get_current_context().params.get("fields") else first


def output_options(*formats: str) -> Decorator:
    """The first format is the default."""
    option = section("Output")
    fields_option = option(
        "--fields",
        metavar="NAME,...",
        callback=_field_names,
        is_eager=True,
        help="Write only these fields of json, tsv or csv, in this order. Without --format, as tsv.",
    )
    return option_group(
        "output",
        OutputOptions,
        option(
            "--format",
            type=Name("format", formats),
            default=_usual_format(formats[0]),
            metavar="NAME",
            help=", ".join([f"{formats[0]} (the default)", *formats[1:]]) + ".",
        ),
        *[fields_option] * ("tsv" in formats),
        option("-o", "--output", type=click.Path(readable=False), metavar="FILE", help="Write to this file."),
        option(
            "--color",
            type=Name("colour setting", ["auto", "always", "never"]),
            default="auto",
            metavar="WHEN",
            help="always, never, or auto: on a terminal, unless NO_COLOR is set.",
        ),
        option("--width", type=click.IntRange(20, 10**6), metavar="N", help="Fit text to N columns."),
        option("--no-warnings", is_flag=True, expose_value=False, callback=_silence, help="Print no warning."),
    )


_threads_option = _engine(
    "-t", "--threads", type=click.IntRange(1, 1024), metavar="N", help="The default is every core allowed."
)
_max_memory_option = _engine(
    "--max-memory", default="2G", metavar="SIZE", help="The most that an engine's tables may take (2G)."
)


@dataclass(frozen=True)
class BatchOptions:
    paired: bool = False
    threads: int | None = None
    max_memory: str = "2G"
    scheduler: str | None = None
    shard: str | None = None


resource_options = option_group("batch", BatchOptions, _threads_option, _max_memory_option)
_SPREADING_OPTIONS = (
    _threads_option,
    _max_memory_option,
    _engine("--scheduler", metavar="ADDRESS", help="Run the pairs on the Dask cluster with this scheduler."),
    _engine(
        "--shard", metavar="I/N", help="Do only part I of N, from 1. Joined in order, the outputs equal the full one."
    ),
)
_paired_option = _input("--paired", is_flag=True, help="Compare the nth record of A with the nth of B only.")
batch_options = option_group("batch", BatchOptions, _paired_option, *_SPREADING_OPTIONS)
unpaired_batch_options = option_group("batch", BatchOptions, *_SPREADING_OPTIONS)


@dataclass(frozen=True)
class SearchOptions:
    top: int | None = None
    min_score: str | None = None


_search = section("Search")
search_options = option_group(
    "search",
    SearchOptions,
    _search("--top", type=click.IntRange(1), metavar="N", help="Report the N best targets of each query, best first."),
    _search("--min-score", metavar="N", help="Report only alignments that score at least this."),
)


def input_arguments(function: Function) -> Function:
    """A and an optional B, passed as the list `arguments`."""

    @wraps(function)
    def packed(a: str, b: str | None, **values: Any) -> Any:
        return function(arguments=[a] if b is None else [a, b], **values)

    anything = click.Path(readable=False)
    return click.argument("a", type=anything)(click.argument("b", type=anything, required=False)(packed))
