"""Usage: describe_graph.py FILE EXPRESSION...

Reads a GraphML or GML file with NetworkX as g and with igraph as ig, and prints the value of each expression.
"""
import sys
import warnings

import igraph
import networkx

warnings.simplefilter("ignore")
path = sys.argv[1]
if path.endswith(".gml"):
    graphs = {"g": networkx.read_gml(path), "ig": igraph.Graph.Read_GML(path)}
else:
    graphs = {"g": networkx.read_graphml(path), "ig": igraph.Graph.Read_GraphML(path)}
for expression in sys.argv[2:]:
    print(ascii(eval(expression, graphs)))
