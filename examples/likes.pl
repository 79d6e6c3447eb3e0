% Does Mr Darcy like Jane? The figures are those of Latour, "Incremental algorithms for solving
% stochastic constraint optimisation problems with probabilistic logic programming".

0.6::friendof(mrdarcy, elisabeth).
0.9::friendof(elisabeth, jane).
0.8::friendof(mrdarcy, mrbingly).
0.7::friendof(mrbingly, caroline).
0.2::friendof(caroline, jane).

likes(X, Y) :- friendof(X, Y).
0.8::likes(X, Y) :- friendof(X, Z), likes(Z, Y).

query(likes(mrdarcy, jane)).
