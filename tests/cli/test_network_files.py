"""Network files of every format, as they are really saved, and what is said of bad ones."""

import gzip

from harness import Case

CLEAN = "source,target,probability\nä,b,0.5\nb,c,0.25\nc,d,0.125\nb,d,0.75\n"
NUMBERED = [(1, 2, 0.5), (2, 3, 0.25), (3, 4, 0.125), (2, 4, 0.75)]
ROWS = "".join(f"{a} {b} {p}\n" for a, b, p in NUMBERED)
GML = (
    'Creator "x"\ngraph [\n'
    + "".join(f"edge [ source {a} target {b} p {p} ]\n" for a, b, p in NUMBERED)
    + "".join(f'node [ id {n} label "&#233;&#x8868;{n} [x]" ]\n' for n in range(1, 5))
    + "]\n"
)
GRAPHML = (
    '<?xml version="1.0" encoding="utf-16"?>\n<graphml>\n'
    '<key id="k" for="edge" attr.name="p"><default>0.5</default></key>\n'
    '<graph edgedefault="undirected">\n<edge source="1" target="2"/>\n'
    + "".join(
        f'<edge source="{a}" target="{b}"><data key="k"> {p} </data></edge>\n'
        for a, b, p in NUMBERED[1:]
    )
    + "".join(f'<node id="{n}"/>\n' for n in range(1, 5))
    + "</graph></graphml>\n"
)
CASE = """function mpc = tiny
mpc.bus = [ % bus_i type Pd
  1 3 0; 2 1 10;
  30, 1, 5
  4 1 -2;
];
mpc.gen = [
  1 0 0 0 0 0 0 1 50;
  2 0 0 0 0 0 0 0 50;  % out of service
  4 0 0 0 0 0 0 1 0;   % a condenser
];
mpc.branch = [
  1 2 0 0 0 0 0 0 0 0 1;
  1 2 0 0 0 0 0 0 0 0 1;
  1 4 0 0 0 0 0 0 0 0 0;
  2 30 0 0 0 0 0 0 0 0 1;
  30 4 0 0 0 0 0 ...
       0 0 0 1];
"""


class Files(Case):
    def spread(self, content, *words, name="net.txt", status=0):
        return self.json(
            "spread", self.write(name, content), "--budget", "1", *words, status=status
        )

    def shape(self, content, *words):
        return tuple(self.spread(content, "--probability", "0.5", *words)["network"].values())

    def assert_error(self, content, line, *parts, words=()):
        error = self.spread(content, *words, status=1)["error"]
        self.assertEqual(error["line"], line, error)
        for part in parts:
            self.assertIn(part, error["message"])

    def test_a_table_gives_one_result_however_it_is_saved(self):
        clean = self.spread(CLEAN)
        self.assertEqual(clean["strategy"], ["b"])
        self.assertAlmostEqual(clean["objective"], 1 + 0.5 + 0.3203125 + 0.7578125)
        for content in [
            b"\xef\xbb\xbf" + CLEAN.replace("\n", "\r\n").encode(),
            CLEAN.encode("utf-16"),
            CLEAN.encode("latin-1"),
            gzip.compress(CLEAN[:30].encode()) + gzip.compress(CLEAN[30:].encode()),
            CLEAN.replace(",", ";").replace(".", ","),
            CLEAN.replace(",", "\t"),
            CLEAN.replace("b,", '"b", ').replace("0.5", "50%").replace("0.125", '"12.5 %"'),
            CLEAN.replace("source,target,probability", "From, TO ,Probability").replace(
                "\n", "\n\n"
            ),
            "Friends in 2020,,\n,,\n" + CLEAN + ",,\n",
            "Ends,,Values\n" + CLEAN,
            CLEAN.partition("\n")[2],
            CLEAN.replace("c,d", "\ufeffSource,Target,Probability\nc,d"),
            "from,to,probability (%)\nä,b,50\nb,c,25%\nc,d,12.5\nb,d,75\n",
            '"from" "to" "p"\n"1" "ä" "b" .5\n"2" "b" "c" .25\n"3" "c" "d" .125\n"5" "b" "d" .75\n',
        ]:
            with self.subTest(content=content):
                result = self.spread(content)
                for field in ("objective", "strategy", "queries", "network"):
                    self.assertEqual(result[field], clean[field])

    def test_every_format_gives_the_same_network(self):
        expected = self.spread(CLEAN)["objective"]
        for content in [
            ROWS,
            "4 4\n" + ROWS,
            "4\n" + ROWS,
            "# Undirected graph\n# FromNodeId\tToNodeId\n" + ROWS.replace("1 2", "1.0 2"),
            "".join(f"{a} -- {b} {p}\n" for a, b, p in NUMBERED),
            "".join(f"{a} {b} {{'weight': {p}}}\n" for a, b, p in NUMBERED),
            "".join(
                f"{a},{b},{{'at': (1, 2), 'say': \"it's: a, b\", 'p': np.float64({p})}}\n"
                for a, b, p in NUMBERED
            ),
            GML,
            GRAPHML.encode("utf-16"),
            '*Vertices 4\n2 "two b" 0.1 0.2\n1 "one"\n*Arcs\n*Edges\n' + ROWS,
            "%%MatrixMarket matrix coordinate real symmetric\n% note\n4 4 4\n" + ROWS,
        ]:
            with self.subTest(content=content):
                result = self.spread(content)
                self.assertEqual(result["network"], {"nodes": 4, "edges": 4, "directed": False})
                self.assertEqual(result["strategy"], ["2"])
                self.assertAlmostEqual(result["objective"], expected)
        self.assertEqual(self.spread(GML, "--force", "é表4 [x]")["strategy"], ["4"])

    def test_direction_is_declared_or_asked_for(self):
        self.assertEqual(self.shape("# Directed graph\n1 2\n2 1\n"), (2, 2, True))
        self.assertEqual(self.shape("Source,Target,Type\na,b,Directed\n"), (2, 1, True))
        self.assertEqual(self.shape("*Vertices 3\n*Arcs\n1 2\n*Edgeslist\n3 1 2\n"), (3, 3, True))
        self.assertEqual(self.shape(GML.replace("graph [", "graph [ directed 1")), (4, 4, True))
        self.assertEqual(self.shape(GML, "--directed"), (4, 4, True))
        self.assert_error("# Directed\n# undirected\n1 2 0.5\n", 1, "--directed", "--undirected")
        self.assert_error("a b 0.5\nb a 0.25\n", 2, "--directed", "--undirected")
        self.assertEqual(self.shape("a b 0.5\nb a 0.25\n", "--undirected"), (2, 2, False))

    def test_only_a_fixed_header_sets_the_direction(self):
        for comment, directed in [
            ("# Directed graph (each unordered pair of nodes is saved once): x.txt", True),
            ("# Directed graph: web.txt\n# Nodes: 3 Edges: 2", True),
            ("# Undirected graph: ../out/books.txt", False),
            ("% asym unweighted", True),
            ("% sym positive", False),
            ("# an undirected network of friends", False),
        ]:
            with self.subTest(comment=comment):
                self.assertEqual(self.shape(comment + "\na b\nb c\n"), (3, 2, directed))

    def test_a_comment_that_mentions_direction_is_a_question(self):
        for comment in [
            "# directed=True",
            "# This network is directed.",
            "# undirected: false",
            "# Directed graph: no",
            "# asym",
            "# films directed by the same person",
        ]:
            with self.subTest(comment=comment):
                content = f"# roads\n{comment}\na b 0.5\nb c 0.5\n"
                self.assert_error(content, 2, comment, "--directed or --undirected")
                self.assertEqual(self.shape(content, "--directed"), (3, 2, True))
        self.assert_error("% asym\n% in truth undirected\na b 0.5\n", 2, "--directed")

    def test_arrows_give_each_edge_its_direction(self):
        result = self.spread("a -> b\nc <- b\nc -- d\n", "--probability=0.5", "--force=b")
        self.assertEqual(result["queries"], {"a": 0, "b": 1, "c": 0.5, "d": 0.25})
        self.assert_error("a -> b\nb c\n", 2, "arrow")
        self.assert_error("a -> b -> c\n", 1, "path")

    def test_other_layouts_are_refused_by_name(self):
        for content, name in [
            ("a interacts b\nb interacts c\n", "SIF"),
            ("1\tbinds\t2\n2\tblocks\t3\n", "SIF"),
            ("0 2 7\n3 0 0\n1 5 0\n", "adjacency matrix"),
            ("1 2 3 4\n2 3\n3 4 5\n", "adjacency list"),
            ("a: b c\nb: c d\n", "adjacency list"),
            ("a->b 0.5\nb->c 0.5\n", "arrow"),
            ("p edge 2 1\ne 1 2\n", "DIMACS"),
            ("from to\n1 a b\n2 b c\n", "row.names=FALSE"),
        ]:
            with self.subTest(content=content):
                self.assert_error(content, 1, name, words=["--probability=0.5"])
        self.assert_error(CLEAN + "target,source,probability\n", 6, "second header")
        self.assertEqual(self.shape("a pp b\nb pp c\n", "--from=1", "--to=3"), (3, 2, False))
        self.assertEqual(self.shape("1 2 3 4\n2 3\n3 4 5\n", "--from=1", "--to=2"), (4, 3, False))
        for edges in (
            "a b kin\nb c kin\nc d foe\n",
            "1 2 3\n2 3 1\n3 4 2\n",
            "a b .5\nb c .5\nc d\n",
        ):
            self.assertEqual(self.shape(edges), (4, 3, False))

    def test_repeated_rows_loops_and_isolated_nodes(self):
        doubled = "a b\nb c\nb a\nc b\nc c\n"
        self.assertEqual(self.shape(doubled), (3, 2, False))
        self.assertEqual(self.shape(doubled, "--parallel", "keep"), (3, 4, False))
        self.assertEqual(self.shape(doubled + "a b\n", "--parallel", "keep"), (3, 5, False))
        self.assertEqual(self.shape(doubled + "a b\n", "--parallel", "merge"), (3, 2, False))
        notes = self.call(
            "spread", self.write("n", doubled), "--budget=1", "--probability=1"
        ).stderr
        self.assertIn("1 self loop", notes)
        self.assertIn("listed twice", notes)
        self.assertEqual(self.shape("6 3\n0 1\n1 2\n2 3\n"), (6, 3, False))
        self.assertEqual(self.shape("6 3\n0 1\n1 2\n2 3\n", "--header", "no"), (5, 4, False))

    def test_what_is_ambiguous_names_its_flag(self):
        self.assert_error("who,whom\na,b\nb,c\n", 1, "'who', 'whom'", "--from")
        self.assert_error("x y p\n1 2 0.5\n", 1, "'x', 'y', 'p'", "--from")
        self.assertEqual(self.shape("n,x,y\n7,a,b\n", "--from", "X", "--to", "y"), (2, 1, False))
        self.assert_error("4 9\n" + ROWS, 1, "--header")
        self.write("costs.csv", "id;cost\n1;1.200\n2;950\n3;900\n4;800\n")
        costs = ("--nodes", "costs.csv", "--cost", "cost", "--force", "1", "--budget", "1300")
        self.assert_error(ROWS, 2, "--decimal", words=costs)
        self.assertEqual(self.spread(ROWS, *costs, "--decimal", "comma")["cost"], 1200)
        self.assertIn("--probability", self.spread("a b\n", status=2)["error"]["message"])

    def test_a_bad_row_is_named(self):
        self.assert_error(CLEAN + "d,e,1.5\n", 6, "'1.5'", "no probability")
        self.assert_error(CLEAN + "d,e,n/a\n", 6, "'n/a'")
        self.assert_error(CLEAN + "d,e,\n", 6, "empty")
        self.assert_error(CLEAN + "d,e,0,5\n", 6, "4 cells")
        self.assert_error(CLEAN + "Total,,1.625\n", 6, "total")
        self.assert_error("1 2 0.5\n2 3 7\n", 2, "no probability")
        self.assert_error("*Vertices 2\n*Edges\n1 3\n", 3, "no node 3")
        self.assert_error("*Vertices 99999999999\n", 1, "limit")
        self.assert_error(GML.replace("id 4", "id 5"), 5, "'4'")
        self.assert_error(GML.replace("id 4", "id 3"), 10, "second node")
        self.assert_error(CLEAN, None, "--targets", "no node 'z'", words=("--targets", "b,z"))
        self.assert_error(
            CLEAN, 2, "no node 'z'", words=("--targets", "@" + self.write("t", "b\nz\n"))
        )
        self.assert_error(CLEAN, 3, "--add-nodes", words=("--nodes", self.write("n", "id\nb\nz\n")))
        self.assertEqual(self.shape(CLEAN, "--nodes", "n", "--add-nodes"), (5, 4, False))
        self.assert_error(
            CLEAN, 2, "matches nothing", words=("--edges", self.write("e", "from,to\nä,c\n"))
        )

    def test_a_file_that_is_cut_short_is_refused(self):
        matrix = "%%MatrixMarket matrix coordinate real general\n4 4 4\n" + ROWS[:-9]
        for content in (
            GML[:-30],
            GRAPHML[:-30],
            CASE[:-30],
            matrix,
            gzip.compress(ROWS.encode())[:-9],
            "",
        ):
            with self.subTest(content=content):
                self.spread(content, "--probability", "0.5", status=1)

    def test_a_matpower_case_with_a_spreadsheet_of_costs(self):
        self.write("costs.csv", "From Bus;To Bus;Cost\n2;1;9\n1;2;1,5\n1;4;1\n2;30;2,5\n30;4;1\n")
        words = [
            "reinforce",
            self.write("tiny.m", CASE),
            "--sources",
            "generators",
            "--weight",
            "load",
        ]
        words += ["--probability", "0.5", "--reinforced", "1", "--edges", "costs.csv"]
        words += ["--cost", "cost", "--budget", "4.0"]
        error = self.json(*words, status=1)["error"]
        self.assertEqual(error["line"], 5)
        self.assertIn("--clamp-weights", error["message"])
        result = self.json(*words, "--clamp-weights")
        self.assertEqual(result["network"], {"nodes": 4, "edges": 4, "directed": False})
        self.assertEqual(result["strategy"], [["1", "2"], ["2", "30"]])
        self.assertEqual((result["edge_rows"], result["objective"]), ([2, 4], 15))
