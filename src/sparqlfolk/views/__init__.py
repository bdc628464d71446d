"""Materialized views: named CONSTRUCT queries whose results are kept in graphs."""

from sparqlfolk.views.catalog import View
from sparqlfolk.views.manager import Views

__all__ = ["View", "Views"]
