"""Programs and solvers for comparing oddsmith with its peers."""
