"""From a file of any kind to a `Sheet`, a plain grid of text. `tables` then gives it a meaning.

sheet                              the grid
csv_files, workbooks, dataframes   a reader for each kind; the first two also write
gathering                          which file or sheet holds which table of a problem
"""
