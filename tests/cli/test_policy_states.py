"""Multi-stage problems with too many histories to list, or too many values to try."""

import itertools
import random

from harness import Case

NOISE = "observe(noise(I), {}, [0:0.5, 1:0.5]) :- between(1, 70, I).\n"


def inventory(rng):
    demands = [sorted(rng.sample(range(6), 2)) for _ in range(3)]
    text = "".join(
        f"decide(x({t}), {t}, range(0, 5)). observe(d({t}), {t}, [{low}:0.25, {high}:0.75]).\n"
        for t, (low, high) in enumerate(demands, 1)
    )
    stocks = ["+".join(f"x({s})-d({s})" for s in range(1, t + 1)) for t in (1, 2, 3)]
    costs = [f"3*(x({t}) > 0) + max({s}, 0) + 2*max(-({s}), 0)" for t, s in enumerate(stocks, 1)]
    return text + f"minimize({' + '.join(costs)}).\n", stocks[-1], demands


def played(states, demands):
    """The expected cost, and the chance that no demand is left over."""
    total = met = 0
    for seen in itertools.product(*demands):
        values, at = {f"d({t})": value for t, value in enumerate(seen, 1)}, 0
        while at is not None:
            state = states[at]
            value = values.setdefault(state["variable"], state.get("value", 0))
            at = state["next"] if "value" in state else state["next"][str(value)]
        chance, stock, cost = 1, 0, 0
        for t, (low, _) in enumerate(demands, 1):
            chance *= 0.25 if values[f"d({t})"] == low else 0.75
            stock += values[f"x({t})"] - values[f"d({t})"]
            cost += 3 * (values[f"x({t})"] > 0) + max(stock, 0) + 2 * max(-stock, 0)
        total, met = total + chance * cost, met + chance * (stock >= 0)
    return total, met


class ByState(Case):
    def test_observations_that_do_not_matter_change_nothing(self):
        for seed in range(24):
            text, stock, demands = inventory(random.Random(seed))
            text += f"chance({stock} >= 0, 0.9).\n" * (seed % 2)
            listed = self.json("policy", self.write("m.pl", text), "--method=scenario")
            noise = NOISE.format(3 if seed % 2 else seed // 2 % 3)
            found = self.json("policy", self.write("m.pl", text + noise))
            self.assertEqual(found["status"], "optimal")
            self.assertAlmostEqual(found["objective"], listed["objective"], 12)
            cost, met = played(found["states"], demands)
            self.assertAlmostEqual(cost, found["objective"], 12)
            self.assertEqual([met] * (seed % 2), found["chances"])

    def test_what_needs_the_histories_says_that_they_are_too_many(self):
        path = self.write("m.pl", inventory(random.Random(0))[0] + NOISE.format(1))
        for flag in ("--all", "--method=gcc", "--method=mip", "--export=lp", "--propagate"):
            self.assertRegex(
                self.call("policy", path, flag, status=1).stderr, "m.pl:5:1: .*past the limit"
            )


class WideDomains(Case):
    def test_a_linear_problem_is_proved_by_its_relaxation(self):
        text = """decide(a, 1, range(0, 9000)). decide(b, 1, range(0, 9000)).
            observe(d, 1, [2000:0.25, 7000:0.75]). decide(sold, 2, range(0, 9000)).
            require(sold =< d). require(sold =< a + b). require(a =< 3001).
            maximize(8*sold - 3*a - 5*b)."""
        found = self.json("policy", self.write("m.pl", text))
        self.assertEqual((found["status"], found["method"]), ("optimal", "mip"))
        self.assertEqual(found["objective"], 8 * (500 + 5250) - 3 * 3001 - 5 * 3999)
