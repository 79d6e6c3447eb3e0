% Where to hold the picnic, and whether to hire a tent.

?::place(beach); ?::place(park).
?::tent.

0.3::shower.
0.4::gale :- place(beach).

soaked :- shower, \+ tent.
soaked :- shower, gale.

utility(place(beach), 30).
utility(place(park), 24).
utility(tent, -8).
utility(soaked, -60).
