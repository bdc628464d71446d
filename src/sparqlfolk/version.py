"""The release. Projections that another release wrote are built again."""

VERSION = "0.1.0"
