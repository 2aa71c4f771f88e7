-- The embedded search engine. docs/database.md describes every column.

CREATE TABLE documents (
    id INTEGER PRIMARY KEY,
    url TEXT NOT NULL UNIQUE,
    site TEXT NOT NULL,
    digest INTEGER NOT NULL,
    fetched_at TEXT NOT NULL,
    published TEXT,
    content_type TEXT NOT NULL,
    compounds TEXT NOT NULL,
    text TEXT NOT NULL,
    packed_body BLOB NOT NULL
);

-- A term is a run of letters, accents kept. Hyphens and apostrophes end it, so `compounds` lists the
-- hyphenated words again, joined by U+2027, which does not. No position is stored: the text is at hand.
CREATE VIRTUAL TABLE documents_fts USING fts5 (
    text, compounds,
    content = documents, content_rowid = id, detail = none, columnsize = 0,
    tokenize = "unicode61 remove_diacritics 0 categories 'L* M*' tokenchars '‧'"
);
CREATE VIRTUAL TABLE terms USING fts5vocab (documents_fts, row);
CREATE VIRTUAL TABLE postings USING fts5vocab (documents_fts, instance);

CREATE TRIGGER documents_added AFTER INSERT ON documents BEGIN
    INSERT INTO documents_fts (rowid, text, compounds) VALUES (new.id, new.text, new.compounds);
END;

CREATE TRIGGER documents_removed AFTER DELETE ON documents BEGIN
    INSERT INTO documents_fts (documents_fts, rowid, text, compounds) VALUES ('delete', old.id, old.text, old.compounds);
END;

CREATE TRIGGER documents_changed AFTER UPDATE ON documents WHEN new.text != old.text BEGIN
    INSERT INTO documents_fts (documents_fts, rowid, text, compounds) VALUES ('delete', old.id, old.text, old.compounds);
    INSERT INTO documents_fts (rowid, text, compounds) VALUES (new.id, new.text, new.compounds);
END;
