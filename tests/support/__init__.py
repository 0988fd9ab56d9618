"""Drives the real programs from outside. The tour uses this too, so nothing here imports pytest."""
