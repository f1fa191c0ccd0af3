"""Finds legal Verilog that strict tools refuse. Its arguments are slang's.

It elaborates the design, and so sees each module with the parameters that it is given.
"""

import re
import sys

import pyslang
from pyslang import ast

# Verilog lets a tool refuse any wider vector.
MOST_BITS = 65536

driver = pyslang.driver.Driver()
driver.addStandardArgs()
command = " ".join(["slang", *sys.argv[1:]])
assert driver.parseCommandLine(command, pyslang.driver.CommandLineOptions())
assert driver.processOptions() and driver.parseAllSources()
compilation = driver.createCompilation()
sources = compilation.sourceManager
findings = set()


def report(location, finding):
    findings.add(f"{sources.getFileName(location)}:{sources.getLineNumber(location)}: {finding}")


def loop_indices(symbol):
    """For each generate loop round a symbol, its path and the number of the iteration."""
    path = symbol.hierarchicalPath
    return {path[: found.start()]: int(found[1]) for found in re.finditer(r"\[(\d+)\]\.", path)}


def check(node, owner):
    start = node.sourceRange.start
    if node.type.isIntegral and node.type.bitWidth > MOST_BITS:
        report(start, f"a vector of more than {MOST_BITS} bits")
    if isinstance(node, ast.ReplicationExpression) and node.type.isVoid:
        report(start, "a replication of zero")
    if isinstance(node, ast.HierarchicalValueExpression):
        own, named = loop_indices(owner), loop_indices(node.symbol)
        loops = own.keys() & named.keys()
        is_later = any(named[loop] > own[loop] for loop in loops)
        if is_later or (not loops and node.symbol.location.offset > start.offset):
            report(start, "a name from a generate block that comes later")


owners = []


def visit(node):
    if isinstance(node, ast.GenerateBlockSymbol) and node.isUninstantiated:
        return ast.VisitAction.Skip
    if isinstance(node, ast.Symbol):
        owners[:] = [node]
        is_vector = isinstance(node, ast.ValueSymbol) and node.type.isIntegral
        if is_vector and node.type.bitWidth > MOST_BITS:
            report(node.location, f"a vector of more than {MOST_BITS} bits")
    elif isinstance(node, ast.Expression):
        check(node, owners[0])
    return ast.VisitAction.Advance


compilation.getRoot().visit(visit)
print("\n".join(sorted(findings)), end="")
sys.exit(bool(findings))
