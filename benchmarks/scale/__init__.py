"""Ranking, loading and live updates at the size of the FolkRank paper."""
