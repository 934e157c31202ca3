"""Exit statuses, signals, the output file and the progress bar."""

import os
import pty
import resource
import select
import signal
import stat
import subprocess
import sys
import threading
import time

import pytest
from command import EXAMPLES, SEQCMP, process

from seqcmp import SeqcmpError
from seqcmp.cli.destination import open_destination
from seqcmp.cli.progress import Progress

GLOBINS = str(EXAMPLES / "globins.fa")
REGION = str(EXAMPLES / "hbb_region.fa.gz")
# One pair that keeps a compiled loop busy for many seconds.
SLOW = [*SEQCMP, "align", "global", REGION, REGION, "--algo", "gotoh", "--score-only"]
needs_full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")


def guarded(body):
    """A process that runs some lines of Python inside the boundary."""
    lines = "\n    ".join(body.split("\n"))
    imports = "from seqcmp.cli.boundary import *\nfrom seqcmp.model.errors import *"
    return [sys.executable, "-c", f"{imports}\ndef command():\n    {lines}\nrun_guarded(command)"]


def start(command, **streams):
    # A test runner in the background would otherwise pass on that it ignores Ctrl-C.
    return subprocess.Popen(command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), **streams)


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.parametrize(
    ("body", "status", "message"),
    [
        ("return 1", 1, ""),
        (r"raise SeqcmpError('id \x1b[2J\n\u202e')", 2, r"seqcmp: error: id \x1b[2J\n\u202e" + "\n"),
        ("warn('odd'); warn('odd')", 0, "seqcmp: warning: odd\n"),
        ("raise MemoryError", 2, "seqcmp: error: out of memory"),
        ("open('no/file')", 2, "seqcmp: error: no/file: no such file or directory\n"),
        ("sys.modules['cython'] = None; import cython", 2, "seqcmp: error: seqcmp's compiled modules are not built"),
        ("raise click.Abort", 130, ""),
        ("raise KeyError('a fault of ours')", 2, "Traceback"),
    ],
)
def test_boundary(body, status, message):
    done = subprocess.run(guarded(body), capture_output=True, text=True, check=False)
    assert done.returncode == status
    assert done.stderr.startswith(message)
    assert message == "Traceback" or done.stderr.count("\n") == bool(message)


def test_bad_arguments_get_one_line_and_none_get_help():
    wrong, bare = process("distance --metrc x a b"), process("")
    assert (wrong.returncode, wrong.stdout, wrong.stderr.count(b"\n")) == (2, b"", 1)
    assert b"--metric" in wrong.stderr
    assert b"What changed?" in bare.stderr


@pytest.mark.parametrize("arguments", [["--help"], ["distance", "-s", "a", "b"], ["align", "local", GLOBINS]])
def test_closed_pipe_is_silent(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*SEQCMP, *arguments], stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


@needs_full_device
@pytest.mark.parametrize("arguments", [["--help"], ["distance", GLOBINS], ["distance", GLOBINS, "-o", "/dev/full"]])
def test_full_disk_is_an_error(arguments):
    with open("/dev/full", "wb") as full:
        done = subprocess.run([*SEQCMP, *arguments], stdout=full, stderr=subprocess.PIPE, check=False)
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)
    assert b"no space left" in done.stderr


def test_write_that_fails_part_way_leaves_the_old_file(tmp_path):
    (target := tmp_path / "out").write_text("old")
    done = process(
        ["align", "local", GLOBINS, "-o", target],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert (done.returncode, target.read_text(), os.listdir(tmp_path)) == (2, "old", ["out"])


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, -signal.SIGTERM)])
def test_signal_inside_compiled_code_leaves_no_file(tmp_path, number, status):
    with start([*SLOW, "-o", tmp_path / "out"], stderr=subprocess.PIPE) as running:
        wait_for(lambda: os.listdir(tmp_path))
        time.sleep(0.3)
        running.send_signal(number)
        assert (running.wait(), running.stderr.read(), os.listdir(tmp_path)) == (status, b"", [])


def test_interrupt_does_not_wait_for_workers():
    body = (
        "from concurrent.futures import ThreadPoolExecutor\n"
        "with ThreadPoolExecutor() as pool:\n"
        "    work = pool.submit(threading.Event().wait); print(flush=True); work.result()"
    )
    with start(guarded(body), stdout=subprocess.PIPE) as running:
        running.stdout.readline()
        running.send_signal(signal.SIGINT)
        try:
            assert running.wait(30) == 130
        finally:
            running.kill()


def test_bar_shows_on_a_terminal_and_is_erased():
    terminal, device = pty.openpty()
    with start(SLOW, stderr=device, env={**os.environ, "TERM": "xterm"}) as running:
        shown = b""
        while b"%" not in shown and select.select([terminal], [], [], 60)[0]:
            shown += os.read(terminal, 1000)
        running.send_signal(signal.SIGINT)
    while select.select([terminal], [], [], 0.1)[0]:
        shown += os.read(terminal, 1000)
    os.close(terminal), os.close(device)
    assert b"%" in shown
    assert shown.endswith(b"\r\x1b[K")
    assert b"\n" not in shown


@pytest.mark.parametrize(("rate", "notice"), [(0.01, ""), (0.0001, "about 3 hours")])
def test_off_a_terminal_only_a_very_long_run_is_announced(capsys, rate, notice):
    progress, now = Progress(), time.monotonic()
    for second in range(1, 20):
        progress.update(rate * second)
        progress.refresh(now + second)
    said = capsys.readouterr().err
    assert notice in said
    assert len(said.splitlines()) == bool(notice)


def write(path, inputs=()):
    with open_destination(str(path), map(str, inputs)) as stream:
        stream.write(b"new")


def test_file_appears_only_when_whole(tmp_path):
    target = tmp_path / "out"
    with open_destination(str(target), []) as stream:
        stream.write(b"new")
        stream.flush()
        assert not target.exists()
    with pytest.raises(SeqcmpError, match="bad record"), open_destination(str(target), []) as stream:
        stream.write(b"newer")
        raise SeqcmpError("bad record")
    assert (target.read_text(), os.listdir(tmp_path)) == ("new", ["out"])


def test_replacing_keeps_a_link_and_the_mode(tmp_path):
    (target := tmp_path / "out").write_text("old")
    target.chmod(0o640)
    (link := tmp_path / "link").symlink_to(target)
    write(link)
    assert (link.is_symlink(), target.read_text(), stat.S_IMODE(target.stat().st_mode)) == (True, "new", 0o640)


def test_an_input_is_never_overwritten(tmp_path):
    (source := tmp_path / "in.fa").write_text(text := ">a\nAC\n>b\nAG\n")
    (tmp_path / "soft").symlink_to(source)
    (tmp_path / "hard").hardlink_to(source)
    for name in "in.fa", "soft", "hard":
        with pytest.raises(SeqcmpError, match="same file as the input"):
            write(tmp_path / name, [tmp_path / "missing", source])
    with source.open() as stdin:
        assert b"same file as standard input" in process(["distance", "-", "-o", source], stdin=stdin).stderr
    with source.open("a") as stdout:
        assert subprocess.run([*SEQCMP, "distance", source], stdout=stdout, check=False).returncode == 2
    assert source.read_text() == text


@pytest.mark.parametrize(("name", "reason"), [("", "is a directory"), ("no/file", "no such"), ("new/", "no such")])
def test_targets_that_cannot_be_written(tmp_path, name, reason):
    with pytest.raises(SeqcmpError, match=f"cannot write to .*{reason}"):
        write(f"{tmp_path}/{name}")


def test_pipes_and_devices_as_targets(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=write, args=[pipe], daemon=True).start()
    assert pipe.read_text() == "new"
    (log := tmp_path / "log").write_text("earlier\n")
    with log.open("a") as stdout:
        subprocess.run([*SEQCMP, "distance", "-s", "ab", "b", "-o", "/dev/stdout"], stdout=stdout, check=True)
    assert log.read_text() == "earlier\n1\n"
