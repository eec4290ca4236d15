"""Made-up stocks with a known truth, for tests, studies and benchmarks."""
