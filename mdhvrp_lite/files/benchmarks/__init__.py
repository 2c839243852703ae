"""The formats of the public benchmark sets. docs/benchmark-files.md describes them.

formats                       tells them apart: start here
benchmark                     the problem that they all give, and how each set rounds
lines                         rows of numbers that know where they stand
solomon, cordeau              two short readers; Cordeau's also reads .res solutions
vrplib_text, vrplib_problem   a longer one, in two steps, which reads TSPLIB's problems too
vrplib_solution               .sol solutions, read and written
tsplib                        its layouts of a matrix, ATT and GEO, and .tour solutions
published                     whether a cost in a file is the same as ours
departures                    when a route leaves, which no solution says
"""
