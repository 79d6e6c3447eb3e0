function mpc = towns
mpc.version = '2';
mpc.bus = [
1 3 0 0 0 0 1 1 0 135 1 1.05 0.95;
2 1 20 5 0 0 1 1 0 135 1 1.05 0.95;
];
mpc.gen = [
1 20 0 150 -20 1 100 1 80 0;
];
mpc.branch = [ % One line
1 2 0.02 0.06 0.03 130 130 130 0 0 1 -360 360;
];
