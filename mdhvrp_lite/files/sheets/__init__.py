"""From files of any kind to `Sheet`s, plain grids of text. `tables` then gives them a meaning.

sources                            the sheets that a folder, a workbook or a dict has to offer
sheet                              the grid
csv_files, workbooks               a reader for each kind, which also writes it
other_workbooks, dataframes        readers of .xls and .ods, and of pandas
"""
