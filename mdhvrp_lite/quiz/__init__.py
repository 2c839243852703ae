"""`mdhvrp quiz`: questions to work by hand, on other numbers for each student.

Only that command imports this folder. Read in this order:

    question, dice      what a question is, and where its numbers come from
    kinds/              the questions, in a file for each lesson
    secret              the lecturer's secret
    students, columns   the class list, and a safe file name for each name
    pages, moodle       the questions on paper, and as a question bank
    folder              all the files, written without harm to any that are there
"""
