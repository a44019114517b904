"""example.py MODULE STATEMENT ...: runs SQL on example.db, through sqlite3 or apsw."""

import importlib
import sys

import ochull

db = importlib.import_module(sys.argv[1]).Connection("example.db")
ochull.load(db)
for statement in sys.argv[2:]:
    cursor = db.cursor()
    for number, row in enumerate(cursor.execute(statement)):
        if number == 0:
            print("columns", *(column[0] for column in cursor.description), sep="|")
        print(*("" if value is None else value for value in row), sep="|")
