% A courier is offered parcels in three rounds, and learns a parcel's weight only after accepting
% it. The van may be overloaded one day in ten. Run it with `oddsmith policy`.
% parcel(Name, Round, Fee, Weights)
parcel(desk, 1, 14, [6:0.5, 11:0.5]).
parcel(lamp, 1, 5, [2:0.8, 5:0.2]).
parcel(rug, 2, 9, [4:0.6, 8:0.4]).
parcel(books, 2, 8, [5:0.7, 7:0.3]).
parcel(bike, 3, 11, [7:0.9, 12:0.1]).

decide(take(P), Round, [0, 1]) :- parcel(P, Round, _, _).
observe(weight(P), Round, Weights) :- parcel(P, Round, _, Weights).

chance(sum(Loads) =< 22, 0.9) :- findall(weight(P)*take(P), parcel(P, _, _, _), Loads).
maximize(expected(sum(Fees))) :- findall(Fee*take(P), parcel(P, _, Fee, _), Fees).
