"""The parts of bench_load.py."""
