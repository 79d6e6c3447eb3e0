% Example 1 of Hnich, Rossi, Tarim and Prestwich, "Synthesizing filtering algorithms for global
% chance-constraints". Run it with `oddsmith policy`.
decide(x1, 1, range(1, 4)).
observe(s1, 1, [5:0.5, 4:0.5]).
decide(x2, 2, range(3, 6)).
observe(s2, 2, [3:0.5, 4:0.5]).
chance(s1*x1 + s2*x2 >= 30, 0.75).
chance(s2*x1 =:= 12, 0.5).
