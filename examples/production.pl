% A workshop builds boats for three seasons, each time before it knows the demand. Orders that it
% cannot fill wait for the next season. Run it with `oddsmith policy`.
season(1, [2:0.3, 4:0.5, 7:0.2]).
season(2, [5:0.25, 8:0.5, 11:0.25]).
season(3, [1:0.5, 3:0.4, 6:0.1]).

decide(build(T), T, range(0, 10)) :- season(T, _).
observe(demand(T), T, Demand) :- season(T, Demand).

% The stock after season T, as an expression.
stock(1, build(1) - demand(1)).
stock(T, Before + build(T) - demand(T)) :- season(T, _), T > 1, S is T - 1, stock(S, Before).

% The service level: in each season, no order waits with a probability of at least 0.8.
chance(Stock >= 0, 0.8) :- season(T, _), stock(T, Stock).

% Opening the yard costs 12, a boat 5, and keeping one for a season 2.
cost(12*(build(T) > 0) + 5*build(T) + 2*max(Stock, 0)) :- season(T, _), stock(T, Stock).
minimize(expected(sum(Costs))) :- findall(Cost, cost(Cost), Costs).
