"""CSV, xlsx, XML and JSON as rows, events and values, with no idea of words or tags."""
