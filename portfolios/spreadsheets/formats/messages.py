"""What the readers say of a file that they cannot read, or can read only by assuming something."""

from optimizer.messages import Template

_SAVE_AS = "Open it in your spreadsheet program and save it as xlsx or csv."

DAMAGED = Template("format.damaged", f"The file is damaged or incomplete. {_SAVE_AS}")
NO_SPREADSHEET = Template("format.no_spreadsheet", f"This is not a spreadsheet, or it is damaged. {_SAVE_AS}")
NO_TABLE = Template("format.no_table", f"This is a web page, XML or JSON with no table that can be read. {_SAVE_AS}")
OTHER_ARCHIVE = Template(
    "format.other_archive",
    f"This is a zip archive or a kind of document that cannot be read as a spreadsheet. {_SAVE_AS}",
)
BINARY_WORKBOOK = Template("format.xlsb", f"This is a binary workbook (xlsb), which cannot be read. {_SAVE_AS}")
UNREADABLE_XLS = Template(
    "format.unreadable_xls", f"The file is damaged, protected by a password, or not a spreadsheet. {_SAVE_AS}"
)
PASSWORD = Template("format.password", "The workbook is protected by a password. Save a copy without one.")
CUT_SHORT = Template(
    "format.cut_short", "The table has no end, so the file may have been cut short. Check that its last rows are there."
)

TOO_LARGE = Template(
    "format.too_large",
    "The file is larger than the limit of 50 MB. Remove the sheets and columns that the plan does not need.",
)
TOO_LARGE_UNPACKED = Template(
    "format.too_large_unpacked", "The file unpacks to more than the limit of 1 GB. Copy the plan into a new workbook."
)
TOO_MANY_ROWS = Template(
    "format.too_many_rows", "A sheet has more rows than the limit of {limit:whole} projects. Split the plan."
)
TOO_MANY_COLUMNS = Template(
    "format.too_many_columns", "Row {row} has {columns:whole} columns, which is more than any spreadsheet."
)
TOO_MANY_REPEATS = Template(
    "format.too_many_repeats", "The file repeats its values over millions of cells. Copy the plan into a new one."
)

ENDLESS_ROW = Template(
    "format.endless_row", "Row {row} runs on for too many columns, or opens a quotation mark that is never closed."
)
UNCLOSED_QUOTE = Template(
    "format.unclosed_quote", "Row {row} opens a quotation mark that is never closed. Close it or remove it."
)
STRAY_QUOTE = Template(
    "format.stray_quote",
    "Row {row} opens a quotation mark that swallows the rows below it. Close it or remove it. "
    "If those lines do belong in one cell, save the file as xlsx.",
)

UNKNOWN_ENCODING = Template("format.unknown_encoding", "There is no text encoding called {encoding}.")
WRONG_ENCODING = Template("format.wrong_encoding", f"The file is damaged, or is not {{encoding}} text. {_SAVE_AS}")
GUESSED_ENCODING = Template(
    "format.guessed_encoding", "The file is not UTF-8, so it was read as {encoding}. Check its accents."
)
CHOOSE_ENCODING = Template(
    "format.choose_encoding",
    "That encoding is a guess. If the text looks wrong, choose the file's own (--encoding on the command line).",
)
MIXED_ENCODINGS = Template(
    "format.mixed_encodings",
    "The file is not UTF-8, so it was read as a mix of UTF-8 and Windows-1252. Check its accents.",
)
