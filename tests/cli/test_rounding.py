"""Networks and policies in which rounding must not decide the result."""

from fractions import Fraction

from harness import Case

RING = "from,to,p,q\nplant,town,{0},{1}\nplant,hub,{0},{1}\nhub,town,1,1\n"
SUPPLY = ("--sources", "plant", "--targets", "town", "--probability", "p", "--reinforced", "q")


class Networks(Case):
    def ring(self, usual, raised, *words):
        return self.json("reinforce", self.write("ring.csv", RING.format(usual, raised)), *words)

    def assert_close(self, value, exact):
        self.assertAlmostEqual(value / float(exact), 1, places=11)

    def test_the_loss_has_all_its_digits(self):
        for usual, raised in [("0.9999", "0.999997"), ("0.99999999999", "0.9999999999998")]:
            result = self.ring(usual, raised, *SUPPLY, "--budget", "2")
            before, after = (1 - Fraction(usual)) ** 2, (1 - Fraction(raised)) ** 2
            self.assertEqual((result["status"], result["edge_rows"]), ("optimal", [1, 2]))
            self.assert_close(result["loss"], after)
            self.assert_close(result["gain"], before - after)
            self.assert_close(result["baseline"], 1 - before)

    def test_the_table_does_not_round_to_certainty(self):
        self.write("ring.csv", RING.format("0.9999", "0.999997"))
        table = self.call("reinforce", "ring.csv", *SUPPLY, "--budget", "2").stdout
        self.assertRegex(table, r"Objective +0\.999999999991\n")
        self.assertRegex(table, r"Baseline +0\.99999999\nGain +9\.991e-09\nLoss +9e-12\n")

    def test_a_value_near_the_whole_is_judged_on_the_loss(self):
        costs = {"0.99999999": 0, "0.99999999001": 1, "0.9999999997": 1, "0.99999999971": 2}
        for value, cost in costs.items():
            result = self.ring("0.9999", "0.999997", *SUPPLY, "--at-least", value)
            self.assertEqual((result["status"], result["cost"]), ("optimal", cost), value)
        result = self.ring("0.99999999999", "0.9999999999998", *SUPPLY, "--at-least", "1")
        self.assertEqual(result["status"], "infeasible")

    def test_the_baseline_leaves_forced_choices_out(self):
        words = (*SUPPLY, "--budget", "2", "--force", "plant-hub")
        exact = self.ring(0.5, 0.8, *words)
        self.assertEqual([round(exact[x], 12) for x in ("baseline", "gain")], [0.75, 0.21])
        sampled = self.ring(0.5, 0.8, *words, "--method", "sampling", "--seed", "1")
        low, high = sampled["gain_interval"]
        self.assertTrue(0.19 < low <= 0.21 <= high < 0.23, (low, high))
        self.assertAlmostEqual(sampled["loss"], 1 - sampled["value"])

    def test_a_budget_holds_to_its_last_digit(self):
        rows = [
            ("700000000.01", "300000000", "1000000000", 1),
            ("70000000000001", "30000000000000", "100000000000000", 1),
            ("0.7", "0.1", "0.8", 2),
        ]
        for first, second, budget, count in rows:
            self.write("star.csv", f"from,to,cost\nhub,a,{first}\nhub,b,{second}\n")
            words = ("reinforce", "star.csv", "--sources", "hub", "--probability", "0.5")
            words += ("--reinforced", "1", "--cost", "cost", "--budget", budget)
            for more in [(), ("--method", "sampling"), ("--force", "hub-a")]:
                result = self.json(*words, *more)
                self.assertEqual(len(result["strategy"]), count, (budget, more))
                self.assertLessEqual(result["cost"], float(budget))
            scored = self.json(*words, "--strategy", self.write("plan.txt", "hub a\nhub b\n"))
            self.assertEqual(scored["status"], "feasible" if count == 2 else "infeasible")

    def test_a_heavy_node_hides_no_light_one(self):
        self.write("lines.csv", "from,to,p,q\nplant,city,1,1\ncity,a,0.5,0.6\ncity,b,0.5,0.9\n")
        self.write("towns.csv", "id,size\nplant,0\ncity,1e18\na,1\nb,1\n")
        words = ("--nodes", "towns.csv", "--weight", "size", "--sources", "plant", "--budget", "1")
        result = self.json("reinforce", "lines.csv", *words, "--reinforced", "q")
        self.assertEqual((result["status"], result["strategy"]), ("optimal", [["city", "b"]]))
        self.assert_close(result["gain"], 0.4)

    def test_parallel_weights_may_add_up_to_one(self):
        self.write("links.csv", "source,target,p\nu,v,0.6\nu,v,0.3\nu,v,0.1\nv,u,1\n")
        words = ("links.csv", "--directed", "--model", "lt")
        self.assertEqual(self.json("spread", *words, "--budget", "1")["objective"], 2)
        self.write("seed.txt", "u\n")
        self.assertEqual(self.json("spread", *words, "--strategy", "seed.txt")["objective"], 2)

    def test_a_sampled_program_keeps_its_budget(self):
        self.write(
            "seeds.pl",
            "?::pick(a). ?::pick(b). 0.5::link(a, b). lit(X) :- pick(X).\n"
            "lit(Y) :- lit(X), link(X, Y). #maximize { lit(a) => 1. lit(b) => 1. }.\n"
            "{ pick(a) => 2000000001. pick(b) => 2000000000. } 4000000000.\n",
        )
        result = self.json("solve", "seeds.pl", "--method", "sampling")
        self.assertEqual(result["strategy"], ["pick(a)"])
        self.assertEqual(
            [(x["value"], x["met"]) for x in result["constraints"]], [(2000000001, True)]
        )


class Policies(Case):
    def stock(self, rare, threshold, objective="minimize(stock)"):
        text = (
            f"decide(stock, 1, range(0, 2)). observe(demand, 1, [1:1 - {rare}, 2:{rare}]).\n"
            f"chance(stock >= demand, {threshold}). {objective}.\n"
        )
        for method in ("auto", "gcc", "scenario"):
            yield self.json("policy", self.write("stock.pl", text), "--method", method)

    def test_a_threshold_near_one_is_judged_on_its_complement(self):
        rows = [
            ("2e-10", 1, 2),
            ("1e-30", 1, 2),
            ("2e-10", 0.9999999999, 2),
            ("2e-10", 0.9999999998, 1),
        ]
        for rare, threshold, stock in rows:
            for result in self.stock(rare, threshold):
                self.assertEqual((result["status"], result["objective"]), ("optimal", stock))

    def test_a_constant_hides_no_policy(self):
        for result in self.stock("0.5", 0.5, "maximize(1.0e17 + stock)"):
            self.assertEqual((result["status"], result["policy"][0]["value"]), ("optimal", 2))
