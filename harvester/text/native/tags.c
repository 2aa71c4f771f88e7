/* Where the tags of a page are, and the text between them: see tags.py, whose `_MARKUP` the readers below spell out.
   Each reader takes a place and returns where it stops, never past `limit`. */

#include "native.h"

enum { SLOTS = 1024, LONGEST_SURE = 13, CLOSING = 14 };

static bool is_space(uint8_t byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }
static bool ends_name(uint8_t byte) { return byte == '>' || byte == '/' || is_space(byte); }

static Bytes until(uint8_t byte, Bytes at, Bytes limit) {
    Bytes found = memchr(at, byte, limit - at);
    return found ? found : limit;
}

static Bytes past(uint8_t byte, Bytes at, Bytes limit) {
    at = until(byte, at, limit);
    return at + (at < limit);
}

static bool starts(const char *text, Bytes at, Bytes limit) {
    for (; *text; text++, at++)
        if (at >= limit || Py_TOLOWER(*at) != *text) return false;
    return true;
}

static bool is_named(const char *name, Bytes at, Bytes limit) {
    return starts(name, at, limit) && at + strlen(name) < limit && ends_name(at[strlen(name)]);
}

static bool closes(const char *name, Bytes at, Bytes limit) {
    return starts("</", at, limit) && is_named(name, at + 2, limit);
}

static Bytes attributes(Bytes at, Bytes limit) {
    while (at < limit && *at != '>') {
        if (*at++ != '=') continue;
        while (at < limit && is_space(*at)) at++;
        if (at < limit && (*at == '"' || *at == '\''))
            at = past(*at, at + 1, limit);
        else
            while (at < limit && *at != '>' && !is_space(*at)) at++;
    }
    return at + (at < limit);
}

static Bytes tag(Bytes at, Bytes limit) {
    while (at < limit && !ends_name(*at)) at++;
    return attributes(at, limit);
}

static Bytes comment(Bytes at, Bytes limit) {
    if (starts(">", at, limit) || starts("->", at, limit)) return past('>', at, limit);
    for (; (at = until('-', at, limit)) < limit; at++)
        if (starts("-->", at, limit) || starts("--!>", at, limit)) return past('>', at, limit);
    return limit;
}

/* Between `<!--` and `-->`, a script may write another script, whose end tag is not its own. */
static Bytes escaped(Bytes at, Bytes limit) {
    for (bool written = false; at < limit && !starts("-->", at, limit); at++) {
        if (*at != '<') continue;
        if (!closes("script", at, limit))
            written |= is_named("script", at + 1, limit);
        else if (written)
            written = false;
        else
            break;
    }
    return at;
}

static Bytes raw_element(const char *name, Bytes at, Bytes limit) {
    bool is_script = strcmp(name, "script") == 0;
    at = attributes(at, limit);
    while ((at = until('<', at, limit)) < limit) {
        if (closes(name, at, limit)) return tag(at + 2, limit);
        at = is_script && starts("<!--", at, limit) ? escaped(at + 2, limit) : at + 1;
    }
    return limit;
}

/* What follows a `<`, or NULL if that is mere text. `raw` is names, each ended by a zero, then an empty one. */
static Bytes markup(Bytes at, Bytes limit, const char *raw) {
    if (at >= limit) return NULL;
    if (starts("!--", at, limit)) return comment(at + 3, limit);
    for (; *raw; raw += strlen(raw) + 1)
        if (is_named(raw, at, limit)) return raw_element(raw, at, limit);
    Bytes name = at + (*at == '/');
    if (name < limit && Py_ISALPHA(*name)) return tag(name, limit);
    return *at == '!' || *at == '?' || *at == '/' ? past('>', at, limit) : NULL;
}

typedef struct {
    uint64_t keys[SLOTS];
    int16_t kinds[SLOTS];
} Names;

static size_t slot_of(const Names *names, uint64_t key) {
    size_t slot = key * 0x9E3779B97F4A7C15u >> 54;
    while (names->keys[slot] && names->keys[slot] != key) slot = (slot + 1) % SLOTS;
    return slot;
}

/* As `kinds_of` in kinds.py: a name that is not listed has the first kind. */
static Py_ssize_t kind_at(Bytes at, const Names *names, Bytes spelling) {
    uint64_t key = spelling[at[0]];
    for (int place = 1; place < 8 && spelling[at[place]] < 0x80; place++)
        key |= (uint64_t)spelling[at[place]] << 8 * place;
    return names->kinds[slot_of(names, key)];
}

PyObject *find_tags(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Bytes source, spelling, keys, irregular;
    const Py_ssize_t *when_empty;
    const char *raw;
    Py_ssize_t size, spellings, keys_size, count, empties, raw_size, comment_kind;
    int is_xml;
    if (!PyArg_ParseTuple(arguments, "y#py#y#y#y#y#n", &source, &size, &is_xml, &spelling, &spellings, &keys, &keys_size,
                          &irregular, &count, &when_empty, &empties, &raw, &raw_size, &comment_kind))
        return NULL;
    if (size < CLOSING || memcmp(source + size - CLOSING, "<p><p>", 6) || spellings != 256 || count < 1 || count > SLOTS / 2 ||
        keys_size != 8 * count || empties != count * (Py_ssize_t)sizeof *when_empty ||
        raw_size < 1 || raw[raw_size - 1])
        return misfit();
    Names names = {0};
    for (Py_ssize_t kind = 0; kind < count; kind++) {
        uint64_t key;
        memcpy(&key, keys + 8 * kind, 8);
        if (!key || when_empty[kind] < 0 || when_empty[kind] >= count) return misfit();
        size_t slot = slot_of(&names, key);
        names.keys[slot] = key, names.kinds[slot] = (int16_t)kind;
    }

    /* The two closing tags stop every search for a bracket. */
    Bytes limit = source + size - CLOSING, last = limit + 3;
    Vector starts = {0}, ends = {0}, kinds = {0};
    for (Bytes at = until('<', source, last), next; at <= limit; at = next) {
        next = until('<', at + 1, last);
        Bytes bracket = until('>', at + 1, next), end = bracket + 1;
        Py_ssize_t kind = kind_at(at + 1, &names, spelling);
        if (is_xml && bracket[-1] == '/') kind = when_empty[kind];
        bool is_sure = bracket[-1] == '"' || bracket[-1] == '\'' || bracket[-1] == '/' || end - at <= LONGEST_SURE;
        if (irregular[kind] || !is_sure || bracket == next || until('>', end, next) != next) {
            if (!(end = markup(at + 1, limit, raw))) continue;
            if (at[1] == '!' || at[1] == '?') kind = comment_kind;
            next = until('<', end, last);
        }
        push(&starts, &(Py_ssize_t){at - source}, sizeof(Py_ssize_t));
        push(&ends, &(Py_ssize_t){end - source}, sizeof(Py_ssize_t));
        push(&kinds, &kind, sizeof kind);
    }
    return Py_BuildValue("NNN", as_bytes(&starts), as_bytes(&ends), as_bytes(&kinds));
}

PyObject *gather(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Bytes source, marks;
    const Py_ssize_t *starts, *ends;
    Py_ssize_t size, starts_size, ends_size, count;
    if (!PyArg_ParseTuple(arguments, "y#y#y#y#", &source, &size, &starts, &starts_size, &ends, &ends_size, &marks, &count))
        return NULL;
    if (starts_size != ends_size || starts_size != count * (Py_ssize_t)sizeof(Py_ssize_t)) return misfit();
    Vector flow = {0};
    for (Py_ssize_t piece = 0; piece < count; piece++) {
        if (starts[piece] < 0 || starts[piece] > ends[piece] || ends[piece] > size) {
            PyMem_Free(flow.data);
            return misfit();
        }
        push(&flow, marks + piece, 1);
        push(&flow, source + starts[piece], ends[piece] - starts[piece]);
    }
    return as_bytes(&flow);
}
