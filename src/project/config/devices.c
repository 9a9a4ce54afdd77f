/* A range is written as a data sheet has it: "0x4000C000-0x4000CFFF" with its last address, or as a
 * start and a size. Devices form a list, or a mapping from their names. */
#include "project/config/devices.h"

#include "project/words.h"

#include <ctype.h>

static const char device_keys[] = "name range start size end";

/* Returns what follows the number and the spaces after it, or NULL. */
static const char *read_number(const char *at, uint64_t *number)
{
    static const char digits[] = "0123456789abcdef";
    bool is_hexadecimal = matches_any(at, "0[xX]*");
    unsigned base = is_hexadecimal ? 16 : 10, count = 0;
    *number = 0;
    for (at += is_hexadecimal ? 2 : 0;; at++) {
        const char *digit = memchr(digits, tolower((unsigned char)*at), base);
        if (!digit && *at != '_')
            return count ? at + strspn(at, " ") : NULL;
        if (digit && (__builtin_mul_overflow(*number, base, number) ||
                      __builtin_add_overflow(*number, (uint64_t)(digit - digits), number)))
            return NULL;
        count += digit != NULL;
    }
}

static uint64_t number_of(document *document, const yaml_node_t *node)
{
    uint64_t number;
    const char *word = word_of(document, node, "a number"), *rest = read_number(word, &number);
    if (!rest || *rest)
        note_mistake(document, node, "'%.80s' is not a number of 64 bits, such as 0x40000000",
                     word);
    return number;
}

static void read_range(document *document, const yaml_node_t *node, ir_device *device)
{
    const char *word = word_of(document, node, "a range such as 0x40000000-0x40000fff");
    const char *rest = read_number(word, &device->first);
    rest = !rest ? NULL : *rest == '-' ? rest + 1 : after_prefix(rest, "..");
    rest = rest ? read_number(rest + strspn(rest, " "), &device->last) : NULL;
    if (!rest || *rest)
        note_mistake(document, node, "'%.80s' is not a range such as 0x40000000-0x40000fff", word);
}

static void read_fields(document *document, const yaml_node_t *node, ir_device *device)
{
    check_keys(document, node, device_keys);
    const yaml_node_t *name = value_at(document, node, "name"),
                      *range = value_at(document, node, "range"),
                      *start = value_at(document, node, "start"),
                      *size = value_at(document, node, "size"),
                      *end = value_at(document, node, "end");
    if (name)
        device->name = word_of(document, name, "a name");
    if (range && !start && !size && !end) {
        read_range(document, range, device);
    } else if (start && !range && !size != !end) {
        device->first = number_of(document, start);
        device->last =
            end ? number_of(document, end) : device->first + number_of(document, size) - 1;
        if (size && !number_of(document, size))
            note_mistake(document, size, "a device's size cannot be 0");
    } else {
        note_mistake(document, node,
                     "a device needs a 'range', or a 'start' with a 'size' or 'end'");
    }
}

static void add_device(document *document, const yaml_node_t *node, const char *name,
                       config *config)
{
    ir_device device = {.name = name};
    if (is_mapping(node))
        read_fields(document, node, &device);
    else
        read_range(document, node, &device);
    if (device.last < device.first)
        note_mistake(document, node, "the range ends before it starts");
    arena_push(document->arena, &config->devices, device);
}

static bool is_one_device(document *document, const yaml_node_t *node)
{
    string_list keys = {0};
    split_words(device_keys, &keys, document->arena);
    vec_each (key, &keys)
        if (value_at(document, node, *key))
            return true;
    return !is_mapping(node);
}

void read_devices(document *document, const yaml_node_t *node, config *config)
{
    node_list items = items_of(document, node);
    vec_each (item, &items) {
        if (is_one_device(document, *item)) {
            add_device(document, *item, NULL, config);
            continue;
        }
        each_pair (pair, *item)
            add_device(
                document, yaml_document_get_node(&document->yaml, pair->value),
                word_of(document, yaml_document_get_node(&document->yaml, pair->key), "a name"),
                config);
    }
}
