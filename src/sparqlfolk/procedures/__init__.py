"""Procedures and functions: all that is needed to declare one."""

from sparqlfolk.procedures.context import Context
from sparqlfolk.procedures.declaration import Function, Procedure, Table, function, procedure
from sparqlfolk.procedures.inputs import Node

__all__ = ["Context", "Function", "Node", "Procedure", "Table", "function", "procedure"]
