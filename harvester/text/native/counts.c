/* How often each word of a list comes: see word_counts.py. */

#include "native.h"

typedef struct {
    uint32_t hash, start, length, count;
} Slot;

/* Open addressing, at most half full. A slot is free while its count is zero. */
typedef struct {
    Slot *slots;
    size_t size, used;
} Table;

static Slot *find(const Table *table, Slot word, Bytes list) {
    for (size_t place = word.hash;; place++) {
        Slot *slot = &table->slots[place & (table->size - 1)];
        if (!slot->count || (slot->hash == word.hash && slot->length == word.length &&
                             memcmp(list + slot->start, list + word.start, word.length) == 0))
            return slot;
    }
}

static bool make_room(Table *table, Bytes list) {
    if (2 * table->used < table->size) return true;
    Table larger = {.size = table->size ? 4 * table->size : 2048, .used = table->used};
    if (!(larger.slots = PyMem_Calloc(larger.size, sizeof(Slot)))) return false;
    for (size_t place = 0; place < table->size; place++)
        if (table->slots[place].count) *find(&larger, table->slots[place], list) = table->slots[place];
    PyMem_Free(table->slots);
    *table = larger;
    return true;
}

static void write_member(Vector *json, const Slot *slot, Bytes list) {
    char digits[16], *end = digits + sizeof digits, *first = end;
    for (uint32_t left = slot->count; left; left /= 10) *--first = '0' + left % 10;
    push(json, json->size > 1 ? ",\"" : "\"", json->size > 1 ? 2 : 1);
    push(json, list + slot->start, slot->length);
    push(json, "\":", 2);
    push(json, first, end - first);
}

PyObject *count_words(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Bytes list;
    Py_ssize_t size;
    uint64_t factor;
    if (!PyArg_ParseTuple(arguments, "y#K", &list, &size, &factor)) return NULL;
    if (size >= INT32_MAX || memchr(list, '"', size) || memchr(list, '\\', size)) return misfit();
    Table table = {0};
    Vector json = {0};
    for (uint32_t at = 0; at < size && !json.failed; at++) {
        uint32_t start = at;
        uint64_t hash = 0;
        for (; at < size && list[at] > ' '; at++) hash = (hash ^ list[at]) * factor;
        if (at == start || (json.failed = !make_room(&table, list))) continue;
        Slot word = {hash >> 32, start, at - start, 0}, *slot = find(&table, word, list);
        if (!slot->count) *slot = word, table.used++;
        slot->count++;
    }
    push(&json, "{", 1);
    for (size_t place = 0; place < table.size; place++)
        if (table.slots[place].count) write_member(&json, &table.slots[place], list);
    push(&json, "}", 1);
    PyMem_Free(table.slots);
    return as_bytes(&json);
}
