"""The SQLite database: schema, queue, findings and reports. All SQL lives here."""
