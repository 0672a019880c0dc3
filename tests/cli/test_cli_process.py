"""The command line as a process: pipes, signals, disks and terminals."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import linux_only, posix_only, run_python

pytestmark = posix_only

GRAYGEN = [sys.executable, "-m", "graygen"]
SLOW = ["generate", "-n", "27", "--format", "int"]  # takes many seconds


def start(*arguments, **streams):
    """Start with Ctrl-C enabled, which a shell's background job would not inherit."""
    return subprocess.Popen(
        [*GRAYGEN, *arguments],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams},
    )


def names():
    return sorted(path.name for path in Path().iterdir())


@pytest.mark.parametrize("format", ["text", "csv", "int", "hex", "npy"])
def test_every_format_streams_and_a_closed_pipe_ends_it_quietly(format):
    with start("generate", "-n", "60", "--format", format) as process:
        assert len(process.stdout.read(1000)) == 1000
        process.stdout.close()
        assert (process.stderr.read(), process.wait(60)) == (b"", 0)


def test_generate_pipes_into_verify():
    with start("generate", "-n", "5", "-k", "3") as source:
        verdict = subprocess.check_output([*GRAYGEN, "verify"], stdin=source.stdout)
    assert verdict == b"valid cycle: count=32, k=3, n=5, p=2; of maximum length\n"


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_an_interruption_leaves_the_old_file_and_no_litter(name):
    Path("out.txt").write_text("old")
    with start(*SLOW, "-o", "out.txt") as process:
        while not any(path.stat().st_size > 3 for path in Path().iterdir()):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(getattr(signal, name))
        assert process.communicate(timeout=60) == (b"", b"")
    assert process.returncode == -getattr(signal, name)  # so a shell's loop ends too
    assert (names(), Path("out.txt").read_text()) == (["out.txt"], "old")


def test_a_failed_write_leaves_the_old_file_and_no_litter():
    Path("out.txt").write_text("old")
    code = """
        import resource, sys
        from graygen._cli.main import main
        sys.dont_write_bytecode = True
        resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000))
        sys.exit(main(["generate", "-n", "12", "-o", "out.txt"]))
    """
    done = run_python(code, check=False)
    assert (done.returncode, done.stderr) == (2, "graygen: error: out.txt: File too large\n")
    assert (names(), Path("out.txt").read_text()) == (["out.txt"], "old")


def test_output_that_cannot_fit_is_refused_with_its_size(cli):
    done = cli("generate -n 49 -o out.txt")  # 2**49 lines of 50 bytes
    assert (done.status, names()) == (2, [])
    assert "28.15 PB" in done.err


@pytest.mark.parametrize("path", ["/dev/stdout", "/dev/fd/1", "link", "link2"])
def test_standard_output_by_another_name_is_not_replaced(path):
    Path("link").symlink_to("/dev/stdout")
    Path("link2").symlink_to("link")
    command = [*GRAYGEN, "generate", "-n", "1", "-o", path]
    assert subprocess.check_output(command) == b"0\n1\n"
    Path("log").write_text("old\n")
    with open("log", "a") as log:
        subprocess.run(command, stdout=log, check=True)
    assert Path("log").read_text() == "old\n0\n1\n"


@pytest.mark.parametrize("variable", ["BACKEND", pytest.param("KERNEL", marks=pytest.mark.native)])
@pytest.mark.parametrize("command", [GRAYGEN, [str(Path(sys.executable).with_name("graygen"))]])
def test_a_bad_variable_is_one_line(command, variable):
    environment = {**os.environ, f"GRAYGEN_{variable}": "fast"}
    done = subprocess.run([*command, "size", "-n", "3"], env=environment, capture_output=True)
    assert (done.returncode, done.stdout, done.stderr.count(b"\n")) == (2, b"", 1)
    assert done.stderr.startswith(f"graygen: error: GRAYGEN_{variable} must be".encode())


def test_a_named_pipe_is_written_and_not_replaced():
    os.mkfifo("fifo")
    with start("generate", "-n", "1", "-o", "fifo"):
        assert Path("fifo").read_text() == "0\n1\n"
    assert Path("fifo").is_fifo()


def on_screen(command, terminals=("stderr",), **options):
    """Return what the command shows, with no delay before a bar."""
    import fcntl
    import struct
    import termios

    code = "from graygen._cli import main, progress; progress.DELAY = 0; main.main()"
    screen, terminal = os.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    streams = {n: terminal if n in terminals else subprocess.PIPE for n in ("stdout", "stderr")}
    done = subprocess.run([sys.executable, "-c", code, *command.split()], **streams | options)
    os.write(terminal, b"end")
    shown = done.stderr or b""
    while not shown.endswith(b"end"):
        shown += os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    return shown


@pytest.mark.parametrize(
    ("terminals", "has_bar"), [(["stderr"], True), (["stderr", "stdout"], False), ([], False)]
)
def test_the_progress_bar_needs_a_terminal_that_the_data_does_not_use(terminals, has_bar):
    shown = on_screen("generate -n 4", terminals)
    assert (b"words/s" in shown and b"[00:00<" in shown) if has_bar else b"words" not in shown


def test_verify_leaves_the_bar_to_the_writer_of_a_pipe():
    Path("words").write_text("00\n01\n11\n10\n")
    assert b"B/s" in on_screen("verify words")
    shown = on_screen("verify", input=Path("words").read_bytes())
    assert b"read as" in shown and b"B/s" not in shown


def test_a_total_that_will_never_be_reached_is_left_out():
    closed, pipe = os.pipe()
    os.close(closed)
    shown = on_screen("generate -n 200", stdout=pipe)
    os.close(pipe)
    assert b"words/s" in shown and b"%" not in shown


@linux_only
@pytest.mark.native
@pytest.mark.resources
def test_long_streams_take_little_memory():
    code = """
        import sys
        from graygen._cli.main import main
        assert main(sys.argv[1:]) == 0
        print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0], file=sys.stderr)
    """
    assert int(run_python(code, "generate", "-n", 23, "-o", "words").stderr) < 100_000  # kB
    assert int(run_python(code, "verify", "words").stderr.split()[-1]) < 100_000
    assert Path("words").stat().st_size == 24 * 2**23  # more than either took
    Path("words").unlink()
