"""The flags of `seqcmp lcs` that change the problem or the answer, and which of them go together."""

from dataclasses import dataclass
from numbers import Integral

from seqcmp.model.errors import SeqcmpError, check_choice

UNITS = ("char", "codon", "word", "line")
CONTIGUOUS = ("a", "both")
DEFAULT_LIMIT = 100


@dataclass(frozen=True)
class LcsVariant:
    """What counts as a common subsequence."""

    unit: str = "char"
    any_frame: bool = False
    partial_words: bool = False
    block: int | None = None
    contiguous: str | None = None
    cyclic: bool = False
    unoriented: bool = False

    def __post_init__(self) -> None:
        check_choice("unit", self.unit, UNITS)
        if self.contiguous is not None:
            check_choice("--contiguous setting", self.contiguous, CONTIGUOUS)
        if self.block is not None and not (isinstance(self.block, Integral) and int(self.block) >= 1):
            raise SeqcmpError(f"--block is {self.block!r}; write a whole number from 1")
        if self.any_frame and self.unit != "codon":
            raise SeqcmpError("--any-frame finds codons; add --unit codon")
        if self.partial_words and self.unit != "word":
            raise SeqcmpError("--partial-words compares words; add --unit word")
        _refuse_together(self.exclusive_flags)

    @property
    def exclusive_flags(self) -> list[str]:
        given = {
            "--any-frame": self.any_frame,
            "--partial-words": self.partial_words,
            "--block": self.block,
            "--contiguous": self.contiguous,
            "--cyclic": self.cyclic,
        }
        return [flag for flag, value in given.items() if value]

    @property
    def reads_text(self) -> bool:
        return self.unit in ("word", "line")

    def check_plain(self, request: str) -> None:
        """Refuses a request that serves only the ordinary LCS, of any unit."""
        _refuse_together([request, *self.exclusive_flags, *["--unoriented"] * self.unoriented])

    def check_alphabet(self, alphabet: str) -> None:
        if self.reads_text and alphabet not in ("auto", "text"):
            raise SeqcmpError(f"--unit {self.unit} reads text; drop --alphabet {alphabet}")


@dataclass(frozen=True)
class LcsReport:
    """What is wanted of the problem."""

    length_only: bool = False
    all: bool = False
    limit: int | None = None
    count: bool = False
    table: bool = False
    certificate: bool = False

    def __post_init__(self) -> None:
        if self.limit is not None and not self.all:
            raise SeqcmpError("--limit bounds the listing of --all; add --all")
        beside_one = [flag for flag in self.extra_flags if flag in ("--table", "--certificate")]
        _refuse_together(["--length-only"] * self.length_only + ["--all"] * self.all + beside_one[:1])

    @property
    def most_listed(self) -> int:
        return self.limit or DEFAULT_LIMIT

    @property
    def extra_flags(self) -> list[str]:
        """Those given that serve only the ordinary LCS of two sequences."""
        given = {"--all": self.all, "--count": self.count, "--table": self.table, "--certificate": self.certificate}
        return [flag for flag, value in given.items() if value]


def _refuse_together(flags: list[str]) -> None:
    if len(flags) > 1:
        raise SeqcmpError(f"{flags[0]} and {flags[1]} cannot be used together; drop one of them")
