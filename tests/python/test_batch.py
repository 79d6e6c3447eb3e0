import json
import os
import signal
import socket
import subprocess
from pathlib import Path
from unittest import mock

import oddsmith
import psutil
from oddsmith._cluster import runs
from oddsmith._cluster.connection import connect
from oddsmith._cluster.journal import Journal

from support import BUILD, Case, disk_full_at, mesh, wait_until


def results(name="batch.jsonl"):
    return [json.loads(line) for line in Path(name).read_text().splitlines()]


class Batch(Case):
    def test_a_link_to_nothing_is_named(self):
        self.write("in/good.pl", mesh(2, 1))
        Path("in/gone.pl").symlink_to("absent.pl")
        self.assertIn("gone.pl", self.call("batch", "in", status=1).stderr)

    def test_networks_are_solved_again_when_a_side_file_changes(self):
        self.write("in/path.csv", "from,to\na,b\nb,c\n")
        command = "spread --probability 0.5 --budget 1 --nodes nodes.csv --weight w"
        for heavy, weights in [("a", "a,9\nb,1\nc,1\n"), ("c", "a,1\nb,1\nc,9\n")]:
            self.write("nodes.csv", "id,w\n" + weights)
            self.call("batch", "in", "--pattern", "*.csv", "--command", command)
            self.assertEqual(
                (results()[-1]["strategy"], results()[-1]["objective"]), ([heavy], 9.75)
            )

    def test_a_rerun_does_only_what_is_new(self):
        for seed in range(3):
            self.write(f"in/{seed}.pl", mesh(3, 3, seed))
        self.write("in/rules.txt", mesh(2, 1)[2:])
        self.write("in/-more.pl", ":- consult('rules.txt').")
        self.write("in/bad.pl", "a :- (.")
        summary = self.json("batch", "in", status=1)
        self.assertEqual(summary["statuses"], {"optimal": 4, "error": 1})
        for entry in results():
            if entry["file"] == "bad.pl":
                self.assertEqual(entry["error"]["kind"], "ParseError")
            else:
                self.assertEqual(
                    entry["objective"], oddsmith.solve(f"in/{entry['file']}").objective
                )

        Path("in/bad.pl").unlink()
        self.write("in/1.pl", mesh(3, 4))
        with open("batch.jsonl", "a") as file:
            file.write('{"format": "oddsmith-batch", "vers')
        self.assertEqual(self.json("batch", "in")["skipped"], 3)
        self.assertEqual([entry["file"] for entry in results()[5:]], ["1.pl"])
        self.assertEqual(self.json("batch", "in", "--budget=1")["skipped"], 0)

    def test_results_arrive_one_by_one_and_ctrl_c_leaves_no_run_behind(self):
        self.write("in/a.pl", mesh(2, 1))
        self.write("in/b.pl", mesh(7, 30))
        words = [BUILD / "oddsmith", "batch", "in", "--workers=1", "--time-limit=100"]
        batch = self.start(*words, stderr=subprocess.PIPE, text=True)
        self.assertIn("a.pl: optimal", batch.stderr.readline())
        self.assertEqual([entry["file"] for entry in results()], ["a.pl"])
        process = psutil.Process(batch.pid)
        [solver] = wait_until(process.children)
        self.assertEqual({each.laddr.ip for each in process.net_connections()}, {"127.0.0.1"})
        self.assertIn("another run", self.call("batch", "in", status=1).stderr)
        batch.send_signal(signal.SIGINT)
        self.assertEqual(batch.wait(), 3)
        self.assertEqual(batch.stderr.read(), "error: interrupted; run the same command to go on\n")
        wait_until(lambda: not solver.is_running() or solver.status() == "zombie", 10)
        self.assertEqual(len(results()), 1)

    def test_a_worker_without_the_file_is_sent_it_and_keeps_the_limits(self):
        absent = Path("/absent/mesh.pl")
        with connect(None, 1) as cluster:

            def outcome(run, text):
                return cluster.submit(runs.execute, run, text.encode()).result()

            self.assertEqual(outcome(runs.Run(absent, []), mesh(2, 1))["status"], "optimal")
            capped = outcome(runs.Run(absent, [], cpu_seconds=0.3), mesh(7, 30))
            self.assertLess(capped["cpu_seconds"], 5)
            self.assertNotEqual(capped.get("status"), "optimal")

    def test_mistakes_are_named(self):
        self.write("in/a.pl", mesh(2, 1))
        for words, status, text in (
            (["absent"], 1, "not a folder"),
            (["in", "--pattern=*.txt"], 1, "no file here matches"),
            (["in", "-o", "examples/grid.pl"], 1, "no result of this command"),
            (["in", "-o", "in/a.pl"], 2, "would replace an input"),
            (["in", "--config", self.write("c.toml", ""), "-o", "c.toml"], 2, "replace an input"),
            (["in", "-o", "absent/out"], 1, "cannot write"),
            (["in", "-o", "n" * 300], 1, "cannot write"),
            (["in", "--set=beam=1"], 2, "no option 'beam'"),
            (["in", "--time-limit=-1"], 2, "--time-limit"),
            (["in", "--workers=0"], 2, "at least 1"),
        ):
            self.assertIn(text, self.json("batch", *words, status=status)["error"]["message"])
        self.assertEqual(Path("in/a.pl").read_text(), mesh(2, 1))
        self.assertCountEqual(os.listdir(), ["c.toml", "examples", "in"])

    def test_a_full_disk_is_an_error_and_leaves_whole_lines(self):
        for seed in range(2):
            self.write(f"in/{seed}.pl", mesh(2, 1, seed))
        words = [BUILD / "oddsmith", "batch", "in", "--quiet"]
        with open("/dev/full", "w") as full:
            done = subprocess.run(words, stdout=full, stderr=subprocess.PIPE, text=True)
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stderr, r"\Aerror: cannot write the whole result.*\n\Z")
        before = Path("batch.jsonl").read_bytes()
        with Journal(Path("batch.jsonl"), "batch") as journal, disk_full_at(len(before) + 10):
            self.assertRaises(oddsmith.InputError, journal.append, {"file": "c.pl"})
        self.assertEqual(Path("batch.jsonl").read_bytes(), before)

    def test_a_cluster_without_the_package_is_named(self):
        self.write("in/a.pl", mesh(2, 1))
        self.write("hiding/oddsmith.py", "raise ModuleNotFoundError('no oddsmith')")
        with mock.patch.dict(os.environ, PYTHONPATH=str(self.folder / "hiding")):
            address, _ = self.cluster(1)
        refusal = self.call("batch", "in", "--scheduler", address, status=2).stderr
        self.assertIn("for the scheduler and for every worker", refusal)

    def test_an_absent_scheduler_is_named(self):
        self.write("in/a.pl", mesh(2, 1))
        unused = self.enterContext(socket.socket())
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        with mock.patch.dict(os.environ, DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT="1s"):
            refusal = self.call("batch", "in", "--scheduler", address, status=2).stderr
        self.assertIn(f"no Dask scheduler at {address}", refusal)
