"""Ctrl-C and SIGTERM end a job wherever it is. How soon is for bench/limits to judge."""

import contextlib
import json
import os
import select
import signal
import subprocess
import time
from pathlib import Path

from harness import PROGRAM, Case

SIGNALS = (signal.SIGINT, signal.SIGTERM)
SPREAD = "spread examples/network-friends.csv --budget 2"
MENUS = "examples/mdd/menus.csv"
PATIENCE = 60


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)


def status_field(pid, name):
    return Path(f"/proc/{pid}/status").read_text().split(f"{name}:")[1].split()[0]


def is_gone(pid):
    with contextlib.suppress(OSError):
        return status_field(pid, "State") == "Z"
    return True


class Signals(Case):
    def pipe(self):
        ends = os.pipe()
        for end in ends:
            self.addCleanup(os.close, end)
        return ends

    def full_pipe(self):
        _, writing = self.pipe()
        while select.select([], [writing], [], 0)[1]:
            os.write(writing, b" " * 4096)
        return writing

    def start(self, command, **more):
        """Returns once the program has its handlers."""
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | more
        run = subprocess.Popen([PROGRAM, *command.split()], cwd=self.folder, text=True, **streams)
        self.enterContext(run)
        self.addCleanup(run.kill)
        wait_until(lambda: int(status_field(run.pid, "SigCgt"), 16) >> (signal.SIGTERM - 1) & 1)
        return run

    def interrupt(self, runs):
        """Signals each once it waits, and returns what each wrote to its two streams."""
        for number, run in enumerate(runs):
            wait_until(lambda pid=run.pid: status_field(pid, "State") == "S")
            run.send_signal(SIGNALS[number % 2])
        written = [run.communicate(timeout=PATIENCE) for run in runs]
        self.assertEqual([run.returncode for run in runs], [3] * len(runs), written)
        return written

    def test_a_wait_for_input_ends(self):
        os.mkfifo(self.folder / "unwritten.csv")
        commands = [
            "solve -",
            "infer examples/alarm.pl - --combine",
            "solve examples/grid.pl --config -",
            "evaluate examples/grid.pl --strategy unwritten.csv",
            "spread - --budget 1",
            f"{SPREAD} --nodes unwritten.csv",
            f"{SPREAD} --targets @unwritten.csv",
            "policy -",
            "mdd info -",
            f"mdd apply union {MENUS} unwritten.csv -o out.mdd",
        ]
        runs = [self.start(f"{each} --json", stdin=self.pipe()[0]) for each in commands]
        for output, _ in self.interrupt(runs):
            self.assertEqual(json.loads(output)["error"]["kind"], "Interrupted")

    def test_a_write_that_nobody_reads_ends(self):
        commands = [
            "--help",
            "solve examples/grid.pl --json",
            "infer examples/alarm.pl examples/alarm.pl --time-limit 100",
            SPREAD,
            "policy examples/production.pl",
            "generate messages",
            f"mdd list {MENUS}",
            f"mdd build --table {MENUS} -o -",
        ]
        runs = [self.start(each, stdout=self.full_pipe()) for each in commands]
        for _, errors in self.interrupt(runs):
            self.assertIn("interrupted", errors)

    def test_it_ends_though_nobody_reads_the_error_either(self):
        full = self.full_pipe()
        run = self.start("solve examples/grid.pl --json", stdout=full, stderr=full)
        self.assertEqual(self.interrupt([run]), [(None, None)])

    def test_signals_that_the_parent_ignored_or_blocked_count(self):
        def deafen():
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())

        runs = [self.start("solve -", stdin=self.pipe()[0], preexec_fn=deafen) for _ in SIGNALS]
        for _, errors in self.interrupt(runs):
            self.assertIn("interrupted", errors)

    def test_a_report_that_stalls_does_not_cost_the_result(self):
        os.mkfifo(self.folder / "page.html")
        commands = ["solve examples/grid.pl", SPREAD, "policy examples/production.pl"]
        names = [f"{number}.json" for number in range(len(commands))]
        runs = [
            self.start(f"{command} --json -o {name} --report page.html")
            for command, name in zip(commands, names, strict=True)
        ]
        wait_until(lambda: all((self.folder / name).exists() for name in names))
        self.assertEqual([output for output, _ in self.interrupt(runs)], [""] * len(runs))
        for name in names:
            self.assertEqual(json.loads(self.read(name))["status"], "optimal")
        self.assertCountEqual(os.listdir(self.folder), ["examples", "page.html", *names])

    def start_solver(self, script):
        """Runs `--method mip` with a script in the place of CBC."""
        (self.folder / self.write("cbc", f"#!/bin/sh\n{script}\n")).chmod(0o755)
        (self.folder / "scratch").mkdir()
        paths = {"PATH": f"{self.folder}:{os.environ['PATH']}", "TMPDIR": self.folder / "scratch"}
        command = "solve examples/picnic.pl --method mip --set mip.solver=cbc --json"
        run = self.start(command, env=os.environ | paths)
        wait_until(lambda: (self.folder / "pids").exists() and self.read("pids").endswith("\n"))
        return run

    def test_a_deaf_solver_and_its_own_child_end_too(self):
        run = self.start_solver(
            f"trap '' INT TERM; sleep 200 & echo $$ $! > {self.folder}/pids; wait"
        )
        run.terminate()
        self.assertEqual(json.loads(run.communicate(timeout=PATIENCE)[0])["stopped"], "interrupt")
        wait_until(lambda: all(map(is_gone, self.read("pids").split())))
        self.assertEqual(os.listdir(self.folder / "scratch"), [])

    def test_a_step_that_cannot_stop_leaves_no_temporary_file(self):
        # The program then waits for ever to open the solution.
        run = self.start_solver(f"mkfifo solution; echo $$ > {self.folder}/pids")
        [(output, _)] = self.interrupt([run])
        self.assertEqual(json.loads(output)["error"]["kind"], "Interrupted")
        self.assertEqual(os.listdir(self.folder / "scratch"), [])
