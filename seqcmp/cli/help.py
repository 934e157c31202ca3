"""Commands whose help has options in sections, and ends with examples."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import click

from seqcmp.cli.single_dash import option_places, refuse_long_option
from seqcmp.model.errors import check_choice, giving_advice

GENERAL = "Options"

_WIDEST_TERM = 22  # a longer one has a line to itself


class Entry(NamedTuple):
    """An option, as help and the man pages list it."""

    names: tuple[str, ...]
    value: str
    meaning: str

    @property
    def term(self) -> str:
        return f"{', '.join(self.names)} {self.value}".rstrip()


class Option(click.Option):
    def __init__(self, *arguments: Any, section: str = GENERAL, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.section = section


class Command(click.Command):
    def __init__(self, *arguments: Any, examples: Sequence[tuple[str, str]] = (), **settings: Any) -> None:
        """An example is what it does, and the command line."""
        super().__init__(*arguments, **settings)
        self.examples = examples

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        # What follows a group's first word belongs to its subcommand.
        own = args if ctx.allow_interspersed_args else args[:1]
        options = self.options_by_name(ctx)
        for at in () if ctx.resilient_parsing else option_places(own, options):
            refuse_long_option(own[at], options, ctx.command_path)
        return super().parse_args(ctx, args)

    def options_by_name(self, context: click.Context) -> dict[str, click.Option]:
        options = [each for each in self.get_params(context) if isinstance(each, click.Option)]
        return {name: option for option in options for name in (*option.opts, *option.secondary_opts)}

    def invoke(self, ctx: click.Context) -> Any:
        with giving_advice():
            return super().invoke(ctx)

    def option_sections(self, context: click.Context) -> dict[str, list[Entry]]:
        sections: dict[str, list[Entry]] = {}
        for parameter in self.get_params(context):
            if isinstance(parameter, click.Option) and not parameter.hidden:
                names = tuple(sorted([*parameter.opts, *parameter.secondary_opts], key=lambda name: name[1] == "-"))
                entry = Entry(names, "" if parameter.is_flag else parameter.make_metavar(context), parameter.help or "")
                sections.setdefault(getattr(parameter, "section", GENERAL), []).append(entry)
        return sections

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        _write_sections(formatter, self.option_sections(ctx))

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        super().format_epilog(ctx, formatter)
        with formatter.section("Examples"):
            for purpose, line in self.examples:
                formatter.write(f"  # {purpose}\n  {line}\n")


def _write_sections(formatter: click.HelpFormatter, sections: dict[str, list[Entry]]) -> None:
    """Unlike click's lists, these share one column, and never break a name such as guo-hwang at its hyphen."""
    from textwrap import TextWrapper

    widths = [len(entry.term) for entries in sections.values() for entry in entries]
    margin = " " * (max(width for width in [0, *widths] if width <= _WIDEST_TERM) + 4)
    wrapper = TextWrapper(formatter.width, margin, margin, break_long_words=False, break_on_hyphens=False)
    for title, entries in sections.items():
        with formatter.section(title):
            for entry in entries:
                term, meaning = f"  {entry.term}", wrapper.fill(entry.meaning)
                fits = len(entry.term) <= _WIDEST_TERM
                formatter.write(f"{term}{meaning[len(term) :]}\n" if fits else f"{term}\n{meaning}\n")


class Group(Command, click.Group):
    command_class = Command

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if not ctx.resilient_parsing and not args[0].startswith("-"):
            check_choice("command" if ctx.parent is None else f"{self.name} mode", args[0], self.list_commands(ctx))
        return super().resolve_command(ctx, args)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        self.format_commands(ctx, formatter)
        super().format_options(ctx, formatter)
