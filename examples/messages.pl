% Which links to open, so that a message from a probably reaches b and probably does not reach c.

0.4::edge(a, b).  0.1::edge(b, a).
0.5::edge(a, c).  0.1::edge(c, a).
0.8::edge(b, c).  0.7::edge(c, b).

link(a, b).  link(b, a).  link(a, c).  link(c, a).  link(b, c).  link(c, b).
?::open(X, Y) :- link(X, Y).

message(X, Y) :- open(X, Y), edge(X, Y).
message(X, Y) :- open(X, Z), edge(X, Z), message(Z, Y).

{ message(a, c) => 1. } 0.6.
#maximize { message(a, b) => 1. }.
