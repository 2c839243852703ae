"""From sheets of text to a `Reading`, with every fault traced to its file, row and column.

Start at `assemble`, which takes these steps, and keeps what is understood so far in a `draft`:

1. Which sheet is which table?     picking, with shapes; the user's `choices` come first
2. Which column is which field?    header, table; `joins` adds the tables that are joined by id
3. What do the cells mean?         conventions, row
4. What is the problem?            places, depots, fleet, settings; distances, matrices, roads
5. Is it the user's problem?       `missing` and `doubts` stop and ask; `cautions` only warns
"""
