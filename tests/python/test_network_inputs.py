"""Networks from other libraries, files that those write, and results as frames."""

import json
import pickle
import warnings

import geopandas
import igraph
import networkx
import oddsmith
import pandas
import scipy.sparse
from shapely import LineString, MultiLineString, Point

from support import Case

EDGES = [(0, 1, 0.5), (0, 2, 0.25), (1, 2, 0.75), (2, 3, 0.125)]
FRAME = pandas.DataFrame(EDGES, columns=["from", "to", "weight"], index=list("wxyz"))
PLACES = [(7.0, 46.0), (7.5, 46.5), (8.0, 46.0), (8.25, 47.0)]
COURSES = [LineString([PLACES[u], (9, 40 + p), PLACES[v]]) for u, v, p in EDGES]
LINES = geopandas.GeoDataFrame(FRAME, geometry=COURSES, crs=4326)


def reinforce(network, sources=1, **more):
    return oddsmith.reinforce(network, sources=sources, reinforced=1, budget=1, **more)


def matrix(edges):
    rows, columns, values = zip(*edges, strict=True)
    return scipy.sparse.coo_array((values, (rows, columns)), shape=(4, 4))


def power_network():
    """The tables of pandapower, which itself would hold pandas back to an older version."""

    def table(columns, *rows, index=None):
        return pandas.DataFrame(list(rows), columns=columns.split(), index=index)

    point = '{"coordinates": [7, 46], "type": "Point"}'
    buses = [(bus != 15, point) for bus in range(10, 16)]
    lines = [(11, 12, True), (11, 12, True), (11, 14, True), (11, 14, False), (11, 15, True)]
    return {
        "bus": table("in_service geo", *buses, index=range(10, 16)),
        "line": table("from_bus to_bus in_service", *lines, index=range(5, 10)),
        "trafo": table("hv_bus lv_bus in_service", (10, 11, True)),
        "switch": table(
            "bus element et closed", (14, 7, "l", False), (12, 13, "b", True), (13, 14, "b", False)
        ),
        "ext_grid": table("bus in_service", (10, True), (14, False)),
        "load": table(
            "bus p_mw scaling in_service",
            *[(13, 2, 4, True), (13, 8, 1, True), (13, 100, 1, False), (14, 1000, 1, True)],
        ),
    }


class Quiet(Case):
    def setUp(self):
        super().setUp()
        self.enterContext(warnings.catch_warnings(action="ignore", category=oddsmith.InputWarning))


class Inputs(Quiet):
    def assert_same(self, result, directed=False):
        expected = reinforce(FRAME, directed=directed)
        self.close(result.objective, expected.objective)
        self.assertEqual((result.network, result.edge_rows), (expected.network, expected.edge_rows))

    def test_igraph(self):
        for directed in (False, True):
            graph = igraph.Graph([x[:2] for x in EDGES], directed=directed)
            graph.es["weight"] = [x[2] for x in EDGES]
            self.assert_same(reinforce(graph), directed)
        graph.vs["name"] = list("abcd")
        self.assertEqual(reinforce(graph, "b").strategy, [("c", "d")])
        graph.vs["name"] = list("abca")
        self.assertRaisesRegex(oddsmith.InputError, "vertex 3", reinforce, graph, "b")
        double = igraph.Graph([(0, 1), (0, 1)])
        self.assertEqual(oddsmith.reliability(double, probability=0.5).objective, 0.75)

    def test_sparse_matrices(self):
        half = matrix([*EDGES, (0, 3, 0)])
        self.assert_same(reinforce(half + half.T))
        for layout in ("bsr", "csc", "dia", "dok", "lil"):
            other = getattr(scipy.sparse, f"{layout}_matrix")(half)
            self.assert_same(reinforce(other, directed=False))
        self.assert_same(reinforce(half, directed=True), directed=True)
        self.assertEqual(half.nnz, 5)
        self.assertEqual(reinforce(half + half.T, directed=True).network["edges"], 8)
        self.assertTrue(reinforce(matrix([*EDGES, (3, 0, 0.5)])).network["directed"])
        for bad, part in [
            (half, "one half"),
            (half.tocsr()[:3], "square"),
            (matrix([(0, 1, float("nan"))]), "NaN"),
            (half.toarray(), "csr_array"),
        ]:
            self.assertRaisesRegex(oddsmith.Error, part, reinforce, bad)

    def test_lines_by_their_columns_or_their_places(self):
        self.assert_same(reinforce(LINES))
        self.assert_same(reinforce(LINES.set_index(["from", "to"]).rename_axis(["u", "v"])))
        bare = LINES.drop(columns=["from", "to"])
        bare.loc["z", "geometry"] = MultiLineString([[(8 + 1e-9, 46), (9, 9)], [(9, 9), PLACES[3]]])
        result = reinforce(bare, PLACES[1])
        self.assert_same(result)
        self.assertEqual(result.strategy, [(PLACES[2], PLACES[3])])
        towns = geopandas.GeoDataFrame(
            {"id": list("abcd"), "people": [0, 0, 0, 8]},
            geometry=list(map(Point, PLACES)),
            crs=4326,
        )
        named = reinforce(bare, "c", nodes=towns.to_crs(2056).to_crs(4326), weight="people")
        self.assertEqual((named.strategy, named.objective), ([("c", "d")], 8))
        bare.loc["z", "geometry"] = Point(0, 0)
        self.assertRaisesRegex(oddsmith.InputError, "'z' is no single", reinforce, bare, PLACES[1])

    def test_pandapower(self):
        net = power_network()
        asked = {"sources": "generators", "weight": "load", "probability": 0.5, "reinforced": 1}
        self.assertEqual(oddsmith.reinforce(net, budget=0, **asked).objective, 16 * 0.5 * 0.75 / 2)
        line = (11, 12, ("line", 6))
        result = oddsmith.reinforce(net, budget=1, force=[line], **asked)
        self.assertEqual((result.strategy, result.objective), ([line], 4))
        self.assertEqual(result.to_frame()["key"].tolist(), [("line", 6)])
        [feature] = json.loads(result.to_geojson())["features"]
        self.assertEqual(feature["geometry"]["coordinates"], [[7, 46], [7, 46]])
        net["line"].loc[5, "to_bus"] = 99
        with self.assertRaisesRegex(oddsmith.InputError, "line 5 is at bus 99"):
            oddsmith.reinforce(net, budget=0, **asked)

    def test_files_as_the_libraries_write_them(self):
        graph = networkx.from_pandas_edgelist(FRAME, "from", "to", "weight")
        networkx.write_gexf(graph, "a.gexf")
        self.write("a.json", json.dumps(networkx.node_link_data(graph, edges="links")))
        networkx.to_pandas_adjacency(graph).to_csv("matrix.csv")
        networkx.to_pandas_adjacency(graph).to_excel("matrix.xlsx")
        igraph.Graph.TupleList(EDGES, weights=True).write_dot("a.dot")
        LINES.to_file("a.geojson")
        for name in ("a.gexf", "a.json", "matrix.csv", "matrix.xlsx", "a.dot", "a.geojson"):
            with self.subTest(name=name):
                self.assert_same(reinforce(name))
        with pandas.ExcelWriter("a.xlsx") as book:
            FRAME[:1].to_excel(book, sheet_name="Old")
            FRAME.to_excel(book, sheet_name="New", startrow=2, startcol=1)
        self.assert_same(reinforce("a.xlsx", sheet="New"))
        self.assertRaisesRegex(oddsmith.InputError, r"sheet=\.\.\.", reinforce, "a.xlsx")
        self.assertRaisesRegex(oddsmith.UsageError, "workbook", reinforce, FRAME, sheet="New")

    def test_a_faulty_dot_file_leaves_nothing_behind_for_the_next(self):
        many = "{" + " ".join(map(str, range(1100))) + "}"
        good = self.write("good.dot", "graph { 1 -- 2 }")
        for rest in ('"b', "/* b", "<<<b", "b } graph { c } graph { d }", f"{many} -- {many} }}"):
            with self.subTest(rest=rest[:20]):
                bad = self.write("bad.dot", "graph { a -- " + rest)
                self.assertRaises(oddsmith.InputError, reinforce, bad, "a", probability=0.5)
                self.assertEqual(reinforce(good, probability=0.5).strategy, [("1", "2")])


class Frames(Quiet):
    def test_a_plan_keeps_the_columns_of_its_rows_and_is_read_back(self):
        result = pickle.loads(pickle.dumps(reinforce(FRAME)))
        plan = result.to_frame()
        expected = {"from": 2, "to": 3, "row": 4, "cost": 1, "weight": 0.125}
        self.assertEqual(plan.to_dict("records"), [expected])
        self.close(reinforce(FRAME, strategy=plan).objective, result.objective)
        self.assertRaisesRegex(oddsmith.UsageError, "coordinates", result.to_geojson)
        empty = oddsmith.reinforce(FRAME, sources=1, reinforced=1, budget=0).to_frame()
        self.assertEqual((list(empty.columns), len(empty)), (list(expected), 0))

    def test_a_plan_of_lines_has_their_geometry(self):
        projected = LINES.to_crs(2056)
        result = reinforce(projected)
        plan = result.to_frame()
        self.assertEqual((plan.crs, plan.geometry[0]), (projected.crs, projected.geometry["z"]))
        [feature] = json.loads(result.to_geojson())["features"]
        self.assertAlmostEqual(feature["geometry"]["coordinates"][1][0], 8.25, places=5)

    def test_points_place_the_plan_of_any_network(self):
        towns = geopandas.GeoDataFrame(
            {"id": range(4)}, geometry=list(map(Point, PLACES)), crs=4326
        )
        towns = towns.to_crs(2056)
        for network in (FRAME, networkx.from_pandas_edgelist(FRAME, "from", "to", True), LINES):
            result = oddsmith.spread(network, nodes=towns, budget=1)
            plan = result.to_frame()
            self.assertEqual(plan.crs, getattr(network, "crs", towns.crs))
            place = Point(PLACES[result.strategy[0]])
            self.assertLess(plan.to_crs(4326).geometry[0].distance(place), 1e-6)
            self.assertEqual(len(oddsmith.spread(network, nodes=towns, budget=0).to_frame()), 0)
        [line] = reinforce(FRAME, nodes=towns).to_frame().geometry
        self.assertLess(line.hausdorff_distance(LineString(towns.geometry[2:].tolist())), 0.1)

    def test_the_other_parts(self):
        result = oddsmith.spread(FRAME, budget=2, curve=True)
        self.assertEqual(result.to_frame()["node"].tolist(), result.strategy)
        queries = result.to_frame("queries").set_index("target")["probability"]
        self.assertEqual(queries.to_dict(), result.queries)
        self.assertEqual(result.to_frame("curve")["objective"].iloc[-1], result.objective)
        self.assertRaisesRegex(
            oddsmith.UsageError, "importance=True", result.to_frame, "importance"
        )
        mined = oddsmith.mine(FRAME, transactions=[(0, 3)], min_support=1, threshold=2.5)
        self.assertEqual(mined.to_frame("solutions").values.tolist(), [[1, 0], [1, 3]])
