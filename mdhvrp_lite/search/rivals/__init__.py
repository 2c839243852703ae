"""The three methods that the paper compares IACO with, as we reconstructed them.

savings.py, population.py       how both genetic algorithms start, and stay varied
ga_savings.py                   `ga-savings`
hga2.py, iterated_swap.py       `hga2`, and its local search
piaco.py, route_mutation.py     `piaco`, and its local search
"""
