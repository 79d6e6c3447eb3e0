"""The real networks of the public data."""

import csv
import os
from pathlib import Path

from harness import Case

DATA = Path(os.environ.get("ODDSMITH_DATA", "absent"))
NETWORKS = DATA / "data" / "networks"

# Nodes, edges as understood, and distinct undirected edges.
SIZES = {
    "pglib_opf_case14_ieee": (14, 20, 20),
    "pglib_opf_case30_ieee": (30, 41, 41),
    "pglib_opf_case57_ieee": (57, 80, 78),
    "pglib_opf_case118_ieee": (118, 186, 179),
    "pglib_opf_case300_ieee": (300, 411, 409),
    "karate": (34, 78, 78),
    "dolphins": (62, 159, 159),
    "jazz": (198, 2742, 2742),
    "CA-GrQc": (5242, 28980 - 12, 14484),
    "as20graph": (6474, 12572, 12572),
    "NetHEPT": (15233, 58891 - 39, 31376),
    "Abilene": (11, 14, 14),
    "Geant2012": (40, 61, 61),
    "Cogentco": (197, 245, 243),
    "Interoute": (110, 158 - 2, 146),
    "Kdl": (754, 899, 895),
}
AMBIGUOUS = {"as20graph": "--undirected", "NetHEPT": "--directed"}
QUICK = ["--method", "sampling", "--set", "sampling.effort=0.01"]


class Data(Case):
    def setUp(self):
        if not NETWORKS.is_dir():
            self.skipTest(f"the public data is not in {NETWORKS}")
        super().setUp()

    def test_every_file_loads_with_its_counts(self):
        paths = [path for path in NETWORKS.glob("*/*") if path.name != "LICENSE"]
        self.assertEqual({path.stem for path in paths}, SIZES.keys())
        for path in paths:
            with self.subTest(path=path.name):
                nodes, edges, distinct = SIZES[path.stem]
                words = ["spread", path, "--budget=10", "--probability=0.1", *QUICK]
                if path.stem in AMBIGUOUS:
                    self.assertIn("--directed", self.call(*words, status=1).stderr)
                    words.append(AMBIGUOUS[path.stem])
                found = self.json(*words)["network"]
                self.assertEqual((found["nodes"], found["edges"]), (nodes, edges))
                words = [word for word in words if word != "--directed"]
                merged = self.json(*words, "--undirected", "--parallel=merge")["network"]
                self.assertEqual(merged["edges"], distinct)

    def test_the_known_optima_in_both_formats(self):
        twins = {".gml": ".graphml", ".graphml": ".gml"}
        rows = list(
            csv.DictReader((NETWORKS / "expected.tsv").read_text().splitlines(), delimiter="\t")
        )
        self.assertGreater(len(rows), 10)
        for row in rows:
            path = NETWORKS / row["file"]
            for copy in {path, path.with_suffix(twins.get(path.suffix, path.suffix))}:
                with self.subTest(path=copy.name):
                    result = self.json(row["command"], copy, *row["arguments"].split())
                    self.assertEqual(result["status"], "optimal")
                    self.assertAlmostEqual(result["objective"] / float(row["value"]), 1, delta=1e-9)

    def test_five_dolphins_are_proved_best(self):
        words = ["spread", NETWORKS / "social/dolphins.mtx", "--probability=0.1", "--budget=5"]
        result = self.json(*words, "--time-limit=300")
        self.assertEqual((result["status"], result["method"]), ("optimal", "clusters"))
        self.assertAlmostEqual(result["objective"], 12.683443861844, delta=1e-9)
        self.write("none.json", '{"strategy": []}')
        words = ["reinforce", *words[1:3], "--reinforced=1", "--strategy=none.json"]
        words += ["--sources", ",".join(result["strategy"]), "--set=sampling.fallback=false"]
        self.assertAlmostEqual(self.json(*words)["objective"] + 5, result["objective"], delta=1e-9)

    def test_seeds_of_nethept_come_with_their_guarantee(self):
        result = self.json("spread", NETWORKS / "social/NetHEPT.txt", "--directed", "--budget=50")
        self.assertGreater(result["interval"][0] / result["bound"], 0.5822)

    def test_large_grids_get_the_best_known_gain_and_a_tight_bound(self):
        large = DATA / "data" / "large"
        rows = csv.DictReader((large / "expected.tsv").read_text().splitlines(), delimiter="\t")
        rows = [row for row in rows if "--probability 0.9" in row["arguments"]]
        self.assertEqual(len(rows), 10)
        supply = ["--sources=generators", "--weight=load", "--clamp-weights"]
        for row in rows[:: 5 if os.environ.get("ODDSMITH_SANITIZE") else 1]:
            with self.subTest(row=row):
                words = ["reinforce", large / row["file"], *row["arguments"].split(), *supply]
                result, best = self.json(*words), float(row["best_known"])
                self.assertLessEqual(result["gain_gap"], 0.01)
                self.assertAlmostEqual(result["gain"] / best, 1, delta=0.01)
                if "case500" in row["file"]:
                    self.assertEqual((result["status"], result["method"]), ("optimal", "edges"))

    def test_the_grid_tables_are_drawn(self):
        tables = sorted((DATA / "benchmarks" / "grid-tables").glob("*_lines.csv"))
        self.assertEqual(len(tables), 4)
        for lines in tables:
            words = ["reinforce", lines, "--from=v_id_1", "--to=v_id_2", "--id=v_id", "--budget=4"]
            words += ["--nodes", str(lines).replace("_lines", "_nodes"), "--report=map.html"]
            kind = "station" if "lucerne" in lines.name else "plant"
            words += [f"--sources=typ={kind}", "--probability=0.4", "--reinforced=0.875"]
            self.assertEqual(self.json(*words)["status"], "optimal")
            self.assertEqual(self.read("map.html").count('"edge chosen"'), 4)
