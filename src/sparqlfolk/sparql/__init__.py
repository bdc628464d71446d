"""Evaluating queries and updates that call procedures and functions."""
