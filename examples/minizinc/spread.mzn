% Picks two people to tell, from different teams, so that the most hear the news.
include "oddsmith.mzn";

enum PERSON = {ada, bob, cyd, dee, eli, fay};
array[PERSON] of int: team = [1, 1, 2, 2, 1, 3];
array[int] of PERSON: from = [ada, ada, bob, cyd, dee, eli, eli, fay];
array[int] of PERSON: to = [bob, cyd, cyd, dee, ada, fay, dee, bob];
array[int] of float: chance = [0.6, 0.5, 0.4, 0.3, 0.2, 0.7, 0.5, 0.1];

array[PERSON] of var bool: told;
var float: hearers = expected_spread(told, [1.0 | p in PERSON], from, to, chance);

constraint sum(told) <= 2;
constraint forall(p, q in PERSON where p < q /\ team[p] = team[q])(not (told[p] /\ told[q]));

solve maximize hearers;

output ["\([p | p in PERSON where fix(told[p])]) " ++ show_float(0, 4, hearers) ++ "\n"];
