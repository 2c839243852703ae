"""From sheets of text to a `Reading`, with every fault traced to its file, row and column.

`assemble` takes these steps. It keeps what is understood so far in a `draft`, and the user's
`choices` come before anything that it finds.

1. Which sheet is which table?     picking
2. Which column is which field?    header, table; `joins` adds the tables that are joined by id
3. What do the cells mean?         row
4. What is the problem?            places, depots, fleet, settings; distances, matrix
5. Is it the user's problem?       `questions` stops and asks; `cautions` only warns

`guesses` says what a sheet or a column seems to hold, for the first step and the last.
"""
