"""From sheets of text to a `Problem`, with every fault traced to its file, row and column.

assemble                             the steps in order: start here
table, row                           find the header, and ask for a cell by name
conventions                          the decimal mark, the unit of time and the first day
places, fleet, settings, distances   a reader for each part of the problem
doubts                               warnings about what may have been meant otherwise
"""
