% Reinforces the cheapest lines that keep 80% of the demand supplied, on average. One crew cannot
% work on both lines out of the plant.
include "oddsmith.mzn";

enum PLACE = {plant, mill, dock, farm, town};
array[PLACE] of float: demand = [0, 20, 10, 10, 60];
array[int] of PLACE: from = [plant, plant, mill, mill, dock, farm];
array[int] of PLACE: to = [mill, dock, dock, farm, town, town];
array[int] of int: price = [4, 3, 2, 2, 5, 3];

set of int: LINE = index_set(from);
array[LINE] of var bool: reinforced;
var int: cost = sum(e in LINE)(price[e] * reinforced[e]);

constraint expected_supply(reinforced, demand, {plant}, from, to,
  [0.6 | e in LINE], [0.95 | e in LINE]) >= 0.8 * sum(demand);
constraint not (reinforced[1] /\ reinforced[2]);

solve minimize cost;

output ["\(from[e])-\(to[e]) " | e in LINE where fix(reinforced[e])] ++ ["cost \(cost)\n"];
