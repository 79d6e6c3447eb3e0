import csv
import io
import itertools
import random
import subprocess
from collections import Counter

from harness import PROGRAM, Case


class Mdd(Case):
    def build(self, name, rows, *flags):
        if not isinstance(rows, str | bytes):
            text = io.StringIO()
            csv.writer(text).writerows(rows)
            rows = text.getvalue()
        table = self.write(f"{name}.csv", rows)
        self.call("mdd", "build", "--table", table, "-o", f"{name}.mdd", *flags)
        return f"{name}.mdd"

    def rows(self, *words):
        return [tuple(row) for row in csv.reader(io.StringIO(self.call("mdd", *words).stdout))]

    def refusal(self, *words, status=1):
        return self.call("mdd", *words, status=status).stderr

    def test_info_counts_the_root_and_the_terminal(self):
        info = self.json("mdd", "info", self.build("a", "a,a\na,b\nc,a\nc,b\nc,c\n"))
        self.assertEqual((info["nodes"], info["arcs"], info["tuples"]), (4, 7, "5"))

    def test_operations_on_words_and_integers_agree_with_sets(self):
        pools = [
            ["-3", "0", "2", "10"],
            ["2", "10", "007", "ü x"],
            ["a,b", 'q"', "9999999999", "2"],
        ]
        for seed in range(4):
            dice = random.Random(seed)
            a, b = (
                {tuple(map(dice.choice, columns)) for _ in range(30)}
                for columns in (dice.choices(pools, k=3), dice.choices(pools, k=3))
            )
            files = self.build("a", a, "--no-header"), self.build("b", b, "--no-header")
            every = set(itertools.product(*map(set, zip(*a | b, strict=True))))
            expected = {"union": a | b, "intersection": a & b, "difference": a - b, "xor": a ^ b}
            expected |= {"nand": every - (a & b), "nor": every - a - b}
            expected |= {"equivalence": every - (a ^ b), "implication": every - (a - b)}
            for operation, tuples in expected.items():
                self.call("mdd", "apply", operation, *files, "-o", "c.mdd")
                self.assertCountEqual(self.rows("list", "c.mdd"), tuples)
                info = self.json("mdd", "apply", operation, *files, "--width", "2", "-o", "c.mdd")
                self.assertLessEqual(info["width"], 2)
                self.assertLessEqual(tuples, set(self.rows("list", "c.mdd")))

    def test_negation_gives_a_count_of_any_size(self):
        self.call("mdd", "negate", self.build("a", [[0] * 200, [1] * 200]), "-o", "b.mdd")
        self.assertEqual(self.json("mdd", "info", "b.mdd")["tuples"], str(2**200 - 2))
        self.assertEqual(len(self.rows("list", "b.mdd", "-n", "7")), 7)
        self.refusal("list", "b.mdd", "-o", "all.csv", "--time-limit", "0.05", status=3)
        self.assertFalse((self.folder / "all.csv").exists())

    def test_tables_as_spreadsheets_save_them(self):
        clean = "size,colour\n1,red\n2,grün\n"
        for text in (
            clean,
            "\ufeff" + clean.replace(",", ";").replace("\n", "\r\n"),
            clean.replace(",", "\t").encode("utf-16"),
            clean.replace("\n", ",,\n\n").encode("cp1252"),
            '"size","colour"\n"1", red \n2,grün',
        ):
            rows = self.rows("list", self.build("a", text), "--header")
            self.assertEqual(rows, [("size", "colour"), ("1", "red"), ("2", "grün")])

    def test_formatted_whole_numbers_are_integers_but_codes_stay_text(self):
        diagram = self.build("a", "12.0;007;1,5\n1.2E+03;2E1;2,0\n12;7;2\n")
        expected = [[12, "7", "2"], [12, "007", "1,5"], [1200, "2E1", "2"]]
        self.assertEqual(self.json("mdd", "list", diagram)["rows"], expected)
        self.assertIn("column 2 is read as words", self.call("mdd", "info", "a.csv").stderr)

    def test_a_header_above_words_needs_saying(self):
        text = "who,what\nann,tea\nann,jam\n"
        self.assertEqual(len(self.rows("list", self.build("a", text))), 3)
        self.assertIn("--header", self.call("mdd", "info", "a.csv").stderr)
        self.assertEqual(len(self.rows("list", self.build("a", text, "--header"))), 2)
        self.assertEqual(len(self.rows("list", self.build("a", "a,b\n1,2\n", "--no-header"))), 2)

    def test_no_input_is_replaced(self):
        diagram = self.build("a", "1,2\n3,4\n")
        self.write("plain", "1,2\n")
        self.write("w", "1,1\n2,1\n")
        for words in (
            ("build", "--table", "a.csv", "-o", "./a.csv"),
            ("apply", "union", diagram, "plain", "-o", "plain"),
            ("apply", "difference", diagram, "plain", "-o", diagram),
            ("list", diagram, "-o", diagram),
            ("sample", diagram, "--weights", "w", "-o", "w"),
        ):
            self.assertIn("would replace an input", self.refusal(*words, status=2))
        for name in ("out.csv", "OUT.TSV", "out.csv.gz"):
            self.assertIn("mdd list", self.refusal("negate", diagram, "-o", name, status=2))
        self.assertEqual(self.rows("list", diagram), [("1", "2"), ("3", "4")])

    def test_the_content_tells_a_table_from_a_diagram(self):
        whole = (self.folder / self.build("a", "1,2\n")).read_bytes()
        for content in (whole, b"1,2\n"):
            for name in ("b.txt", "b.csv", "b"):
                self.assertEqual(self.rows("list", self.write(name, content)), [("1", "2")])
            piped = subprocess.check_output([PROGRAM, "mdd", "list", "-"], input=content)
            self.assertEqual(piped, b"1,2\n")

    def test_each_doubtful_reading_gets_a_warning(self):
        for text, warning in (
            ("soup,fish,n/a\nsoup,pie,30\n", "'soup' recurs in its column; if it is a tuple"),
            ("x,2\n1,3\n2,3\n", "'2' is a number; if it is a tuple, pass --no-header"),
            ("size,colour\nS,red\nM,blue\n", "pass --header"),
            ("size,colour\n", "pass --header"),
            ("# made today\n1\n4,5,6\n6,7,8\n", "t.csv:2:1: warning: '1' is skipped as a title"),
            ("price\n1,5\n2,5\n", "decimal commas"),
            ("1 2 3\n4 5 6\n", "spaces do not separate"),
        ):
            self.assertIn(warning, self.call("mdd", "info", self.write("t.csv", text)).stderr)
        for text in ("# made today\na,b\n1,2\n", "1,2\n3,4\n", "a,b\na,c\n", '"a b"\n"a b"\n'):
            self.assertEqual(self.call("mdd", "info", self.write("t.csv", text)).stderr, "")

    def test_the_names_of_the_other_operand_are_a_header(self):
        diagram = self.build("a", "dish,euros\nsoup,3\n")
        none = self.write("none.csv", "Dish,Euros\n")
        for operands in ((diagram, none), (none, diagram), (none, "a.csv")):
            self.assertEqual(
                self.call("mdd", "apply", "union", *operands, "-o", "c.mdd").stderr, ""
            )
            self.assertEqual(self.rows("list", "c.mdd"), [("soup", "3")])
        self.write(none, "euros,dish\n")
        self.assertIn("orders", self.refusal("apply", "union", diagram, none, "-o", "c.mdd"))

    def test_missing_weights_are_named(self):
        diagram = self.build("a", "dish,euros\nsoup,3\npie,4\n")
        for flag, text, cause in (
            ("--weights", "soup,1\n", "column 2 ('euros')"),
            ("--weights", "soup,1\n4,1\n", "each has a value without"),
            ("--weights", "soup\n3,1\n4,1\n", "skipped as a title"),
            ("--weights", "soup,n/a\n3,1\n", "skipped as a header"),
            ("--markov", "soup,pie,1\n", "column 2 ('euros')"),
            ("--markov", "soup,4,1\n", "each has a step without"),
        ):
            self.assertIn(cause, self.refusal("sample", diagram, flag, self.write("w.csv", text)))

    def test_flags_without_a_meaning_are_refused_and_not_offered(self):
        for command, flag in (
            (("mdd", "info", "examples/mdd/menus.csv"), "--budget"),
            (("mdd", "list", "examples/mdd/menus.csv"), "--seed"),
            (("mdd", "sample", "examples/mdd/menus.csv"), "--method"),
            (("generate", "messages"), "--method"),
            (("policy", "examples/two-stage.pl"), "--budget"),
        ):
            self.assertIn(f"no {flag}", self.call(*command, flag, "3", status=2).stderr)
            self.assertNotIn(flag, self.call(*command, "--help").stdout)

    def test_bad_tables_are_refused_with_their_line(self):
        self.write("kept.mdd", "earlier")
        for text, cause in (
            ("1,2,3\n4,5,6\n7,8\n", "t.csv:3:1: error: this row has 2 values"),
            ("1,2,3\n4,,6\n", "t.csv:2:1: error: column 2 is empty"),
            ("red,,\nblue,S,6\ngreen,M,8\n", "t.csv:1:1: error: this row has 1 value,"),
            ("", "no rows"),
        ):
            table = self.write("t.csv", text)
            self.assertIn(cause, self.refusal("build", "--table", table, "-o", "kept.mdd"))
        self.assertEqual(self.read("kept.mdd"), "earlier")
        self.assertIn("-o FILE", self.refusal("build", "--table", "t.csv", status=2))

    def test_mismatched_columns_are_refused(self):
        first = self.build("a", "x,y\n1,2\n")
        for text, cause in (("1,2,3\n", "2 and 3 columns"), ("y,x\n1,2\n", "different orders")):
            second = self.build("b", text)
            self.assertIn(cause, self.refusal("apply", "union", first, second, "-o", "c.mdd"))

    def test_a_spoilt_file_is_refused_with_the_cause(self):
        whole = (self.folder / self.build("a", "1,2\n3,4\n")).read_bytes()
        for content, cause in (
            (whole[:-1], "cut short"),
            (whole[:-1] + b"\x07", "checksum"),
            (whole[:8] + b"\x02" + whole[9:], "version 2"),
            (b"1,2\n3,4\n", "not a diagram"),
        ):
            self.assertIn(cause, self.refusal("info", self.write("b.mdd", content)))
        self.assertEqual(self.json("mdd", "info", "no.mdd", status=1)["error"]["file"], "no.mdd")

    def test_samples_follow_their_weights(self):
        diagram = self.build("a", "a,a\na,b\nb,b\nb,c\n")
        self.write("w.csv", "value;weight\na;0,25\nb;0,75\n")
        self.write("m.csv", ",a,0.6\n,b,0.4\na,a,0.9\na,b,0.1\nb,a,0.1\nb,b,0.9\n")
        for flags, weights in (
            ((), {"aa": 1, "ab": 1, "bb": 1, "bc": 1}),
            (("--weights", "w.csv"), {"aa": 1, "ab": 3, "bb": 9}),
            (("--markov", "m.csv"), {"aa": 54, "ab": 6, "bb": 36}),
        ):
            seen = Counter(map("".join, self.rows("sample", diagram, "-n", "20000", *flags)))
            self.assertEqual(set(seen), set(weights))
            for word, weight in weights.items():
                self.assertAlmostEqual(
                    seen[word] / 20000, weight / sum(weights.values()), delta=0.02
                )
        self.write("w.csv", "a,1\nb,-1\n")
        self.assertIn("w.csv:2", self.refusal("sample", diagram, "--weights", "w.csv"))

    def test_distinct_samples_run_out_and_seeds_repeat(self):
        diagram = self.build("a", itertools.product(range(5), repeat=3))
        drawn = self.rows("sample", diagram, "-n", "200", "--distinct", "--seed", "4")
        self.assertCountEqual(drawn, self.rows("list", diagram))
        self.assertEqual(
            drawn, self.rows("sample", diagram, "-n", "125", "--distinct", "--seed", "4")
        )
        self.assertNotEqual(drawn, self.rows("sample", diagram, "-n", "125", "--distinct"))
        self.call("mdd", "apply", "difference", diagram, diagram, "-o", "none.mdd")
        self.assertIn("no tuples", self.refusal("sample", "none.mdd"))

    def test_a_long_label_comes_in_pieces_that_graphviz_reads(self):
        dot = self.call("mdd", "dot", self.build("a", [["é" * 9000, 1], ["b", 2]])).stdout
        self.assertIn("é" * 9000, dot.replace('" + "', ""))
        self.assertLess(max(len(piece.encode()) for piece in dot.split('"')), 16384)

    def test_words_stay_text(self):
        diagram = self.build("a", [['say "\\N" & go', 1], ["=1+1", 2]])
        self.assertIn(r'[label="say \"\\N\" &amp; go"]', self.call("mdd", "dot", diagram).stdout)
        self.assertEqual(self.rows("list", diagram)[0], ("'=1+1", "2"))
        self.assertEqual(self.json("mdd", "list", diagram)["rows"][0], ["=1+1", 2])
