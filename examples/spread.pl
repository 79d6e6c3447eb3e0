% Who gets a free sample? Each has a price, and word of mouth does the rest.

price(ash, 3).  price(birch, 2).  price(cedar, 4).  price(elm, 1).
price(fir, 2).  price(hazel, 3).  price(oak, 1).

0.6::sways(ash, birch).    0.4::sways(birch, ash).   0.5::sways(ash, cedar).
0.7::sways(cedar, elm).    0.3::sways(cedar, fir).   0.5::sways(cedar, hazel).
0.2::sways(elm, cedar).    0.6::sways(hazel, oak).   0.4::sways(fir, hazel).

?::sample(P) :- price(P, _).

0.8::buys(P) :- sample(P).
buys(P) :- sways(Friend, P), buys(Friend).

{ sample(P) => Cost :- price(P, Cost). } 6.
0.5 { buys(oak) => 1. }.                    % this one should more likely buy than not
#maximize { buys(P) => 1 :- price(P, _). }
