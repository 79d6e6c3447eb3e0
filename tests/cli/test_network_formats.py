"""The corners of each network format, as its specification or its usual writers have them."""

import gzip

from harness import Case

BUSES = "1 3 0; 2 1 10; 3 1 5"
GENERATORS = "1 0 0 0 0 0 0 1 50"
BRANCHES = "1 2 0 0 0 0 0 0 0 0 1; 2 3 0 0 0 0 0 0 0 0 1"
CASE = f"mpc.bus = [{BUSES}];\nmpc.gen = [{GENERATORS}];\nmpc.branch = [{BRANCHES}];\n"
BANNER = "%%MatrixMarket matrix coordinate "


def graphml(body, keys="", default="undirected"):
    return f'<graphml>{keys}<graph edgedefault="{default}">{body}</graph></graphml>'


def gml(body):
    return f"graph [\nnode [ id 1 ] node [ id 2 ] {body} ]"


class Formats(Case):
    def spread(self, content, *words, name="net.txt", probability="0.5", status=0):
        words = ["--budget=1", f"--probability={probability}", *words]
        return self.json("spread", self.write(name, content), *words, status=status)

    def shape(self, content, *words):
        return tuple(self.spread(content, *words)["network"].values())

    def reached(self, content, seed, **more):
        return self.spread(content, "--force", seed, **more)["queries"]

    def assert_refused(self, content, part, *words, **more):
        with self.subTest(content=content):
            self.assertIn(part, self.spread(content, *words, status=1, **more)["error"]["message"])

    def assert_noted(self, content, part):
        with self.subTest(content=content):
            self.assertIn(part, "".join(self.spread(content)["notes"]))

    def test_a_nested_graph_has_its_own_default_direction(self):
        inner = '<node id="a"/><node id="b"/><edge source="a" target="b"/>'
        outer = f'<node id="g"><graph edgedefault="directed">{inner}</graph></node>'
        content = graphml(outer + '<edge source="g" target="b"/>')
        self.assertEqual(self.reached(content, "b"), {"g": 0.5, "a": 0, "b": 1})

    def test_graphml_data_belong_to_the_element_that_holds_them(self):
        keys = '<key id="w" for="all"><default>2</default></key>'
        group = '<node id="g"><graph><data key="w">50</data><node id="a"/></graph></node>'
        ported = '<node id="b"><port name="north"><data key="w">70</data></port></node>'
        edge = '<edge source="g" target="b" targetport="north"/>'
        result = self.spread(graphml(group + ported + edge, keys), "--weight=w")
        self.assertEqual(result["objective"], 3)

    def test_the_labels_of_yed_name_nodes(self):
        shape = "<y:ShapeNode><y:NodeLabel>Old mill<y:LabelModel/>\n</y:NodeLabel></y:ShapeNode>"
        content = graphml(f'<node id="n0"/><node id="n1"><data key="d6">{shape}</data></node>')
        self.assertEqual(self.spread(content, "--force=Old mill")["strategy"], ["n1"])

    def test_graphml_that_cannot_be_read_is_refused(self):
        edge = '<node id="a"/><node id="b"/><edge source="a" target="b" directed="{}"/>'
        self.assertEqual(self.shape(graphml(edge.format("False"))), (2, 1, False))
        self.assert_refused(graphml(edge.format("no")), "true or false")
        self.assert_refused(graphml(edge.format("true"), default="mixed"), "edgedefault")
        self.assert_refused(graphml('<node id="a"><locator/></node>'), "locator")
        self.assert_refused(graphml("<hyperedge/>"), "hyperedge")

    def test_parallel_edges_of_a_graph_format_are_not_halved(self):
        edge, back = "edge [ source 1 target 2 ] ", "edge [ source 2 target 1 ] "
        nodes = '<node id="a"/><node id="b"/>'
        for content, edges in [
            (gml(2 * edge), 2),
            (gml(edge + back), 1),
            (gml("multigraph 1 " + edge + back), 2),
            (graphml(nodes + 2 * '<edge source="a" target="b"/>'), 2),
            ("*Vertices 2\n*Edges\n1 2\n1 2\n", 1),
            (BANNER + "pattern symmetric\n2 2 2\n2 1\n1 2\n", 1),
        ]:
            self.assertEqual(self.shape(content), (2, edges, False), content)

    def test_direction_in_gml(self):
        mixed = gml("directed 1 edge [ source 1 target 2 directed 0 ]")
        self.assertEqual(self.shape(mixed), (2, 1, False))
        edge = "edge [ source 1 target 2 ]"
        self.assertEqual(self.shape('Creator "x" ' + gml("directed true " + edge)), (2, 1, True))
        self.assertEqual(self.shape(gml(edge) + " style [ directed 1 ]"), (2, 1, False))
        self.assert_refused(gml("directed 2"), "0 or 1")

    def test_keys_and_values_of_gml(self):
        named = gml('node [ id 3 label"Z&uuml;rich &#X41;&#1x; &yuml;" ]')
        self.assertEqual(self.spread(named, "--force=Zürich A&#1x; ÿ")["strategy"], ["3"])
        self.assertEqual(self.shape(gml('edge [ Source "a book" source 1 target 2 ]'))[1], 1)
        self.assert_refused(gml("edge [ source 1 target 2 target 1 ]"), "second target")
        self.assert_refused(gml("edge [ source 1 target 2 p 0 5 7 ]"), "a key")
        for values in ("p 0.3 p 0.4", "p NAN", "p +INF"):
            content = gml(f"edge [ source 1 target 2 {values} ]")
            self.assert_refused(content, "no number", probability="p")

    def test_attributes_past_the_limit_are_owned_up_to(self):
        keys = " ".join(f"key{number} 1" for number in range(1001))
        content = gml(f"node [ id 3 {keys} ]")
        self.assert_refused(content, "only the first 1000 are read", "--weight=key999")

    def test_a_label_that_is_another_id_gets_a_note(self):
        self.assert_noted("*Vertices 2\n1 0\n2 1\n*Edges\n1 2\n", "id of another node")
        self.assertEqual(self.spread("*Vertices 2\n1 1\n2 b\n*Edges\n1 2\n")["notes"], [])

    def test_the_corners_of_pajek(self):
        relations = '*Vertices 3\n*Arcs :1 "likes"\n*Arcs :2 "hates"\n1 3\n*Arcslist :1\n1 2\n'
        self.assert_noted(relations, "2 relations")
        words = ["--sources=1", "--probability=0", "--reinforced=1", "--budget=2"]
        plan = self.json("reinforce", "net.txt", *words, "--forbid=relation=likes")["strategy"]
        self.assertEqual(plan, [["1", "3"]])
        self.assert_noted("*Vertices 2\n*Edges\n1 2 1 [3-5]\n", "time intervals")
        two_mode = '*Vertices 3 1\n3 "6&#34; pipe"\n*Edges\n1 2 c Red\n1 3\n'
        self.assertEqual(self.spread(two_mode, "--force", '6" pipe')["strategy"], ["3"])
        self.assert_refused(two_mode, "no attributes", probability="weight")
        self.assert_refused("*Vertices 3\n1 2\n1 3\n", "*Arcs")
        self.assert_refused("*Vertices 2\n*Matrix\n0 1\n0 0\n", "*Matrix")

    def test_the_kinds_of_matrix_market(self):
        entries = "\n3 3 2\n2 1 5\n3 1 5\n"
        self.assertEqual(self.shape(BANNER + "real hermitian" + entries), (3, 2, False))
        self.assertEqual(self.shape(BANNER[1:] + "real general" + entries), (3, 2, True))
        self.assert_refused(BANNER + "real skew-symmetric" + entries, "skew")
        self.assert_refused(BANNER + "real symetric" + entries, "expected a line")
        self.assert_refused(BANNER + "complex general" + entries, "complex")
        self.assert_refused(BANNER + "real general" + entries[:-3], "2 fields")
        self.assert_refused(BANNER + "pattern general\n2 3 1\n1 3\n", "square")
        self.assert_refused("%%MatrixMarket matrix array real general\n1 1\n0\n", "dense")

    def test_a_case_is_read_however_matlab_allows_it(self):
        for content in [
            CASE.replace("\n", " "),
            "function [baseMVA, bus, gen, branch] = old\n" + CASE.replace("mpc.", ""),
            "function s = other\n" + CASE.replace("mpc.", "s."),
            CASE.replace("2 1 10", "+2 1... more\n 20/sqrt( 4 )").replace(" 50", " Inf"),
            CASE + "%{\n%{\n%}\nmpc.branch = [];\n%}\n",
            CASE + "disp('50% [of'); x = [1 2]'; if mpc.bus(1, 2) == 3, y = 1; end\n",
        ]:
            with self.subTest(content=content):
                self.assertEqual(self.reached(content, "generators"), {"1": 1, "2": 0.5, "3": 0.25})
        for names in ("'a'; 'O''Hare'; 'c'", "'a', \"O'Hare\", 'c'"):
            named = self.spread(CASE + f"mpc.bus_name = {{{names}}};", "--force=O'Hare")
            self.assertEqual(named["strategy"], ["2"])

    def test_a_case_may_hold_arithmetic(self):
        content = CASE.replace("2 1 10", "2 1 -2^2 + (1+2) * 8/sqrt(4)").replace(" 50", " 50 / 3")
        result = self.spread(content, "--force=generators", "--weight=load")
        self.assertEqual(result["objective"], 0.5 * 8 + 0.25 * 5)
        self.assert_refused(CASE.replace(" 50", " 50/base"), "expected a number")

    def test_a_node_of_gml_without_edges_needs_no_id(self):
        content = gml('node [ label "spare" w 7 ] node [ w 1 ] node [ id 3 w 2 ]')
        result = self.spread(content, "--weight=w", "--clamp-weights")
        self.assertEqual((result["network"]["nodes"], result["strategy"]), (5, ["spare"]))
        self.assertEqual(result["objective"], 7)

    def test_code_that_may_change_the_connections_of_a_case_is_refused(self):
        for statement in [
            "mpc.branch(2, BR_STATUS) = 0;",
            "x = 1; mpc.branch(2, 9:11) = 0;",
            "if (x) mpc.branch(2, :) = []; end",
            "mpc.gen(1, column) = 0;",
            "mpc.bus(5) = 4;",
            "mpc.branch = flipud(lines);",
            f"mpc.branch = [{BRANCHES}]';",
        ]:
            self.assert_refused(CASE + statement, "savecase")
        for statement in [
            "mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;",
            "mpc.branch(:, 3:4) = 0;",
            "mpc = scale_load(2, mpc);",
            f"mpc.branch = [{BRANCHES}];",
        ]:
            self.assert_noted(CASE + statement, "line 4 sets mpc")

    def test_a_generator_at_an_isolated_bus_is_off(self):
        content = CASE.replace("3 1 5", "3 4 5").replace("50", "50; 3 0 0 0 0 0 0 1 9")
        self.assertEqual(self.reached(content, "generators"), {"1": 1, "2": 0.5, "3": 0})

    def test_a_missing_end_is_no_node(self):
        for mark in (
            "NA",
            "NaN",
            "nan",
            "<NA>",
            "#N/A",
            "NULL",
            "-",
            "?",
            "None",
            '"#REF!"',
            "#NAME?",
        ):
            self.assert_refused(f'"","from","to"\n"1","a","b"\n"2","b",{mark}\n', "missing value")
        self.assert_refused("NA b\nb c\n", "missing value")
        self.write("nodes.csv", "id\nNA\n")
        self.assert_refused("a b\n", "missing value", "--nodes=nodes.csv", "--add-nodes")
        namibia = 'from,to\n"NA",ZA\nBW,"NA"\n'
        self.spread(namibia, "--output=plan.csv")
        self.assertEqual(self.spread(namibia, "--strategy=plan.csv")["strategy"], ["NA"])

    def test_an_adjacency_list_with_rows_of_one_length(self):
        ring = "".join(f"{i} {(i + 1) % 300} {(i + 250) % 300}\n" for i in range(300))
        for content in (ring, "a b c\nb c d\n"):
            self.assert_refused(content, "adjacency list")
        self.assertEqual(self.shape("a b c\nb c d\n", "--from=1", "--to=2"), (3, 2, False))
        self.assert_noted("1 2 3\n2 3 4\n", "could be more neighbours")
        for edges in ("1 2 1\n2 3 1\n3 1 1\n", "1 2 3\n1 3 2\n", "1 2 70\n2 3 80\n"):
            self.assertEqual(self.spread(edges)["notes"], [])

    def test_what_other_programs_write_is_not_taken_for_edges(self):
        for content, name in [
            ("# a\nb 0.5\nc 0.25\n", "LGL"),
            ("# 0\n1 2\n# 1\n2 7\n", "LGL"),
            ("#w.py\n# GMT Mon Jan  1 00:00:00 2024\n# \na 1\nb {}\nb 0\n", "adjacency list"),
            ("#w.py -n 3\n# GMT Mon Jan  1 00:00:00 2024\n# \n1 2 3\n1 4 5\n", "NetworkX"),
            ("% bip unweighted\n1 1\n1 2\n2 1\n", "two kinds"),
            ("(0, 0) (0, 1)\n(0, 0) (1, 0)\n", "tuple"),
            ("0,1\na,b\nb,c\n", "--header"),
            (20 * "c a remark\n" + "p max 2 1\na 1 2 1\n", "DIMACS"),
            ("LEDA.GRAPH\nvoid\nvoid\n-2\n", "LEDA"),
            ("DL n=3\nformat = edgelist1\ndata:\n1 2\n", "UCINET"),
        ]:
            self.assert_refused(content, name)
        self.assert_refused("# 0\n1 2\n2 7\n", "LGL", name="star.lgl")
        for content in ("# roads\n1 2\n2 3\n", "% bip unweighted\n1 2\n1 3\n", "c a\nc b\n"):
            self.assertEqual(self.shape(content), (3, 2, False))

    def test_escapes_in_a_dictionary_of_networkx(self):
        text = 'it\'s "x" \\'
        self.write("net", f"a b {{'kind': {text!r}, 'p': 0.5}}\n")
        error = self.json("spread", "net", "--budget=1", "--probability=kind", status=1)["error"]
        self.assertIn(f"'{text}'", error["message"])

    def test_nothing_but_zeros_may_follow_a_gzip_member(self):
        first, second = gzip.compress(b"a b\n"), gzip.compress(b"b c\n")
        self.assertEqual(self.shape(first + second + bytes(100)), (3, 2, False))
        for rest in (second[:1], b"?" + second[1:], bytes(4) + second, b"b c\n"):
            self.assert_refused(first + rest, "damaged")
