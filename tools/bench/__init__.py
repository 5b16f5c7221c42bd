"""Benchmarks of kiln. Run them with tools/benchmark."""
