import numpy as np
import oddsmith

from support import Case


class Inference(Case):
    def test_a_network_takes_evidence_by_name(self):
        rows = (
            "probability (a) { table 0.2, 0.8; } probability (b | a) { (y) 1, 0; (n) 0.25, 0.75; }"
        )
        path = self.folder / "m.bif"
        path.write_text(
            "".join(f"variable {v} {{ type discrete [2] {{y, n}}; }}" for v in "ab") + rows
        )
        found = oddsmith.infer(path, evidence={"b": "y"}, query="a")
        self.assertEqual(found.keys(), {"a=y", "a=n"})
        self.assertAlmostEqual(found["a=y"], 0.5)
        self.assertAlmostEqual(found.evidence_probability, 0.4)
        self.assertEqual(oddsmith.sample(path, n=3, evidence={"b": "n"}), [["a=n", "b=n"]] * 3)

    def test_each_call_draws_anew_unless_it_has_a_seed(self):
        def draw(**more):
            return oddsmith.sample(text="0.5::a. query(a).", n=200, **more)

        self.assertNotEqual(draw(), draw())
        self.assertEqual(draw(seed=0), draw(seed=0))

    def test_learning_takes_dicts_with_gaps(self):
        seen = [{"a": True}, {"a": False, "b": None}, {"b": False}, {"b": False}]
        found = oddsmith.lfi(text="t(_)::a. b :- a.", examples=seen)
        self.assertAlmostEqual(found.parameters["a"], 0.25)
        self.assertAlmostEqual(oddsmith.infer(text=found.model + "query(b).")["b"], 0.25)

    def test_proofs_come_likeliest_first(self):
        found = oddsmith.explain(text="0.25::a. 0.5::b. c :- a. c :- b. query(c).")["c"]
        self.assertEqual(found.proofs, [(["b"], 0.5), (["\\+b", "a"], 0.125)])

    def test_functions_are_predicates(self):
        functions = {
            "risk": lambda name, load: len(name) * load / 100,
            "parts": lambda: iter(["it's", "Pump 2"]),
        }
        text = "P::fails(X) :- parts(X), risk(X, 5, P). any :- fails(_). query(any)."
        text += "?::d. utility(any, 1)."
        self.assertAlmostEqual(oddsmith.infer(text=text, functions=functions)["any"], 1 - 0.8 * 0.7)
        program = oddsmith.Program(text=text, functions=functions)
        self.assertAlmostEqual(program.solve().objective, 1 - 0.8 * 0.7)

    def test_ranges_arrays_and_open_lists_cross_over(self):
        functions = {"upto": lambda n: range(n), "twice": lambda x: np.array(x) * 2}
        functions["same"] = lambda x: x
        text = "p(M, T) :- upto(2, L), twice(L, M), same(['|', [a|b]], T). query(p(_, _))."
        [atom] = oddsmith.infer(text=text, functions=functions)
        self.assertEqual(atom.replace(" ", ""), "p([0,2],['|',[a|b]])")

    def test_what_a_function_raises_reaches_the_caller(self):
        with self.assertRaises(ZeroDivisionError):
            oddsmith.infer(text="p :- f(0, _). query(p).", functions={"f": lambda x: 1 / x})

    def test_the_likeliest_world_need_not_have_the_likeliest_queries(self):
        text = "0.4::a; 0.3::b; 0.3::c. late :- b. late :- c. query(late)."
        self.assertFalse(oddsmith.mpe(text=text).assignment["late"])
        found = oddsmith.map(text=text)
        self.assertEqual(found.assignment, {"late": True})
        self.assertAlmostEqual(10**found.log10_probability, 0.6)

    def test_an_influence_diagram_has_a_policy(self):
        free = oddsmith.solve("examples/harvest.bifxml")
        safe = oddsmith.solve("examples/harvest.bifxml", require={"crop=sound": 0.95})
        self.assertAlmostEqual(free.objective, 0.56 * 100 + 0.06 * 10 + 0.38 * 70)
        self.assertEqual([rule["value"] for rule in free.policy], ["wait", "pick"])
        self.assertEqual([rule["value"] for rule in safe.policy], ["pick", "pick"])
        self.assertIn("if forecast", free.to_html())

    def test_a_term_comes_back_from_a_function_as_itself(self):
        text = "p :- same(g(1, a), X), X = g(1, a). query(p)."
        self.assertEqual(oddsmith.infer(text=text, functions={"same": lambda x: x}), {"p": 1})
