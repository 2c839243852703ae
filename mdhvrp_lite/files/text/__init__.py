"""What people type, and what it means. Nothing here knows of rows or columns.

decoding            bytes become text, in a guessed code page if they are not Unicode
cells               a value of any type becomes the text of one cell
numbers_and_times   '1.250,5' and '8:30 PM' become numbers
spellings           what people call each table and column; the words are in languages/
escaping            an id such as '=1+1' is written so that it stays an id
"""
