"""Files whose layout leaves something to be worked out."""

import json

from harness import Case
from test_graph_files import layer, line


class Layouts(Case):
    def test_a_matrix_may_have_numbers_for_names_in_its_first_column_alone(self):
        rows = "7,0,1,0,0\n8,1,0,1,0\n9,0,1,0,1\n5,0,0,1,0\n"
        for flags in ([], ["--format=matrix"]):
            found = self.json(
                "spread",
                self.write("m.csv", rows),
                "--probability=0.5",
                "--strategy",
                self.write("s.txt", "8"),
                *flags,
            )
            self.assertEqual(found["objective"], 2.25)

    def test_a_node_lies_where_its_lines_meet_whichever_way_they_are_drawn(self):
        lines = [
            line([1, 0], [0, 0], source="a", target="b"),
            line([2, 0], [1, 0], source="b", target="c"),
            line([1, 0], [1, 1], source="b", target="d"),
        ]
        path = self.write("m.geojson", layer(*lines))
        self.call("spread", path, "--probability=0.5", "--budget=1", "-o", "plan.geojson")
        [seed] = json.loads(self.read("plan.geojson"))["features"]
        self.assertEqual(seed["geometry"]["coordinates"], [1, 0])
