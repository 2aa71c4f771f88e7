-- Facts are stored apart from verdicts, which can be worked out again from them. docs/database.md explains both.

-- ## Facts

-- What one reading of a page gave. A page that changes has several. `digest` is a hash of its facts.
CREATE TABLE versions (
    id INTEGER PRIMARY KEY,
    page_id INTEGER NOT NULL REFERENCES pages,
    digest INTEGER NOT NULL,
    -- Rises when the context filters change. Where two readings saw one sentence, the higher is believed.
    observer INTEGER NOT NULL,
    fetched_at TEXT NOT NULL,
    published TEXT,
    UNIQUE (page_id, digest)
);

-- `id` is a hash of the text.
CREATE TABLE sentences (
    page_id INTEGER NOT NULL REFERENCES pages,
    id INTEGER NOT NULL,
    text TEXT NOT NULL,
    PRIMARY KEY (page_id, id)
) WITHOUT ROWID;

CREATE TABLE observations (
    form TEXT NOT NULL,
    version_id INTEGER NOT NULL REFERENCES versions,
    fingerprint INTEGER NOT NULL,
    -- What the context filters saw. filters/context/signs.py names the bits.
    signs INTEGER NOT NULL,
    -- NULL if it is written as `form` is, in lower case.
    written TEXT,
    sentence_id INTEGER,
    start INTEGER NOT NULL,
    -- The date of its block: NULL for that of its version, and '' for none.
    published TEXT,
    lookalikes TEXT NOT NULL,
    PRIMARY KEY (form, version_id, fingerprint, signs)
) WITHOUT ROWID;

-- An unknown form, and a word nearby that may be a form of its base.
CREATE TABLE cooccurrences (
    form TEXT NOT NULL,
    version_id INTEGER NOT NULL REFERENCES versions,
    relative TEXT NOT NULL,
    against_form INTEGER NOT NULL,
    against_relative INTEGER NOT NULL,
    distance INTEGER NOT NULL,
    fingerprint INTEGER NOT NULL,
    sentence_id INTEGER,
    relative_sentence_id INTEGER,
    PRIMARY KEY (form, version_id, relative, against_form, against_relative)
) WITHOUT ROWID;

-- The tokens of prose in every page that was read, by month of publication ('' for none), in the version with most.
CREATE TABLE token_counts (
    url TEXT NOT NULL,
    month TEXT NOT NULL,
    site TEXT NOT NULL,
    tokens INTEGER NOT NULL,
    -- Of the text, which a mirror shares.
    digest INTEGER NOT NULL,
    PRIMARY KEY (url, month)
) WITHOUT ROWID;

-- Version 4 counted pages alone, and a word stands at least once in each.
ALTER TABLE vocabulary ADD COLUMN tokens INTEGER NOT NULL DEFAULT 0;
UPDATE vocabulary SET tokens = pages;

-- Each unknown form, and what the judge has yet to see of it.
CREATE TABLE forms (
    form TEXT PRIMARY KEY,
    found_at TEXT NOT NULL,
    observed INTEGER NOT NULL,
    -- Changes since its last verdict.
    pending INTEGER NOT NULL,
    -- Forms that may be one lexeme share it, and are judged together. NULL until the judge has met the form.
    stem TEXT,
    -- Its lexeme. NULL if the lexicon has it.
    word TEXT
) WITHOUT ROWID;
CREATE INDEX forms_by_stem ON forms (stem);
CREATE INDEX forms_pending ON forms (stem) WHERE pending > 0;

CREATE TABLE session_forms (
    form TEXT NOT NULL REFERENCES forms,
    session_id INTEGER NOT NULL REFERENCES sessions,
    PRIMARY KEY (form, session_id)
) WITHOUT ROWID;

-- ## Verdicts

-- What every stored word is judged by. The three middle columns are JSON.
CREATE TABLE judging (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    language TEXT NOT NULL,
    options TEXT NOT NULL,
    sought TEXT NOT NULL,
    accepted TEXT NOT NULL,
    -- A hash of all this, and of the state of the files that it names.
    signature TEXT NOT NULL
);

ALTER TABLE words ADD COLUMN pos TEXT NOT NULL DEFAULT 'noun';
-- JSON: those that are attested.
ALTER TABLE words ADD COLUMN forms TEXT NOT NULL DEFAULT '[]';
ALTER TABLE words ADD COLUMN process TEXT NOT NULL DEFAULT '';
ALTER TABLE words ADD COLUMN affix TEXT NOT NULL DEFAULT '';
-- Not `base`, which would make users' joins with `pairs` ambiguous.
ALTER TABLE words ADD COLUMN base_lemma TEXT NOT NULL DEFAULT '';
ALTER TABLE words ADD COLUMN novelty TEXT NOT NULL DEFAULT '';
ALTER TABLE words ADD COLUMN last_seen TEXT;
ALTER TABLE words ADD COLUMN dated INTEGER NOT NULL DEFAULT 0;

-- The rows of `occurrences` and `evidence`, with their sentences by number.
CREATE TABLE judged_occurrences (
    word TEXT NOT NULL REFERENCES words,
    reason TEXT NOT NULL,
    fingerprint INTEGER NOT NULL,
    page_id INTEGER NOT NULL REFERENCES pages,
    seen_at TEXT NOT NULL,
    dated INTEGER NOT NULL,
    cues TEXT NOT NULL,
    -- NULL if it is written as `word` is.
    form TEXT,
    start INTEGER NOT NULL,
    sentence_id INTEGER,
    PRIMARY KEY (word, reason, fingerprint)
) WITHOUT ROWID;

CREATE TABLE judged_evidence (
    word TEXT NOT NULL REFERENCES words,
    base TEXT NOT NULL,
    fingerprint INTEGER NOT NULL,
    page_id INTEGER NOT NULL REFERENCES pages,
    fetched_at TEXT NOT NULL,
    distance INTEGER NOT NULL,
    base_form TEXT NOT NULL,
    sentence_id INTEGER,
    base_sentence_id INTEGER,
    PRIMARY KEY (word, base, fingerprint)
) WITHOUT ROWID;

CREATE INDEX session_words_by_word ON session_words (word);
CREATE INDEX site_words_by_word ON site_words (word);

-- ## From version 4. Its verdicts stand until the next harvest, `rejudge` or `forget`.

-- Its sentences are numbered by their fingerprints.
INSERT OR IGNORE INTO sentences
SELECT page_id, fingerprint, context FROM occurrences WHERE context IS NOT NULL
UNION ALL SELECT page_id, fingerprint, word_context FROM evidence WHERE word_context IS NOT NULL
UNION ALL SELECT page_id, ~fingerprint, base_context FROM evidence WHERE base_context IS NOT NULL;

INSERT INTO judged_occurrences
SELECT word, reason, fingerprint, page_id, seen_at, published IS NOT NULL, cues, nullif(form, word), start,
    iif(context IS NULL, NULL, fingerprint)
FROM occurrences JOIN pages ON id = page_id;

INSERT INTO judged_evidence
SELECT word, base, fingerprint, page_id, fetched_at, distance, base_form,
    iif(word_context IS NULL, NULL, fingerprint), iif(base_context IS NULL, NULL, ~fingerprint)
FROM evidence;

UPDATE words SET (last_seen, dated) = (
    SELECT max(seen_at), coalesce(max(dated), 0) FROM judged_occurrences o WHERE o.word = words.word AND o.reason = ''
);

-- The sessions that looked for words. The latest of those that met one gives the language and the options.
CREATE TEMP TABLE harvests AS
SELECT id, settings, coalesce(json_extract(settings, '$.lang'), 'fr') AS lang, row_number() OVER (
    ORDER BY EXISTS (SELECT 1 FROM session_words WHERE session_id = id), started_at, id
) AS recency
FROM (SELECT id, started_at, iif(json_valid(settings), settings, '{}') AS settings FROM sessions)
WHERE NOT coalesce(json_extract(settings, '$.index_only'), 0);

-- Version 4 allowed two languages in one file. Words of the other one get no facts, so they keep their verdicts.
DELETE FROM harvests WHERE lang NOT LIKE '%.toml' AND lower(lang) != (
    SELECT iif(lang LIKE '%.toml', NULL, lower(lang)) FROM harvests ORDER BY recency DESC LIMIT 1
);
CREATE TEMP TABLE carried AS
SELECT word, suffix, found_at, max(recency) AS recency
FROM words JOIN session_words USING (word) JOIN harvests ON id = session_id GROUP BY word;

INSERT INTO judging
SELECT 1, iif(lang LIKE '%.toml', '', lower(lang)), json_object(
    'lang', lang,
    'lexicon', json(coalesce(json_extract(settings, '$.lexicon'), '[]')),
    'known', json(coalesce(json_extract(settings, '$.known'), '[]')),
    'pairs', json(coalesce(json_extract(settings, '$.pairs'), '[]')),
    'filters', json(coalesce(json_extract(settings, '$.filters'), '[]'))
), (
    SELECT json_group_object('-' || suffix, coalesce(
        json_extract(h.settings, '$.categories[0]') || ':' || json_extract(h.settings, '$.categories[1]'), ''
    )) FROM (SELECT suffix, max(recency) AS recency FROM carried GROUP BY suffix) JOIN harvests h USING (recency)
), (
    SELECT json_group_array(json_array(base, word)) FROM pairs WHERE review = 'accepted'
), ''
FROM harvests WHERE EXISTS (SELECT 1 FROM carried) ORDER BY recency DESC LIMIT 1;

-- It kept all the readings of a page as one, and only the first objection to an occurrence.
INSERT INTO versions SELECT id, id, 0, 0, fetched_at, published FROM pages;

INSERT OR IGNORE INTO observations
SELECT word || lower(substr(form, length(word) + 1)), page_id, fingerprint,
    CASE reason
        WHEN 'code' THEN 1 WHEN 'case' THEN 2 WHEN 'foreign-passage' THEN 4 WHEN 'fragment' THEN 8
        WHEN 'word-list' THEN 16 WHEN 'enumeration' THEN 32 WHEN 'kindred-language' THEN 64
        WHEN 'wrong-category' THEN 128 ELSE 0
    END + 256 * (cues LIKE '%capital%') + 512 * (cues LIKE '%determiner%') + 1024 * (cues LIKE '%label%')
        + 2048 * (cues LIKE '%source-on-page%') + 4096 * coalesce(length(context) < 40, 0),
    form, iif(context IS NULL, NULL, fingerprint), start, NULL, ''
FROM occurrences JOIN carried USING (word);

INSERT INTO forms
SELECT word || lower(substr(form, length(word) + 1)), found_at, count(*), 1, NULL, word
FROM occurrences JOIN carried USING (word) WHERE true GROUP BY 1
ON CONFLICT DO NOTHING;

INSERT OR IGNORE INTO cooccurrences
SELECT form, page_id, base_form, 0, 0, distance, fingerprint,
    iif(word_context IS NULL, NULL, fingerprint), iif(base_context IS NULL, NULL, ~fingerprint)
FROM evidence JOIN (SELECT word, min(form) AS form FROM forms GROUP BY word) USING (word) ORDER BY distance;

INSERT INTO session_forms SELECT form, session_id FROM forms JOIN session_words USING (word);

UPDATE words SET process = 'suffix', affix = '-' || suffix,
    base_lemma = coalesce(json_extract(verdict, '$.bases[0][0]'), ''), forms = json_array(word);
UPDATE words SET forms = attested FROM (SELECT word, json_group_array(form) AS attested FROM forms GROUP BY word) f
WHERE f.word = words.word;
UPDATE words SET pos = coalesce(json_extract(settings, '$.categories[1]'), 'noun')
FROM carried JOIN harvests USING (recency) WHERE carried.word = words.word;

DROP TABLE harvests;
DROP TABLE carried;
DROP TABLE occurrences;
DROP TABLE evidence;
DROP INDEX words_unrated;
ALTER TABLE words DROP COLUMN unrated;

CREATE VIEW occurrences AS
SELECT word, reason, fingerprint, page_id, seen_at, cues, coalesce(form, word) AS form, start,
    (SELECT text FROM sentences s WHERE s.page_id = o.page_id AND s.id = sentence_id) AS context, dated
FROM judged_occurrences o;

CREATE VIEW evidence AS
SELECT word, base, fingerprint, page_id, fetched_at, distance, '' AS cues, base_form,
    (SELECT text FROM sentences s WHERE s.page_id = e.page_id AND s.id = sentence_id) AS word_context,
    (SELECT text FROM sentences s WHERE s.page_id = e.page_id AND s.id = base_sentence_id) AS base_context
FROM judged_evidence e;
