"""Whatever the library redefines has the solutions of MiniZinc's own definition."""

import json
import math
import re
from random import Random

from driver import BUILD, DECOMPOSED, OURS, ROOT, STOCK, Case, Diagram, call

VARIABLES = {
    "x": "array[1..4] of var 0..3",
    "y": "array[1..3] of var 1..3",
    "z": "array[-1..2] of var -1..2",
    "u": "array[1..3] of var 0..2",
    "p": "array[1..3] of var bool",
    "q": "array[1..2] of var bool",
    "s": "array[1..2] of var set of 1..3",
    "n": "var -1..4",
    "m": "var -2..2",
    "b": "var bool",
    "w": "var int",
}

# MiniZinc 2.10 writes the globals that call these in terms of others, which have propagators too.
REWRITTEN = {"gecode_decreasing_int", "gecode_global_cardinality_low_up_closed"}

CONSTRAINTS = r"""
table(y, [|1,2,3|3,3,1|0,1,1|]) /\ (b <-> table([n, m], [|1,2|3,0|])) /\ table(q, [|true,false|])
b <-> table([n, m, n], [|1,2,3|3,0,3|0,1,1|])
n > 3 \/ table(y, array2d(1..0, 1..3, []))
regular(y, 2, 3, [|1,2,0|2,0,1|], 1, {2})
regular(z, 2, -1..0, array2d(1..2, -1..0, [1,2,0,1]), 2, {1})
regular(y, "(1|2)* 3")
regular_nfa(y, 2, 3, [|{1,2},{},{1}|{},{2},{1,2}|], 1, {2})
regular_nfa(u, 2, 0..1, array2d(1..2, 0..1, [{1,2},{1},{},{2}]), 1, {2})
cost_regular(y, 2, 3, [|1,2,0|2,1,1|], 1, {2}, [|-1,2,9|0,3,1|], n)
all_different(z) /\ all_equal(y) /\ among(n, u, {0, 2})
alldifferent_except_0(z) /\ member(y, n)
count(z, m, n)
count_leq(x, 1, 2) /\ count_geq(y, 2, 1)
nvalue(n, z)
global_cardinality(x, [3, 1], [n, m])
global_cardinality(x, [1, 1], [n, m])
global_cardinality_closed(x, [3, 1], [n, m])
global_cardinality(x, [3, 1], [1, 0], [2, 9]) /\ global_cardinality(y, [1, 1], [0, 1], [2, 3])
global_cardinality([w, n], [1, 2], [1, 1]) /\ global_cardinality([w, m], [1, 2], [1, 1], [1, 1])
maximum_arg([n, m, 1], n) /\ minimum_arg([y[1], 2, y[2]], y[2])
n = arg_max(z) /\ m = arg_min(z)
increasing(x) /\ decreasing(y)
lex_less(y, u) /\ lex_lesseq([n, m], u)
lex_less(q, p) /\ lex_lesseq(p, [b, b, b])
value_precede(2, 0, z) /\ sort(y, u)
circuit(z) /\ circuit(y)
inverse(z, array1d(-1..2, [v - 1 | v in x]))
inverse(y, array1d(1..3, [v + 1 | v in u])) /\ inverse(array1d(0..0, [n]), array1d(2..2, [m]))
bin_packing_load(array1d(0..1, [n, m]), u, [1, 2, 2]) /\ bin_packing_capa([2, 3, 1], y, [1, 2, 2])
bin_packing(3, x, [1, 2, 2, 0])
cumulative(x, [2, 1, 2, 2], [4, 1, 2, 1], n)
cumulative(y, [2, 2, 2], [4, 1, 2], 4)
cumulative(x, [2, 1, 1, 1], [4, 4, 1, 2], 4)
cumulative(y, u, [2, 1, 2], n)
cumulative(y, [1, 2, 2], u, n)
cumulative(y, [2, 1, 2], [bool2int(v) | v in p], 1) /\ cumulative([n, n, m], [1, 2, 2], u, 2)
cumulative(z, array1d(-1..2, [2, 0, y[1], 1]), array1d(-1..2, [3 * b, 1, 2 * q[1], 1]), 2)
cumulative(y, [2, 2, 1], [1 + u[1] + 3 * u[2], 2, 5 * b], 7)
disjunctive(x[1..3], y) /\ disjunctive_strict([n, m], [0, 2])
diffn(u, y, [1, 2, y[1]], [2, 1, 1]) /\ diffn([n, 1], [m, 0], [0, 2], [2, 2])
disjoint(s[1], s[2]) /\ n = max(y) /\ m = min(y)
partition_set(s, 1..3)
value_precede(1, 3, s) /\ link_set_to_booleans(s[1], p)
int_set_channel(u, s)
int_set_channel(u, array1d(0..1, s))
inverse_set(array1d(-1..0, s), [{-1}, {0}, {}]) /\ int_set_channel(z, array1d(0..0, [-1..2]))
inverse_set(s, [{1}, {1, 2}, {}]) /\ range(array1d(-1..1, y), {-1, 1}, s[1])
range(u, s[1], s[2])
n = pow(m, 2) \/ n = pow(m, u[1])
(n = m \/ n + 2*m = 3 \/ n in {0, 3} /\ m < 0) /\ (b -> n != m /\ (q[1] \/ not q[2] \/ n + m != 2))
(b \/ n <= m \/ 2 * n + m <= 1 /\ (q[1] \/ q[2])) /\ (q[1] <-> (b \/ not q[2]))
max([0.5 * n, 1.0 * m, 0.25]) > [0.3, 1.2, 0.1][y[1]] + min([0.5 * n, 0.0, 1.0 * m])
""".strip().splitlines()


def model_of(constraint, include="globals.mzn"):
    names = [name for name in VARIABLES if re.search(rf"\b{name}\b", constraint)]
    return (
        f'include "{include}";\n'
        + "".join(f"{VARIABLES[name]}: {name};\n" for name in names)
        + f"constraint {constraint};\nsolve satisfy;\n"
    )


class Globals(Case):
    def test_each_has_the_solutions_of_its_decomposition(self):
        flat = ""
        for constraint in CONSTRAINTS:
            with self.subTest(constraint):
                model = self.write(model_of(constraint))
                peer = DECOMPOSED
                if "pow" in constraint or "0.5" in constraint:  # These have none.
                    model = self.write(model_of(constraint, "count.mzn"))
                    peer = STOCK
                expected = set(self.solutions(*peer, model))
                self.assertTrue(expected)
                found = self.solutions(*OURS, "--fzn", self.folder / "flat.fzn", model)
                self.assertEqual(set(found), expected)
                flat += (self.folder / "flat.fzn").read_text()
        declared = (ROOT / "share" / "minizinc" / "oddsmith_gecode.mzn").read_text()
        for name in re.findall(r"predicate (\w+)", declared):
            self.assertTrue(
                f"constraint {name}(" in flat or name in REWRITTEN, f"no case reaches {name}"
            )

    def test_diagrams_have_the_solutions_of_their_decompositions(self):
        for seed in range(2):
            exact, loose = Diagram(Random(seed), 3), Diagram(Random(seed), 3, deterministic=False)
            for name, arguments in [
                ("mdd", exact.arguments()),
                ("mdd_nondet", loose.arguments()),
                ("cost_mdd", [*exact.arguments(costs=True), "n + 4"]),
            ]:
                model = self.write(model_of(call(name, "y", *arguments), f"{name}.mzn"))
                expected = set(self.solutions(*STOCK, model))
                self.assertTrue(expected)
                self.assertCountEqual(self.solutions(*OURS, model), expected, name)

    def test_the_float_builtins_that_gecode_lacks_have_their_values(self):
        values = {
            f"{name}({argument})": getattr(math, name)(0.75 + offset)
            for names, argument, offset in [
                (["sinh", "cosh", "tanh", "asinh", "atanh"], "f", 0),
                (["acosh"], "f + 1.0", 1),
                (["tanh", "asinh", "atanh"], "f - 1.5", -1.5),
            ]
            for name in names
        }
        values |= {
            "pow(f - 1.0, 3.0)": -(0.25**3),
            "pow(f, 2.5)": 0.75**2.5,
            "pow(2.0, f)": 2**0.75,
        }
        model = self.write(f"""var 0.6..0.9: f; var 0..4: n; var bool: b;
            array[1..{len(values)}] of var -9.0..9.0: v;
            constraint v = [{", ".join(values)}];
            constraint f = 0.25 * n /\\ f + n != 3.5 /\\ (b <-> f + n != 3.75);
            output ["\\(b) \\(v)"];""")
        done = self.minizinc(*OURS, model)
        unequal, found = done.stdout.splitlines()[0].split(" ", 1)
        self.assertEqual(unequal, "false", done.stderr)
        for (term, value), ours in zip(values.items(), json.loads(found), strict=True):
            self.assertAlmostEqual(ours, value, 9, term)

    def test_each_file_replaces_a_standard_one(self):
        standard = re.search(r'"mznStdlibDir" *: "(.*)"', self.minizinc("--config-dirs").stdout)[1]
        files = list((BUILD / "share" / "minizinc" / "oddsmith").glob("fzn_*"))
        self.assertGreater(len(files), 30)
        for file in files:
            if file.stem == "fzn_decreasing_int":  # MiniZinc 2.10 reverses `increasing` instead.
                continue
            self.assertTrue((ROOT / standard / "std" / file.name).exists(), file.name)
