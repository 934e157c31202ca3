"""Translates modules to C++ with Cython, for CMakeLists.txt.

One process serves them all, since Cython takes several times longer to start than to translate a module. A module is
translated only if it or a .pxd that it reads has changed, and its C++ is rewritten only if that differs.
"""

import argparse
import gc
import hashlib
import re
import sys
from collections.abc import Iterable
from pathlib import Path

import Cython
from Cython.Build.Dependencies import create_dependency_tree
from Cython.Build.SharedModule import generate_shared_module
from Cython.Compiler.Main import CompilationOptions, Context, compile_single

LANGUAGE = {"cplus": True, "language_level": 3, "include_path": [str(Path.cwd())]}
DIRECTIVES = {
    "wraparound": False,
    "cdivision": True,
    "initializedcheck": False,
    "auto_pickle": False,
    "emit_code_comments": False,
}
SHARED_MODULE = "seqcmp._cyutility"

# The marks of extension.h, and how the names of the functions that get them begin. The first that fits counts.
# A function that a module or a .pxd defines has another prefix, and gets none.
MARKS = {
    "CYTHON_SMALL_CODE": r"__Pyx_(AddTraceback|Export|ImportFrom|ImportType|PyCode_New|Raise|[GS]etVtable|check_binary)"
    r"|__pyx_(fatalerror|\w+_code_object)",
    "SEQCMP_GLUE": r"__Pyx_|__pyx_pw_|__pyx_tp_",
}


def marked(code: str) -> str:
    for mark, prefixes in MARKS.items():
        unmarked = rf"^static (?!CYTHON_SMALL_CODE)(CYTHON_INLINE )?(?=[\w\s*]+\b({prefixes})\w*\()"
        code = re.sub(unmarked, f"static {mark} ", code, flags=re.MULTILINE)
    return code


def run_cython(source: Path | None, output: Path, bounds_checks: bool) -> bool:
    """No source stands for the shared module. False if Cython found errors, which it has then printed."""
    if source is None:
        error, _ = generate_shared_module(CompilationOptions(**LANGUAGE, shared_c_file_path=str(output)))
        return error is None
    options = CompilationOptions(
        **LANGUAGE,
        shared_utility_qualified_name=SHARED_MODULE,
        compiler_directives=DIRECTIVES | {"boundscheck": bounds_checks},
        output_file=str(output),
    )
    return not compile_single(str(source), options, None).num_errors


def digest_of(inputs: Iterable[str], bounds_checks: bool) -> str:
    digest = hashlib.sha256(f"{Cython.__version__} {bounds_checks}".encode())
    for path in __file__, *sorted(inputs):
        digest.update(Path(path).read_bytes())
    return digest.hexdigest()


def translate(source: Path | None, target: Path, digest: str, bounds_checks: bool) -> bool:
    record, draft = target.with_suffix(".digest"), target.parent / "drafts" / target.name
    if target.exists() and record.exists() and record.read_text() == digest:
        return True
    record.unlink(missing_ok=True)
    draft.parent.mkdir(parents=True, exist_ok=True)
    if not run_cython(source, draft, bounds_checks):
        return False
    # The shared module is nothing but helpers, and every array that an engine takes passes through them.
    code = marked(draft.read_text("utf-8")) if source else draft.read_text("utf-8")
    draft.unlink()
    if not target.exists() or target.read_text("utf-8") != code:
        target.write_text(code, "utf-8")
    record.write_text(digest)
    return True


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the C++ goes, under the sources' own paths")
    parser.add_argument("sources", type=Path, nargs="+", help="relative to the checkout, which is the current folder")
    parser.add_argument("--bounds-checks", action="store_true")
    options = parser.parse_args()

    # Collecting garbage would take a third of Cython's time. Here each object is looked at once.
    gc.disable()
    tree = create_dependency_tree(Context.from_options(CompilationOptions(**LANGUAGE)))
    for source in *options.sources, None:
        path = source or Path(*SHARED_MODULE.split("."))
        digest = digest_of(tree.all_dependencies(str(source)) if source else [], options.bounds_checks)
        if not translate(source, options.folder / path.with_suffix(".cpp"), digest, options.bounds_checks):
            sys.exit(f"Cython could not translate {path}")
        gc.collect()
        gc.freeze()


if __name__ == "__main__":
    main()
