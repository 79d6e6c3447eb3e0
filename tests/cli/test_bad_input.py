import json

from harness import Case


class BadInput(Case):
    def expect(self, words, place, kind, cause):
        done = self.call(*words, "--json", status=1)
        error = json.loads(done.stdout)["error"]
        self.assertEqual(f"{error['file']}:{error['line']}:{error['column']}", place)
        self.assertEqual(error["kind"], kind)
        self.assertIn(cause, error["message"])
        self.assertIn(f"{place}: error: {error['message']}", done.stderr)

    def test_each_fault_has_a_place_and_a_cause(self):
        for text, place, kind, cause in [
            ("?::d.\nq :- d,, d.\nquery(q).", "2:8", "ParseError", "expected"),
            ("?::d.\n1.3::q :- d.\nquery(q).", "2:1", "InvalidValue", "1.3"),
            ("?::d. line(a).\nq :- d, lime(a).\nquery(q).", "2:9", "UnknownClause", "line/1"),
            ("?::d. 0.5::q :- d.", "1:1", "NothingToOptimise", "#maximize"),
            ("0.5::q. query(q).", "1:1", "NothingToOptimise", "no decisions"),
            ("", "1:1", "NothingToOptimise", "nothing to optimise"),
            (b"\x1f\x8b\x08\x00\x00\x00", "1:1", "FileError", "not a text file"),
        ]:
            with self.subTest(text):
                self.expect(["solve", self.write("m.pl", text)], f"m.pl:{place}", kind, cause)

    def test_a_missing_file_or_a_folder(self):
        self.expect(["solve", "no.pl"], "no.pl:1:1", "FileError", "No such file")
        self.expect(["solve", "examples"], "examples:1:1", "FileError", "directory")

    def test_a_wrong_strategy(self):
        words = ["evaluate", "examples/picnic.pl", "--strategy", "plan"]
        self.write("plan", "tent\n  tant\n")
        self.expect(words, "plan:2:3", "UnknownDecision", "tant")
        self.write("plan", '{"strategy":\n ["tent", "soaked"]}')
        self.expect(words, "plan:2:11", "UnknownDecision", "soaked")
        self.write("plan", '{"strategy": ["tent"')
        self.expect(words, "plan:1:21", "ParseError", "not valid JSON")
        self.write("plan", '{"error": {}}')
        self.expect(words, "plan:1:1", "ParseError", "strategy")

    def test_infer_does_not_decide(self):
        model = self.write("m.pl", "0.5::c.\n?::d.\nq :- c, d. query(q).")
        self.expect(["infer", model], "m.pl:2:1", "UndecidedDecision", "use dt or solve")

    def test_bad_usage_has_status_2(self):
        for flags in [
            "--budget -1",
            "--budget 1.5",
            "--time-limit soon",
            "--time-limit nan",
            "--memory-limit 3",
            "--memory-limit 3X",
            "--method guess",
            "--set nothing=1",
            "--set fronts.beam=1.5",
            "--set vector",
            "--what",
            "another.pl",
        ]:
            with self.subTest(flags):
                result = self.json("solve", "examples/grid.pl", *flags.split(), status=2)
                self.assertEqual(result["error"]["kind"], "UsageError")
        self.call(status=2)
        self.call("slove", "examples/grid.pl", status=2)
        self.call("evaluate", "examples/grid.pl", status=2)

    def test_likely_slips_get_a_warning(self):
        valid = "0.5::a. p(ann). ?::m(X) :- p(X). utility(m(ann), 1). query(a).\n"
        self.assertEqual(self.call("solve", "-", stdin=valid).stderr, "")
        for slip, hint in [
            ("querry(a).", "did you mean query?"),
            ("utilty(a, -5).", "did you mean utility?"),
            ("evidense(a).", "did you mean evidence?"),
            ("0.3:a :- p(ann).", "write `::`"),
            ("{ m(anne) => 1. } 0.", "m(anne) is no decision"),
        ]:
            warning = self.call("solve", "-", stdin=valid + slip).stderr
            self.assertRegex(warning, r"^<stdin>:\d+:\d+: warning")
            self.assertIn(hint, warning)

    def test_quiet_hides_warnings(self):
        text = "0.5::a. 0.5::unused. query(a)."
        self.assertIn("<stdin>:1:9: warning", self.call("infer", "-", stdin=text).stderr)
        self.assertEqual(self.call("infer", "-", "--quiet", stdin=text).stderr, "")
