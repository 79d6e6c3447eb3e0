"""Files that version 1 of each format was written to. They are never written again."""

from harness import ROOT, Case

SAVED = ROOT / "tests" / "cli" / "saved"


class SavedFiles(Case):
    def test_plans_are_scored(self):
        for ending in ("csv", "json"):
            words = [SAVED / "lines.csv", "--strategy", SAVED / f"edges-1.{ending}"]
            edges = self.json("reinforce", *words, "--sources=weir", "--reinforced=0.75")
            self.assertEqual((edges["edge_rows"], edges["objective"]), ([2, 3], 0.875 * 1.75))
            seeds = self.json("spread", *words[:2], SAVED / f"seeds-1.{ending}")
            self.assertEqual((seeds["strategy"], seeds["objective"]), (["M\u00fchle"], 2.125))

    def test_a_diagram_opens_and_its_accents_match_those_of_a_table(self):
        stored = SAVED / "dishes-1.mdd"
        self.assertIn("cre\u0302pe".encode(), stored.read_bytes())
        rows = self.call("mdd", "list", stored, "--header").stdout.split()
        self.assertEqual(
            rows, ["dish,guests", "crumble,4", "cr\u00eape,2", "cr\u00eape,4", "soup,6"]
        )
        table = self.write("wanted.csv", "dish,guests\ncr\u00eape,4\nsoup,2\n")
        self.call("mdd", "apply", "intersection", stored, table, "--output=both.mdd")
        self.assertEqual(
            self.call("mdd", "list", "both.mdd", "--no-header").stdout, "cr\u00eape,4\n"
        )

    def test_a_configuration_is_followed(self):
        result = self.json("solve", "examples/grid.pl", "--config", SAVED / "tuned-1.toml")
        self.assertEqual((result["method"], result["stats"]["diagram"]), ("scmd-full", "network"))
        self.assertAlmostEqual(result["objective"], 454.3370754)
