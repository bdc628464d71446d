"""The workbench: a page of static files that works through the public endpoint alone."""

from sparqlfolk.server.workbench.routing import routes

__all__ = ["routes"]
