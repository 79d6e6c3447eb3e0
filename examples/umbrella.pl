% The decision problem of Van den Broeck, Thon, van Otterlo and De Raedt, "DTProbLog: a
% decision-theoretic probabilistic Prolog".

?::umbrella.
?::raincoat.

0.3::rainy.
0.5::windy.

broken_umbrella :- umbrella, rainy, windy.

dry :- \+ rainy.
dry :- rainy, raincoat.
dry :- rainy, umbrella, \+ broken_umbrella.

utility(dry, 60).
utility(umbrella, -2).
utility(raincoat, -20).
utility(broken_umbrella, -40).
