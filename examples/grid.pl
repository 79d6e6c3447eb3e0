% A small power grid. A storm leaves each line standing with probability 0.6, or 0.95 if it was
% reinforced. Which four lines keep the most households supplied?

plant(dam).

line(dam, mill).        line(dam, quarry).      line(mill, harbour).
line(mill, market).     line(quarry, market).   line(quarry, upland).
line(market, harbour).  line(market, orchard).  line(upland, orchard).
line(harbour, island).

households(mill, 40).     households(quarry, 10).  households(harbour, 120).
households(market, 200).  households(upland, 25).  households(orchard, 60).
households(island, 45).

?::reinforce(A, B) :- line(A, B).

0.6::stands(A, B) :- line(A, B).
0.875::stands(A, B) :- reinforce(A, B).     % a second chance: 1 - 0.4 * 0.125 = 0.95

carries(A, B) :- stands(A, B) ; stands(B, A).

supplied(Town) :- plant(Town).
supplied(Town) :- carries(Town, Next), supplied(Next).

{ reinforce(A, B) => 1 :- line(A, B). } 4.
#maximize { supplied(Town) => Count :- households(Town, Count). }
