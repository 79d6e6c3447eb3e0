"""GeoJSON, node-link JSON, GEXF, DOT, matrices, EPANET and TNTP, and plans written as GeoJSON."""

import gzip
import json
import os
import unittest
from pathlib import Path

from harness import Case

REAL = Path(os.environ.get("ODDSMITH_DATA", "absent")) / "data/formats"
EDGES = [("1", "2", 0.5), ("1", "3", 0.25), ("2", "3", 0.75), ("3", "4", 0.125)]
PLACES = {"1": [7, 46], "2": [7.5, 46.5], "3": [8, 46], "4": [-8.25, 47]}


def feature(kind, coordinates, **properties):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def line(*points, **properties):
    return feature("LineString", points, **properties)


def layer(*features, **more):
    """Feature i, from 1, is in line i + 1."""
    head = json.dumps({"type": "FeatureCollection", **more})[:-1]
    return head + ', "features": [\n' + ",\n".join(map(json.dumps, features)) + "\n]}\n"


def gexf(body, head=""):
    return f'<gexf><graph {head}>\n<node id="a"/><node id="b"/>\n{body}</graph></gexf>'


def each(pattern):
    return "".join(pattern.format(*edge) + "\n" for edge in EDGES)


POINTS = [feature("Point", place, id=name) for name, place in PLACES.items()]
LINES = [line(PLACES[u], [9, 40 + p], PLACES[v], weight=p) for u, v, p in EDGES]
NAMED = [line(PLACES[u], PLACES[v], source=int(u), target=int(v), weight=p) for u, v, p in EDGES]
LINKS = [{"source": u, "target": v, "weight": p} for u, v, p in EDGES]
MATRIX = ["0,.5,.25,0", ".5,0,.75,0", ".25,.75,0,.125", "0,0,.125,0"]
UNDIRECTED = {
    "points and lines": layer(*POINTS, *LINES),
    "named lines": layer(*NAMED),
    "a feature a line": "".join(f"\x1e{json.dumps(x)}\n" for x in NAMED),
    "node-link": json.dumps({"nodes": [{"id": x} for x in PLACES], "edges": LINKS}, indent=1),
    "gexf": '<?xml version="1.0" encoding="UTF-8"?>\n<gexf><graph>'
    + "".join(f'<node id="{x}"/>' for x in PLACES)
    + each('<edge source="{}" target="{}" weight="{}"/>')
    + "</graph></gexf>",
    "dot": "/* A\n café */\ngraph\n{\n" + each("{} -- {} [weight={}]") + "}\n",
    "bare matrix": "\n".join(MATRIX).replace(",", " "),
    "labelled matrix": ",1,2,3,4\n" + "".join(f"{i},{x}\n" for i, x in enumerate(MATRIX, 1)),
}
TNTP = "<NUMBER OF NODES> 4\n<NUMBER OF LINKS> 4\n<END OF METADATA>\n~\tInit node\tTerm node\t"
TNTP += "weight\t;\n" + each("\t{}\t{}\t{}\t;")
EPANET = "; café\n[PIPES]\n" + each("p{0}{1} {0} {1} {2} 12 90 0 Open ;")
EPANET += "[Reservoirs]\n1 50\n[JUNCTIONS]\n2 0 1\n3 0 10\n4 0 100\n"


class GraphFiles(Case):
    def run_on(self, content, *words, status=0):
        return self.json("spread", self.write("net", content), "--budget=1", *words, status=status)

    def reached(self, content, seed, *words):
        return self.run_on(content, "--probability=0.5", "--force", seed, *words)["queries"]

    def notes(self, content):
        return "".join(self.run_on(content, "--probability=0.5")["notes"])

    def assert_errors(self, *cases):
        for content, number, part, *words in cases:
            with self.subTest(content=content[:300]):
                error = self.run_on(content, "--probability=0.5", *words, status=1)["error"]
                self.assertIn(part, error["message"])
                self.assertEqual(error["line"], number)

    def test_each_gives_what_its_edge_list_does_however_it_is_saved(self):
        def answer(content, *words):
            words = ["--sources=2", "--reinforced=1", "--budget=1", *words]
            result = self.json("reinforce", self.write("net", content), *words)
            chances = {name: round(chance, 12) for name, chance in result["queries"].items()}
            return result["network"], result["strategy"], result["edge_rows"], chances

        plain, directed = (answer(each("{} {} {}"), x) for x in ("--undirected", "--directed"))
        cases = [(name, text, plain, []) for name, text in UNDIRECTED.items()]
        cases += [("epanet", EPANET, plain, ["--probability=length"]), ("tntp", TNTP, directed, [])]
        for name, text, expected, words in cases:
            windows = text.replace("\n", "\r\n")
            saved = [text, windows.encode("utf-8-sig"), windows.encode("utf-16")]
            for way, content in enumerate([*saved, gzip.compress(text.encode("cp1252"))]):
                with self.subTest(name=name, way=way):
                    self.assertEqual(answer(content, *words), expected)

    def test_lines_meet_where_they_end(self):
        parts = [[[1, 1], [0, 0.5]], [[2, 2], [1, 1]]]
        content = layer(line([0, 0], [1e-8, 0.5]), feature("MultiLineString", parts))
        self.assertEqual(self.reached(content, "0_0"), {"0_0": 1, "1e-08_0.5": 0.5, "2_2": 0.25})
        self.assertEqual(self.notes(content), "")
        notes = self.notes(layer(line([0, 0], [1, 0], [2, 0]), line([1, 0], [1, 1])))
        self.assertIn("lies along 1 feature (the first in line 2)", notes)
        self.assertIn("2 pieces", notes)

    def test_properties_name_the_ends_unless_they_are_ignored(self):
        content = layer(line([0, 0], [1, 0], u="a", v="b"), line([1, 0], [2, 0], u="c", v="d"))
        self.assertEqual(self.reached(content, "a"), {"a": 1, "b": 0.5, "c": 0, "d": 0})
        self.assertEqual(self.reached(content, "0_0", "--ignore=u")["2_0"], 0.25)
        self.assertEqual(self.reached(content, "a", "--from=v", "--to=u", "--directed")["b"], 0)

    def test_points_in_a_layer_of_their_own(self):
        towns = [feature("Point", at, id=x, people=10 ** int(x)) for x, at in PLACES.items()]
        self.write("towns.geojson", layer(*towns))
        words = ["--nodes=towns.geojson", "--weight=people", "--force=3", "--directed"]
        for lines in (LINES, NAMED):
            self.assertEqual(self.run_on(layer(*lines), *words)["objective"], 2250)
        self.write("towns.geojson", layer(*towns, feature("Point", [0, 0], id=9)))
        self.assertEqual(self.run_on(layer(*NAMED), *words, status=1)["error"]["line"], 6)

    def test_faults_in_geojson(self):
        first = line([0, 0], [1, 1])
        apart = feature("MultiLineString", [[[0, 0], [1, 1]], [[2, 2], [3, 3]]])
        self.assert_errors(
            (layer(first, apart), 3, "no single line"),
            (layer(first, line([0, 0], [1])), 3, "two numbers"),
            (layer(NAMED[0], first), 3, "has no 'source'"),
            (layer(first, feature("GeometryCollection", [])), 3, "split it"),
            (layer(POINTS[0], feature("Point", PLACES["1"], id="x"), first), 3, "one point"),
            (layer(first, line([1, 1], [2, 2]), first), 4, "--parallel"),
            (layer(*POINTS), 1, "no lines"),
            (layer(first, first)[:-4], 3, "not valid JSON"),
            (layer(first), 2, "no properties 'a'", "--from=a", "--to=b"),
        )

    def test_node_link_as_networkx_and_d3_write_it(self):
        tuples = """{"directed": true, "nodes": [{"id": [0, 1], "x": NaN}, {"id": "NaN"}],
            "links": [{"source": [0, 1], "target": "NaN"}]}"""
        self.assertEqual(self.reached(tuples, "NaN"), {"(0, 1)": 0, "NaN": 1})
        by_position = '{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":0,"target":1}]}'
        self.assertEqual(self.reached(by_position, "b", "--names=label"), {"a": 0.5, "b": 1})
        links = [{"source": "a", "target": "b"}, {"source": "b", "target": "a"}]
        double = json.dumps({"multigraph": True, "nodes": ["a", "b"], "links": links})
        self.assertEqual(self.reached(double, "a")["b"], 0.75)

    def test_faults_in_node_link(self):
        head = '{"nodes": [{"id": 1}, {"id": 2}],\n'
        self.assert_errors(
            (head + '"links": [\n{"source": 1, "target": 3}]}', 3, "'3'"),
            (head + '"links": [\n{"source": 1}]}', 3, "lacks 'target'"),
            (head + '"links": [],\n"links": []}', 3, "twice"),
            (head + '"links": [],\n"directed": "often"}', 3, "true or false"),
            (head + '"links": []}\n{}', 3, "more follows"),
            ('{"elements": []}', 1, "neither GeoJSON"),
            (200_000 * "[", 1, "not valid JSON"),
        )

    def test_gexf_has_defaults_nested_nodes_and_types_of_edges(self):
        body = """<attributes class="edge"><attribute id="0" title="p"><default>0.25</default>
            </attribute></attributes><node id="c"><nodes><node id="d"/></nodes></node>
            <edge source="a" target="b"/><edge source="d" target="a"/>
            <edge source="c" target="a" type="mutual"><attvalue for="0" value="0.5"/></edge>"""
        found = self.run_on(gexf(body, 'defaultedgetype="directed"'), "--force=a")["queries"]
        self.assertEqual(found, {"a": 1, "b": 0.25, "c": 0.5, "d": 0})
        self.assertIn("all times", self.notes(gexf('<edge source="a" target="b" start="1"/>')))
        changing = '<attvalue for="p" value="1"/>\n<attvalue for="p" value="0"/>'
        self.assert_errors(
            (gexf(f'<edge source="a" target="b">{changing}</edge>'), 4, "second value"),
            (gexf('<edge source="a" target="x"/>'), 3, "'x'"),
            (gexf('<edge source="a" target="b" type="up"/>'), 3, "'up'"),
            (gexf("<edge>"), 3, "XML"),
        )

    def test_dot_has_defaults_subgraphs_and_arrowheads(self):
        content = """digraph { edge [p=0.5]; a -> {b "c" + "d"}
            subgraph s { edge [p=0.25]; e -> a [dir=both]; f -> a [dir=back] } g -> a }"""
        found = self.run_on(content, "--force=a")["queries"]
        self.assertEqual(found, {"a": 1, "b": 0.5, "cd": 0.5, "e": 0.25, "f": 0.25, "g": 0})
        self.assertEqual(self.reached("strict graph { a -- b; b -- a }", "a")["b"], 0.5)

    def test_faults_in_dot(self):
        many = "{" + " ".join(map(str, range(1100))) + "}"
        self.assert_errors(
            ("graph {\na -- b\nb -> c\n}", 3, "near '->'"),
            ("graph {\na -- 1b\n}", 2, "quotes"),
            ('graph {\na -- "b\n}', 3, "not closed"),
            ("graph { a -- b }\ngraph { c }", 2, "second graph"),
            ("graph {\na -- b [dir=up]\nb -- c\n}", 2, "'up'"),
            ("graph {\na -- b [p=1]\nb -- c\n\nc -- d [p=1]\n}", 3, "empty", "--probability=p"),
            (f"digraph {{\n{many} -> {many} }}", 2, "1,000,000"),
            ('graph {\na [label="' + 2_000_000 * "x" + '"] }', 2, "128 KiB"),
            ("graph " + 50_000 * "{", 1, "DOT"),
        )

    def test_the_direction_and_the_names_of_a_matrix(self):
        shuffled = "x;a;b;c\nb;0;0;0,5\nc;0,25;;\na;0;0,5;0\n"
        self.assertEqual(self.run_on(shuffled, "--force=a")["queries"], dict(a=1, b=0.5, c=0.25))
        of_r = '"a" "b" "c"\n"a" 0 1 0\n"b" 1 0 1\n"c" 0 1 0\n'
        for words in ([], ["--directed"]):
            self.assertEqual(self.reached(of_r, "c", *words), dict(a=0.25, b=0.5, c=1))
        of_pandas = "0,1,2,3\n" + "\n".join(MATRIX)
        self.assertEqual(list(self.reached(of_pandas, "0")), ["0", "1", "2", "3"])
        half = ",a,b,c\na,,1,\nb,,,1\nc,,,\n"
        self.assertEqual(self.reached(half, "c", "--undirected")["a"], 0.25)
        small = "0 2 7\n3 0 0\n1 5 0\n"
        self.assertEqual(self.reached(small, "2", "--format=matrix")["3"], 0.25)
        self.assert_errors(
            (half, 1, "one half"),
            ("a,b,c\nb,1,2\nc,3,4\n", 1, "which columns"),
            (half.replace("\nb,", "\nB,"), 3, "no column is called 'B'"),
            (half + "Total,0,1,1\n", 5, "not square"),
            (half.replace("c", "Total"), 4, "totals"),
            (small, 1, "--format matrix"),
            (half.replace("b,,,1", "b,,,x"), 3, "entry 3"),
            ("0 1\n1 0\n1 1 1 1\n", 3, "not square", "--format=matrix"),
            (",a,b\na,0,1\nz,1,0\n", 3, "'z'", "--format=matrix"),
        )

    def test_epanet_has_demands_and_closed_links(self):
        content = EPANET + "[DEMANDS]\n3 2\n3 4\n[STATUS]\np12 Closed\n[END]\n[PIPES]\nx"
        words = ["--probability=1", "--weight=demand", "--force=type=reservoir"]
        self.assertEqual(self.run_on(content, *words)["objective"], 107)
        self.assertIn("1 link closed", self.notes(content))
        left = self.run_on(content, *words, "--without=initially=closed")
        self.assertEqual(left["network"]["edges"], 3)
        self.assert_errors(
            (EPANET + "[PUMPS]\nq 1 9 HEAD 1\n", 14, "'9'"),
            (EPANET + "[PUMPS]\np12 1 4 HEAD 1\n", 14, "second link"),
            (EPANET + "5 0 1,5\n", 13, "decimal point"),
            (EPANET + "[CONDUITS]\n", 13, "SWMM"),
        )

    def test_tntp_has_zones_and_counts(self):
        zoned = "<NUMBER OF ZONES> 2\n<FIRST THRU NODE> 3\n" + TNTP.replace("S> 4", "S> 5", 1)
        self.assertEqual(self.reached(zoned, "1", "--targets=zone=1"), {"1": 1, "2": 0.5})
        self.assertEqual(self.reached(zoned, "4"), {"1": 0, "2": 0, "3": 0, "4": 1, "5": 0})
        gap = "<NUMBER OF LINKS> 2\n1 2 9 0.5 ;\n\t2\t3\t\t0.25\t;\n"
        self.assertEqual(self.reached(gap, "1", "--probability=length")["3"], 0.125)
        self.assertIn("below 3", self.notes(zoned))
        self.assert_errors(
            (TNTP + "4 1 0.5 ;\n", 2, "promises 4"),
            (TNTP + "4 1 ;\n", 9, "2 fields"),
            (TNTP + "4 1 0.5 ; 4 2 0.5 ;\n", 9, "one link a line"),
            ("<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 5\n", 2, "trips"),
        )

    def plan(self, content, *words, command="reinforce"):
        if command == "reinforce":
            words = ["--sources=1", "--reinforced=1", *words]
        words = ["--budget=1", "--probability=0.5", "--output=plan.geojson", *words]
        self.said = self.call(command, self.write("net", content), *words).stderr
        return json.loads(self.read("plan.geojson"))

    def test_a_plan_follows_the_course_of_its_edges(self):
        crs = {"type": "name", "properties": {"name": "EPSG:2056"}}
        plan = self.plan(layer(*POINTS, *LINES, crs=crs), "--force=3-4")
        properties = {"from": "3", "to": "4", "row": 4, "cost": 1}
        expected = layer(line([8, 46], [9, 40.125], [-8.25, 47], **properties), crs=crs)
        self.assertEqual(plan, json.loads(expected))
        words = ["net", "--sources=1", "--reinforced=1", "--strategy=plan.geojson"]
        self.assertEqual(self.json("reinforce", *words)["edge_rows"], [4])
        drawn = EPANET + "[COORDINATES]\n1 0 0\n2 500 500\n[VERTICES]\np12 0 500\n"
        [found] = self.plan(drawn, "--force=1-2")["features"]
        self.assertEqual(found["geometry"]["coordinates"], [[0, 0], [0, 500], [500, 500]])
        self.assertIn("not longitudes", self.said)
        self.assertIsNone(self.plan(drawn, "--force=1-3")["features"][0]["geometry"])
        self.assertIn("no geometry for 1 choice", self.said)

    def test_each_format_brings_its_coordinates(self):
        self.write("places.tntp", "1 7.5 -46 ;\n2 0 0 ;\n")
        for content, *words in [
            ('graph { 1 [pos="7.5,-46!"]; 1 -- 2 }',),
            (gexf('<node id="1"><viz:position x="7.5" y="-46"/></node>'),),
            ('{"nodes": [{"id": 1, "pos": [7.5, -46]}], "links": []}',),
            (layer(line([7.5, -46], [0, 0], u=1, v=2)),),
            (TNTP, "--nodes=places.tntp"),
        ]:
            with self.subTest(content=content):
                plan = self.plan(content, "--force=1", *words, command="spread")
                self.assertEqual(plan["features"], [feature("Point", [7.5, -46], node="1", cost=1)])

    def test_a_plan_has_the_system_of_the_points_that_place_it(self):
        crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::2056"}}
        towns = [feature("Point", [1e6 + x, 2e6 + y], id=name) for name, (x, y) in PLACES.items()]
        self.write("towns.geojson", layer(*towns, crs=crs))
        self.assertEqual(self.plan(each("{} {} {}"), "--nodes=towns.geojson")["crs"], crs)

    def test_no_geojson_is_written_without_coordinates(self):
        words = ["examples/network-friends.csv", "--budget=1", "--output=plan.geojson"]
        self.assertIn("needs coordinates", self.call("spread", *words, status=1).stderr)
        self.assertFalse((self.folder / "plan.geojson").exists())

    @unittest.skipUnless((REAL / "Net3.inp").exists(), "the public data are absent")
    def test_real_files(self):
        def reliability(name):
            return self.json("reliability", REAL / name, "--probability=0.9")

        self.assertAlmostEqual(
            reliability("germany50.json")["objective"], reliability("germany50.csv")["objective"]
        )
        for name, nodes, edges in (("Net3.inp", 97, 119), ("ky4.inp", 964, 1158)):
            found = reliability(name)["network"]
            self.assertEqual(found, {"nodes": nodes, "edges": edges, "directed": False})
