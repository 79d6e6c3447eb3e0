"""The parts of ProbLog that reach beyond one program's clauses, and what other languages bring."""

import itertools
import math

from harness import Case


class Language(Case):
    def infer(self, text, *words):
        return self.json("infer", self.write("m.pl", text), *words)["queries"]

    def test_a_subquery_has_worlds_and_evidence_of_its_own(self):
        text = """0.5::a. 0.5::b. c :- a. c :- b. evidence(a).
            p(P, Q) :- subquery(c, P), subquery(b, Q, [c, \\+a]). query(p(_, _))."""
        self.assertEqual(self.infer(text), {"p(0.75,1.0)": 1})
        looping = self.write("m.pl", "p :- subquery(p, _). query(p).")
        self.assertIn("asks for itself", self.call("infer", looping, status=1).stderr)

    def test_directives_assert_and_retract(self):
        text = """:- use_module(library(assert)). n(1). n(2). 0.25::p(X) :- n(X).
            :- assertz(n(3)). :- retract(n(1)). query(p(_))."""
        self.assertEqual(self.infer(text), {"p(2)": 0.25, "p(3)": 0.25})

    def test_a_script_finds_its_own_libraries(self):
        (self.folder / "mine").mkdir()
        self.write("mine/dice.pl", "0.125::eight.")
        text = "#!/usr/bin/env problog\n:- use_module(library(dice)).\nquery(eight)."
        self.assertEqual(self.infer(text, "-L", "mine"), {"eight": 0.125})
        self.assertRegex(self.call("infer", "m.pl", status=1).stderr, "m.pl:2:.*--library-path")

    def test_other_languages_get_a_translation(self):
        for text, status, advice in [
            ("0.5::a. 0.5::b.\n:- a, b.", 1, "2:1: .*evidence\\(broken, false\\)"),
            ("late:0.5.\nquery(late).", 1, "1:1: .*write 0.5::late"),
            ("0.5::x. y :- x.\ndo(x). query(y).", 0, "2:1: warning: .*to intervene"),
            ("0.5::a.\n:- query(a).", 1, "2:1: .*write it as a fact"),
            ("normal(0, 1)::a. query(a).", 1, "1:1: .*distributions such as normal"),
            ("0.5::a. q :- possible(a). query(q).", 1, "1:14: .*possible is not supported"),
        ]:
            self.assertRegex(
                self.call("infer", self.write("m.pl", text), status=status).stderr, advice
            )

    def test_what_would_be_passed_over_is_named(self):
        for text, status, message in [
            ("0.1::utility(d, 3).", 1, "a utility takes no label"),
            ("utility(d, 3) :- s(ann).", 0, "warning: this body is uncertain"),
            ("evidence(s(anne), false).", 0, "warning: s.anne. can never hold"),
            ("evidence(s(ann), true, 1).", 0, "warning: .*did you mean evidence/2"),
        ]:
            path = self.write("m.pl", f"?::d. 0.5::s(ann). utility(s(ann), 1).\n{text}")
            self.assertRegex(self.call("dt", path, status=status).stderr, f"m.pl:2:1: .*{message}")
        path = self.write("m.pl", "?::d(1). utility(d(X), 1) :- d(X).")
        self.assertEqual(self.call("dt", path).stderr, "")

    def test_a_variable_may_have_thousands_of_values(self):
        count = 3000
        text = "; ".join(f"1/{count}::x({i})" for i in range(count))
        text += ".\n0.5::seen :- x(I), I mod 3 =:= 0. evidence(seen). query(x(3)). query(x(4))."
        found = self.infer(text)
        self.assertAlmostEqual(found["x(3)"], 0.001, 14)
        self.assertEqual(found["x(4)"], 0)

    def test_rare_evidence_is_sampled_exactly(self):
        causes = {"a": 1e-9, "b": 3e-9, "c": 0.5}
        text = "".join(f"{p}::{name}. query({name}).\n" for name, p in causes.items())
        for cycle in ("", "x :- y, c. y :- x."):
            model = self.write(
                "m.pl", text + "x :- a. y :- b, c. e :- x. e :- y. evidence(e)." + cycle
            )
            drawn = self.json("sample", model, "-N", "4000", "--seed", "0")["samples"]
            shares = {("a",): 0.2, ("a", "c"): 0.2, ("b", "c"): 0.6}
            counts = {
                key: len(list(run)) for key, run in itertools.groupby(sorted(map(tuple, drawn)))
            }
            self.assertEqual(counts.keys(), shares.keys())
            for world, share in shares.items():
                self.assertAlmostEqual(
                    counts[world], 4000 * share, delta=4 * math.sqrt(4000 * share)
                )

    def test_a_directive_never_reads_past_its_own_changes(self):
        start = ":- use_module(library(assert)). n(0). m(0). query(m(_)). "
        start += "bump :- retract(n(X)), Y is X+1, assertz(n(Y)).\n"
        for directive in [
            "assertz(n(1)), n(X), X > 0, assertz(m(X))",
            "forall(between(1, 2, _), assertz((0.5::m(1))))",
            "forall(between(1, 3, _), (retract(n(X)), Y is X + 1, assertz(n(Y))))",
        ]:
            done = self.call("infer", self.write("m.pl", f"{start}:- {directive}."), status=1)
            self.assertIn("split it", done.stderr)
        text = start + ":- bump, bump. :- forall((n(X), between(1, X, I)), assertz(m(I)))."
        self.assertEqual(self.infer(text), {"m(0)": 1, "m(1)": 1, "m(2)": 1})

    def test_a_private_predicate_is_not_mixed_up(self):
        self.write("mine.pl", ":- module(mine, [f/1]). f(X) :- h(X). 0.25::h(1).")
        self.assertEqual(self.infer(":- [mine]. 0.5::f(2). query(f(1))."), {"f(1)": 0.25})
        clash = self.write("m.pl", ":- [mine]. h(1). query(f(1)).")
        self.assertIn("also defines h/1", self.call("infer", clash, status=1).stderr)
