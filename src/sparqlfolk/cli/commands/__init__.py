"""One command in each file. They import late, so that `--help` answers quickly."""
