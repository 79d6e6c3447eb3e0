1
?::spray(a). ?::spray(b).
0.8::saved :- spray(a).
0.5::saved :- spray(b).
query(saved).
