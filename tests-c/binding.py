"""With the library preloaded, a Python binding of GLPK reads, converts and solves a network."""

import ctypes
import sys

import swiglpk as glpk

network, optimum = sys.argv[1], float(sys.argv[2])
graph = glpk.glp_create_graph(8, 24)
assert glpk.glp_read_mincost(graph, 0, 0, 8, 16, network) == 0
problem = glpk.glp_create_prob()
glpk.glp_mincost_lp(problem, graph, glpk.GLP_ON, 0, 0, 8, 16)
assert glpk.glp_simplex(problem, None) == 0
assert glpk.glp_get_obj_val(problem) == optimum

cost = glpk.doubleArray(1)
assert glpk.glp_mincost_relax4(graph, 0, 0, 8, 16, 0, cost.cast(), -1, -1) == 0
assert cost[0] == optimum
glpk.glp_delete_prob(problem)
glpk.glp_delete_graph(graph)

blocks = ctypes.c_int(-1)
ctypes.CDLL(None).glp_mem_usage(ctypes.byref(blocks), None, None, None)
assert blocks.value == 0
