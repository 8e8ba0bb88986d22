"""Finds the cells at fault where a law is broken, and mends those that the evidence singles out."""
