% A greenhouse alarm has rung, and the morning was clear. Was it frost or a fault?

0.5::sky(clear); 0.3::sky(cloudy); 0.2::sky(rain).

0.3::frost :- sky(clear).
0.05::frost :- \+ sky(clear).
0.02::fault.

0.95::alarm :- frost.
0.6::alarm :- fault.

evidence(alarm).
evidence(sky(clear)).

query(frost).
query(fault).
