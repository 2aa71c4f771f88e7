-- Reviews that can be undone, and what keeps the review lists fast.

-- Why a reviewer rejected it: typo, foreign, wrong-category, wrong-link, code or other.
ALTER TABLE words ADD COLUMN review_reason TEXT NOT NULL DEFAULT '';
ALTER TABLE pairs ADD COLUMN review_reason TEXT NOT NULL DEFAULT '';

-- One action of a reviewer, on one row or many. Ids are never reused, so an undo sent twice cannot hit another.
CREATE TABLE decisions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    action TEXT NOT NULL,
    decided_at TEXT NOT NULL
);

-- How a word (base '') and each of its pairs stood before a decision.
CREATE TABLE earlier_reviews (
    decision_id INTEGER NOT NULL REFERENCES decisions,
    word TEXT NOT NULL REFERENCES words,
    base TEXT NOT NULL,
    review TEXT NOT NULL,
    review_reason TEXT NOT NULL,
    PRIMARY KEY (decision_id, word, base)
) WITHOUT ROWID;
CREATE INDEX earlier_reviews_by_word ON earlier_reviews (word, decision_id);

CREATE TRIGGER pairs_of_rejected_words AFTER INSERT ON pairs WHEN new.review = 'pending' BEGIN
    UPDATE pairs SET review = 'rejected', review_reason = w.review_reason FROM words w
    WHERE w.word = new.word AND w.review = 'rejected' AND pairs.word = new.word AND pairs.base = new.base;
END;

-- Every site on which a word was met, even in a copy of a sentence that is credited to another site.
CREATE TABLE site_words (
    site TEXT NOT NULL,
    word TEXT NOT NULL REFERENCES words,
    PRIMARY KEY (site, word)
) WITHOUT ROWID;
INSERT OR IGNORE INTO site_words SELECT site, word FROM occurrences JOIN pages ON id = page_id;

CREATE TRIGGER sites_of_words BEFORE INSERT ON occurrences BEGIN
    INSERT INTO site_words SELECT site, new.word FROM pages WHERE id = new.page_id ON CONFLICT DO NOTHING;
END;

-- These hold all that the lists filter on, so that even a filter that matches nothing reads no table.
DROP INDEX words_ranked;
CREATE INDEX words_ranked ON words (score DESC, word, suffix, review, reason, doubt);
CREATE INDEX words_ruled_out ON words (score DESC, word) WHERE reason != '' OR review = 'rejected';
DROP INDEX pairs_ranked;
CREATE INDEX pairs_ranked ON pairs (score DESC, word, base, review);

-- The health check writes here, since only a real write shows that the disk takes one.
CREATE TABLE heartbeat (id INTEGER PRIMARY KEY CHECK (id = 1), beats INTEGER NOT NULL);

-- A session's counters start again with each round. What its earlier rounds counted still belongs in the totals.
CREATE TABLE past_counters (
    name TEXT NOT NULL,
    suffix TEXT NOT NULL,
    amount INTEGER NOT NULL,
    PRIMARY KEY (name, suffix)
) WITHOUT ROWID;

CREATE TRIGGER counters_of_past_rounds AFTER DELETE ON counters WHEN old.name != 'seeds-failed' BEGIN
    INSERT INTO past_counters VALUES (old.name, old.suffix, old.amount)
    ON CONFLICT DO UPDATE SET amount = amount + excluded.amount;
END;
