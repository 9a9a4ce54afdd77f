#!/usr/bin/env python3
"""Prints the tangled program of a seed: random pointer and counter statements under random loops,
and then a rare condition that calls reach_error.

Unlike those of generate.py, these programs keep no invariant. They never dereference NULL and free
nothing, so all that can go wrong is that a join or an abstraction forgets a reachable heap.
"""
import argparse
import random
import re
import textwrap

from generate import PRELUDE, Program

DEFINITIONS = """
void reach_error(void);
struct node { struct node *next, *other; int key; };

static struct node *make(struct node *next, int key)
{
    struct node *node = calloc(1, sizeof *node);
    node->next = next;
    node->key = key;
    return node;
}

static struct node *skip(struct node *node)
{
    while (node && node->next && any())
        node = node->next;
    return node;
}

static void swap(struct node **first, struct node **second)
{
    struct node *kept = *first;
    *first = *second;
    *second = kept;
}
"""
# P and Q stand for pointers, M and N for counters, and C for a small constant.
GROWTH = [
    "P = make(P, C);", "P = make(P, N++);", "P = make(P, C); N++;", "P = make(P, any() & 1);",
    "P = make(P, C); if (P->next) P->next->other = P;", "P = make(P, C); P->other = Q;",
    "P = make(P, C); P->other = make(NULL, C);", "P = make(make(P, C), 0); N += 2;",
    "if (P) P = P->next = make(NULL, C);", "P = make(P, C); P->other = P;",
]
CHANGES = [
    "P = Q;", "P = NULL;", "P = skip(Q);", "swap(&P, &Q);", "if (P) P = P->next;",
    "if (P) { P = P->next; N--; }", "if (P) P = P->other;", "if (P) P->next = Q;",
    "if (P) P->other = Q;", "if (P) P->key = C;", "if (P) P->key++;", "if (P) N += P->key;",
    "if (P && P->next) P->next = P->next->next;", "N++;", "N -= C;", "N = M;", "N += M;", "N *= 2;",
    "cells[N & 3] = M;", "N = cells[C];",
]
CONDITIONS = [
    "P == Q", "P != Q", "!P", "P && !P->next", "P && P->next == Q", "P && P->other == Q",
    "P && P->key == C", "P && P->key > N", "P && P->next && P->next->key != P->key",
    "P && P->next && P->next->other != P", "P && P->next && P->other == P->next->other",
    "P && P->next && P->next->next && !P->next->next->next", "P && P->other && P->other->key == C",
    "P && P->next && P->next->next && P->next->next->next == Q", "N == C", "N > 4 + C", "N < 0",
    "N == M + C", "N > 2 * M", "N & 1", "cells[C] > N",
]


def fill(pattern: str, chance: random.Random) -> str:
    words = dict(zip("PQMNC", [*chance.sample("pq", 2), *chance.sample("mn", 2),
                               str(chance.randrange(4))]))
    return re.sub(r"\b[PQMNC]\b", lambda match: words[match[0]], pattern)


def statement(depth: int, chance: random.Random) -> str:
    if depth == 0 or chance.random() < 0.4:
        return fill(chance.choice(chance.choice([GROWTH, CHANGES])), chance) + "\n"
    head = chance.choice(["while (any())", "while (any())", "if (any())",
                          f"if ({chance.choice(CONDITIONS)})", "for (; P && any(); P = skip(P))",
                          "for (int i = 0; i < 3 + C; i++)"])
    body = "".join(statement(depth - 1, chance) for _ in range(chance.randint(1, 2)))
    return f"{fill(head, chance)} {{\n{textwrap.indent(body, '    ')}}}\n"


def tangle(seed: int) -> Program:
    chance = random.Random(seed)
    probe = " && ".join(f"({fill(c, chance)})" for c in chance.sample(CONDITIONS, 2))
    body = "".join([
        f"struct node *p = NULL, *q = NULL;\nint cells[4] = {{0}};\n"
        f"{chance.choice(['int', 'int', 'unsigned', 'signed char'])} m = 0, n = 0;\n",
        *(fill(f"while (any()) {{\n    {growth}\n}}\n", chance)
          for growth in chance.choices(GROWTH, k=2)),
        *(statement(2, chance) for _ in range(chance.randint(1, 4))),
        f"if ({probe})\n    reach_error();\nreturn 0;\n"])
    options = ["--malloc-never-fails", "--check=deref,assertion"]
    return Program(f"/* Tangle {seed}.\n * options: {' '.join(options)}\n */\n{PRELUDE}"
                   f"{DEFINITIONS}\nint main(void)\n{{\n{textwrap.indent(body, '    ')}}}\n",
                   options, has_fault=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("seed", type=int)
    print(tangle(parser.parse_args().seed).source, end="")
