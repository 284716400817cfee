"""Limits on input, each well above real use. Past one, the input is refused at once."""

MAX_MODEL_BYTES = 2 * 1024**3  # an IFC file, also once unzipped
MAX_TABLE_BYTES = 200 * 1024**2  # a schedule or table of tests, also once unzipped
MAX_SETTINGS_BYTES = 10 * 1024**2
MAX_ROWS = 1_000_000  # of one sheet
MAX_COLUMNS = 1_000
MAX_TABLE_CELLS = 30_000_000  # of one sheet, once repeated and merged cells are spelt out
MAX_PLACEMENT_DEPTH = 200  # placements relative to placements
MAX_MAPPING_DEPTH = 50  # mapped items inside mapped items
