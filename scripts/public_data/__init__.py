"""Downloads the public data that the tests and benchmarks read."""
