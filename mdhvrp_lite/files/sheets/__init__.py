"""From files of any kind to `Sheet`s, plain grids of text. `tables` then gives them a meaning.

sheet                              the grid
sources                            the sheets that a folder, a workbook or a dict has to offer
csv_files, workbooks, dataframes   a reader for each kind; the first two also write
"""
