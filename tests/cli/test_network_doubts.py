"""What could be read in two ways gives its right result, or an error with the flag for it."""

from harness import Case

PATH = "from,to,p\nu,v,0.5\nv,w,0.5\n"


class Doubts(Case):
    def run_on(self, content, *words, command="spread", status=0):
        return self.json(command, self.write("net", content), *words, status=status)

    def value(self, content, *words, **more):
        return self.run_on(content, *words, **more)["objective"]

    def reach(self, content, seed, *words):
        return self.value(content, "--budget=1", "--force", seed, *words)

    def assert_asks(self, content, flag, *words, line=None, **more):
        with self.subTest(content=content, words=words):
            error = self.run_on(content, "--budget=1", *words, status=1, **more)["error"]
            self.assertIn(flag, error["message"])
            if line is not None:
                self.assertEqual(error["line"], line)

    def nodes(self, content):
        return "--nodes=" + self.write("nodes", content)


class Repeats(Doubts):
    def test_rows_that_differ_in_an_attribute_are_different_edges(self):
        circuits = "from,to,ckt,p\nu,v,A,0.5\nu,v,B,0.5\nv,w,A,0.5\nv,w,B,0.5\n"
        self.assertEqual(self.reach(circuits, "u"), 1 + 0.75 + 0.75**2)
        self.assertEqual(self.reach(circuits, "u", "--directed"), 1 + 0.75 + 0.75**2)
        each_way = circuits + "v,u,A,0.5\nv,u,B,0.5\nw,v,A,0.5\nw,v,B,0.5\n"
        self.assertEqual(self.reach(each_way, "u"), 1 + 0.75 + 0.75**2)

    def test_every_edge_once_each_way_is_one_edge(self):
        self.assertEqual(self.reach("id,from,to,p\n1,u,v,.5\n2,v,u,.5\n", "u"), 1.5)

    def test_other_repeats_are_a_question(self):
        for content in (
            PATH + "u,v,0.50\n",
            PATH + "u,v,0.5\nv,w,0.5\n",
            PATH + "v,u,0.5\n",
            ",from,to,p\n0,u,v,.5\n1,v,w,.5\n2,u,v,.5\n",
            "id,from,to,p\n1,u,v,.5\n2,v,w,.5\n3,v,u,.5\n",
        ):
            self.assert_asks(content, "--parallel keep", line=4)
            self.assertEqual(self.reach(content, "u", "--parallel=merge"), 1.75)
        self.assertEqual(self.reach(PATH + "v,u,0.5\n", "u", "--parallel=keep"), 2.125)
        self.assertEqual(self.reach(PATH + "v,u,0.5\n", "u", "--directed"), 1.75)
        self.assert_asks(PATH + "u,v,0.5\n", "--parallel keep", "--directed")
        self.assert_asks("from,to,circuit,p\nu,v,1,.5\nv,u,2,.5\n", "--parallel keep")

    def test_a_line_of_counts_vouches_for_repeats(self):
        self.assertEqual(self.reach("3 3\n1 2 .5\n1 2 .5\n2 3 .5\n", "1"), 2.125)

    def test_a_joined_table_cannot_give_one_edge_two_values(self):
        self.write("edges", "from,to,p\nu,v,0.5\nv,u,0.25\n")
        self.assert_asks("u v\nv u\n", "--directed", "--edges=edges", line=3)
        self.assertEqual(self.reach("u v\nv u\n", "v", "--edges=edges", "--directed"), 1.25)


class Columns(Doubts):
    def test_direction_is_obeyed(self):
        for name, one_way, two_way in [
            ("directed", "True", "False"),
            ("Is Directed", "1.0", "0.0"),
            ("oneway", "yes", ""),
            ("bidirectional", "N", "Y"),
            ("direction", "forward", "both"),
            ("kind", "Directed", "Undirected"),
        ]:
            with self.subTest(name=name):
                content = f"from,to,p,{name}\nu,v,0.5,{one_way}\nv,w,0.5,{two_way}\n"
                self.assertEqual(self.reach(content, "w"), 1.5)
                self.assertEqual(self.reach(content, "w", "--undirected"), 1.75)
        self.assertEqual(self.reach("from,to,p,oneway\nu,v,.5,-1\n", "v"), 1.5)
        self.write("edges", "from,to,directed\nv,u,1\nv,w,0\n")
        self.assertEqual(self.reach(PATH, "u", "--edges=edges"), 1)
        self.assert_asks("from,to,p,direction\nu,v,.5,NW\n", "--directed", line=2)
        self.assert_asks("from,to,p,Type\nu,v,.5,Directed\nv,w,.5,\n", "--directed", line=3)

    def test_a_directed_graph_that_lists_its_two_way_streets_both_ways_stays_so(self):
        edges = "edge [ source 1 target 2 oneway 0 p .5 ] edge [ source 2 target 1 oneway 0 p .25 ]"
        content = f"graph [ directed 1 node [ id 1 ] node [ id 2 ] {edges} ]"
        self.assertEqual(self.reach(content, "2"), 1.25)

    def test_service_is_obeyed(self):
        for name, serving, idle in [
            ("in_service", "TRUE", "FALSE"),
            ("status", "1", "0"),
            ("Line status", "In service", "Out of service"),
            ("is_active", "yes", "no"),
            ("out of service", "", "x"),
        ]:
            with self.subTest(name=name):
                content = f"from,to,p,{name}\nu,v,0.5,{serving}\nv,w,0.5,{idle}\n"
                self.assertEqual(self.reach(content, "u"), 1.5)
                self.assertEqual(self.reach(content, "u", "--ignore", name), 1.75)
        self.write("edges", "from,to,enabled\nw,v,0\n")
        self.assertEqual(self.reach(PATH, "u", "--edges=edges"), 1.5)
        idle = self.nodes("id,in_service\nu,1\nv,0\nw,1\n")
        self.assertEqual(self.value(PATH, idle, "--budget=3"), 2)

    def test_service_that_is_not_clear_is_a_question(self):
        for name, serving, other in [
            ("closed", "0", "1"),
            ("status", "built", "planned"),
            ("in_service", "x", ""),
            ("active_2030", "yes", "no"),
        ]:
            content = f"from,to,p,{name}\nu,v,0.5,{serving}\nv,w,0.5,{other}\n"
            self.assert_asks(content, f"--without '{name}={other}'", line=3)
            self.assertEqual(self.reach(content, "u", f"--without={name}={other}"), 1.5)

    def test_ordinary_attributes_are_only_listed(self):
        content = "from,to,p,status,type,cost,state\nu,v,0.5,kin,road,3,NO\nv,w,0.5,foe,rail,2,IN\n"
        result = self.run_on(content, self.nodes("id,p,size\nu,40,1\nv,7,0\n"), "--budget=1")
        self.assertEqual(result["objective"], 2)
        self.assertEqual(result["columns"]["used"], ["from", "to", "p", "id"])
        self.assertEqual(
            result["columns"]["unused"], ["status", "type", "cost", "state", "p", "size"]
        )
        printed = self.call("spread", "net", "--budget=1").stdout
        self.assertRegex(printed, "Columns +from, to, p\nUnused +status, type, cost, state\n")
        self.assert_asks(content, "--ignore names 'staus'", "--ignore=staus")

    def test_what_would_change_the_answer_is_not_passed_over(self):
        for table, flag in [
            ("id,failure rate\nu,0\nv,0.1\n", "--ignore 'failure rate'"),
            ("id,p\nu,1\nv,0.5\n", "--ignore 'nodes:p'"),
            ("id,eligible\nu,1\nv,0\nw,1\n", "--forbid 'eligible=0'"),
            ("id,weight\nu,1\nv,4\nw,1\n", "--weight 'weight'"),
        ]:
            self.assert_asks(PATH, flag, self.nodes(table), line=3)
        self.assertEqual(
            self.reach(PATH, "u", self.nodes("id,p\nv,.5\n"), "--ignore=nodes:p"), 1.75
        )
        self.assert_asks("from,to,p,one_way_street\nu,v,0.5,1\n", "--directed")
        self.assert_asks("from,to,p,p_fail\nu,v,0.75,0.5\n", "--probability")
        self.assertEqual(self.reach("from,to,p,p_fail\nu,v,0.75,0.25\n", "u"), 1.75)
        self.assert_asks("from,to,p,circuits\nu,v,0.5,2\n", "--ignore 'circuits'")
        self.assert_asks("from,to,weight,reliability\nu,v,0.5,0.9\n", "--probability")

    def test_a_repeated_name_is_a_question(self):
        table = self.nodes("id,size,size\nu,8,0\nv,0,0\nw,0,2\n")
        self.assert_asks(PATH, "'size#2'", table, "--weight=size")
        self.assertEqual(self.reach(PATH, "u", table, "--weight=size#1"), 8)
        self.assertEqual(self.reach(PATH, "u", table, "--weight=size#2"), 0.5)
        self.assert_asks("from,to,p,p\nu,v,0.5,0.25\n", "'p#1'")
        self.assert_asks("from,to,to,p\nu,v,w,0.5\n", "--from 1 --to 2")
        self.assert_asks(PATH, "--id 1", self.nodes("id,id\nu,v\n"))

    def test_pairs_have_their_weights(self):
        def pairs(name):
            return "--pairs=" + self.write("pairs", f"from,to,{name}\nu,w,40\nu,v,2\n")

        kept = {"command": "sparsify"}
        self.assertEqual(self.value(PATH, pairs("Weights"), "--budget=2", **kept), 11)
        self.assert_asks(PATH, "--weight 'trips'", pairs("trips"), **kept)
        self.assertEqual(
            self.value(PATH, pairs("trips"), "--weight=trips", "--budget=2", **kept), 11
        )
        self.assertEqual(
            self.value(PATH, pairs("trips"), "--ignore=trips", "--budget=2", **kept), 0.75
        )

    def test_a_choice_in_a_plan_or_a_list_is_obeyed(self):
        for table in ("node,Selected\nu,TRUE\nv,FALSE\n", "id,seed\nu,x\nv,\nw,\n"):
            self.assertEqual(self.value(PATH, "--strategy", self.write("plan", table)), 1.75)
            self.assertEqual(self.reach(PATH, "w", "--targets=@plan"), 0.25)
        self.write("plan", "from,to,reinforce\nu,v,0\nv,w,1\n")
        words = ["--sources=u", "--reinforced=1", "--strategy=plan"]
        self.assertEqual(self.value(PATH, *words, command="reinforce"), 1)
        self.write("plan", "node,ok\nu,1\nv,0\n")
        self.assert_asks(PATH, "--without 'ok=0'", "--strategy=plan", line=3)
        self.assertEqual(self.value(PATH, "--strategy=plan", "--without=ok=0"), 1.75)
        self.assert_asks(PATH, "no node ''", "--strategy", self.write("plan", "node,cost\n,1\n"))
        self.assert_asks(PATH, "--weight", "--targets=@" + self.write("list", "id,weight\nu,5\n"))


class PartlySettled(Doubts):
    REINFORCE = ("--sources=u", "--reinforced=1")

    def fed(self, content, *words):
        return self.value(content, *self.REINFORCE, *words, command="reinforce")

    def asks(self, content, flag, *words):
        self.assert_asks(content, flag, *self.REINFORCE, *words, command="reinforce")

    def test_a_condition_settles_only_the_rows_that_it_selects(self):
        star = "from,to,p,status\nu,v,.5,in service\nu,w,.5,planned\nu,x,.5,{}\n"
        planned = "--without=status=planned"
        self.assertEqual(self.fed(star.format("out of service"), planned, "--budget=1"), 1)
        self.asks(star.format("proposed"), "status=proposed", planned)
        choice = "from,to,p,candidate\nw,x,.5,N\nu,v,.5,No\nv,w,.5,Yes\n"
        self.asks(choice, "candidate=No", "--forbid=candidate=N")
        self.assertEqual(self.fed(choice, "--forbid=candidate=N|No", "--budget=1"), 1.25)

    def test_a_status_beside_one_of_service_is_obeyed_or_asked_about(self):
        path = "from,to,p,status\nu,v,.5,Operational\nv,w,.5,{}\n"
        for word in ("Not Operational", "Non-operational", "Not in use"):
            self.assertEqual(self.fed(path.format(word), "--budget=1"), 1)
        for word in ("Faulted", "OOS"):
            self.asks(path.format(word), "--without")

    def test_the_way_back_loses_no_value_that_counts(self):
        each_way = "from,to,p,forced\nu,v,.5,0\nv,u,.5,0\nv,w,.5,0\nw,v,.5,1\n"
        self.asks(each_way, "--parallel keep")
        self.asks(each_way, "--parallel keep", "--force=forced=1")
        self.assertEqual(self.fed(each_way, "--ignore=forced", "--budget=1"), 1.5)

    def test_circuits_are_matched_by_their_numbers(self):
        plan = self.write("plan", "from,to,circuit\nu,v,2\n")
        both = "from,to,circuit,p\nu,v,1,0.25\nu,v,2,0.5\n"
        words = ("--sources=u", "--reinforced=0.75", "--strategy", plan)
        self.assertEqual(self.value(both, *words, command="reinforce"), 1 - 0.75 * 0.25)
        table = self.write("table", "from,to,circuit,p\nu,v,2,0.75\nu,v,1,0.25\n")
        second = "from,to,circuit,in_service\nu,v,1,0\nu,v,2,1\n"
        self.assertEqual(self.fed(second, "--edges", table, "--budget=0"), 0.75)


class Numbers(Doubts):
    def test_a_selector_drops_nothing_that_it_cannot_compare(self):
        words = [self.nodes('id,kw\nu,5\nv,"3,000"\nw,70\n'), "--targets=kw>=50"]
        self.assert_asks(PATH, "--decimal", *words, line=3)
        self.assertEqual(self.reach(PATH, "u", *words, "--decimal=point"), 0.75)
        self.assert_asks(PATH, "no number", self.nodes("id,kw\nu,5\nv,9 kW\n"), "--targets=kw<7")

    def test_a_selector_names_only_values_that_occur(self):
        table = self.nodes("id,kind\nu,pump\nv,valve\nw,tank\n")
        for selector in ("kind=pump|vlave", "kind!=vlave"):
            self.assert_asks(PATH, "'vlave'", table, "--targets", selector)
        self.assert_asks(PATH, "no number", table, "--targets=kind>pump")
        self.assertEqual(self.reach(PATH, "u", table, "--targets=kind!=Pump|tank"), 0.5)

    def test_a_point_may_group_thousands(self):
        for table in (
            "id\tn\tx\nu\t2.125\t0,5\nv\t1.000\t1\nw\t4\t1\n",
            "id,n\nu,2.125\nv,1.000\nw,4\n",
        ):
            words = [self.nodes(table), "--weight=n"]
            self.assert_asks(PATH, "--decimal", *words)
            self.assertEqual(self.reach(PATH, "u", *words, "--decimal=comma"), 2626)
        plain = self.nodes("id,n\nu,2.125\nv,1.250\nw,4.000\n")
        self.assertEqual(self.reach(PATH, "u", plain, "--weight=n"), 3.75)


class Names(Doubts):
    def test_two_spellings_of_an_accent_are_one_name(self):
        whole, apart = "K\u00f6ln", "Ko\u0308ln"
        content = f"from,to,gr\u00f6\u00dfe\n{apart},v,0.5\n{whole},w,0.5\n"
        escaped = (
            'graph [ node [ id "Ko&#776;ln" ] node [ id 2 ] edge [ source 2 target "K&ouml;ln" ] ]'
        )
        for name in (whole, apart):
            self.assertEqual(self.reach(content, name, "--probability=gro\u0308\u00dfe"), 2)
            self.assertEqual(self.reach(escaped, name, "--probability=0.5"), 1.5)
        program = self.write("p.pl", f"0.5::at('{apart}'). query(at('{whole}')).")
        self.assertEqual(list(self.json("infer", program)["queries"].values()), [0.5])

    def test_a_whole_number_is_one_id_however_it_is_printed(self):
        for name in ("3e+05", "3.00E+05", "300000.0", "3.000000000000000000e+05"):
            self.assertEqual(self.reach(f"from,to,p\n{name},1,.5\n300000,2,.5\n", "300000"), 2)
        self.assertEqual(self.reach("from,to,p\n2E1,1,.5\n", "2E1"), 1.5)
        self.assert_asks("from,to,p\n4.12346E+12,1,.5\n", "rounded")

    def test_names_that_look_alike_are_a_question(self):
        for one, other in (
            ("007", "7"),
            ("Lyon", "LYON"),
            ("Le Mans", "Le\u00a0Mans"),
            ("a", '"a "'),
        ):
            content = f"from,to,p\n{one},v,0.5\n{other},w,0.5\n"
            self.assert_asks(content, "--names id")
            self.assertEqual(self.reach(content, one, "--names=id"), 1.5)
        self.assertEqual(self.reach("from,to,p\na,A,0.5\n", "a"), 1.5)

    def test_an_id_that_is_another_label_is_a_question(self):
        content = '*Vertices 3\n1 "2"\n2 "3"\n3 "4"\n*Edges\n1 2 0.5\n2 3 0.5\n'
        self.assert_asks(content, "--names label", "--force=2")
        self.assert_asks(content, "--names label", self.nodes("id,size\n2,1\n"))
        self.assertEqual(self.reach(content, "2", "--names=id"), 2)
        self.assertEqual(self.reach(content, "2", "--names=label"), 1.75)
        for plan in ("plan.csv", "plan.json"):
            self.call("spread", "net", "--budget=1", "--output", plan)
            self.assertEqual(self.value(content, "--strategy", plan), 2)
            self.call("spread", "net", "--budget=1", "--output", plan, "--names=label")
            self.assert_asks(content, "--names label", "--strategy", plan)
            self.assertEqual(self.value(content, "--strategy", plan, "--names=label"), 2)

    def test_names_may_hold_blanks(self):
        for content in (
            "Le Havre Paris\nParis Le Mans\n",
            "san jose fresno\nlos angeles fresno\n",
            "Bus 1 Bus 2\nBus 2 Bus 3\n",
            "lyon dijon 0.5\ndijon le mans 0.5\n",
        ):
            self.assert_asks(content, "--from 1 --to 2", "--probability=0.5")
        self.assertEqual(self.reach('"Le Havre" Paris .5\nParis "Le Mans" .5\n', "Paris"), 2)

    def test_a_header_may_number_the_columns(self):
        for content in ("0,1\n7,8\n8,9\n", "0\t1\nu\tv\nv\tw\n", "0,1,2\n1,8,0.5\n8,0,0.5\n"):
            self.assert_asks(content, "--header yes", "--probability=0.5", line=1)
            result = self.run_on(content, "--probability=0.5", "--budget=1", "--header=yes")
            self.assertEqual((result["network"]["nodes"], result["objective"]), (3, 2))
        self.assertEqual(self.reach("0,1\n1,2\n", "1", "--probability=0.5"), 2)

    def test_a_plan_is_read_back_whatever_its_nodes_are_called(self):
        for name in ("node", "cost", "id", "from"):
            content = f"source,target,p\n{name},1,0.5\n{name},label,0.5\n"
            self.run_on(content, "--budget=1", "--output=plan.csv")
            self.assertEqual(self.run_on(content, "--strategy=plan.csv")["strategy"], [name])
        self.write("list", "id\nv\n")
        self.assert_asks("from,to,p\nid,v,0.5\n", "could be a header", "--strategy=list")
